#!/usr/bin/env bash
# Times Roadcast's training step against a peer's, turn and turn about, and prints the medians.
#
#   benchmarks/peers/speed.sh [--rounds 5] [--nodes 228] [--batch 32] [--threads 2] [--model stgcn]
#                             [--ours 'MORE FLAGS'] -- PEER COMMAND...
#
# The peer's command gets --nodes, --batch and --threads added, and must print a line of JSON with
# "step_ms" and "parameters". Run it on a quiet machine.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
rounds=5 nodes=228 batch=32 threads=2 model=stgcn more=

fail() {
  echo "speed.sh: $1" >&2
  exit "${2:-1}"
}

while [[ ${1:---} != -- ]]; do
  (($# >= 2)) || fail "$1 needs a value." 2
  case $1 in
    --rounds) rounds=$2 ;;
    --nodes) nodes=$2 ;;
    --batch) batch=$2 ;;
    --threads) threads=$2 ;;
    --model) model=$2 ;;
    --ours) more=$2 ;;
    *) fail "$1 is not an option; see the top of this script." 2 ;;
  esac
  shift 2
done
(($# >= 2)) || fail "give the peer's command after --." 2
shift
[[ $rounds =~ ^[1-9][0-9]*$ ]] || fail "--rounds must be 1 or more." 2

# These would hold either side's BLAS to older instructions.
measure() {
  env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE "$@" --nodes "$nodes" --batch "$batch" --threads "$threads"
}

field() {
  [[ $2 =~ \"$1\":\ *([0-9.]+) ]] || fail "no \"$1\" in: $2"
  echo "${BASH_REMATCH[1]}"
}

median() {
  printf '%s\n' "$@" | LC_ALL=C sort -n |
    LC_ALL=C awk '{ v[NR] = $1 } END { print (v[int((NR + 1) / 2)] + v[int(NR / 2) + 1]) / 2 }'
}

ours=() theirs=()
for ((round = 1; round <= rounds; round++)); do
  # shellcheck disable=SC2086 # The further flags are meant to be split.
  our_line=$(measure "$root/roadcast" speed "$model" --device cpu $more)
  their_line=$(measure "$@")
  our_size=$(field parameters "$our_line")
  their_size=$(field parameters "$their_line")
  [[ $our_size == "$their_size" ]] ||
    fail "the networks differ: Roadcast's has $our_size parameters, and the peer's $their_size."
  our_time=$(field step_ms "$our_line")
  their_time=$(field step_ms "$their_line")
  ours+=("$our_time") theirs+=("$their_time")
  echo "Round $round: Roadcast $our_time ms, peer $their_time ms" >&2
done

LC_ALL=C awk -v a="$(median "${ours[@]}")" -v b="$(median "${theirs[@]}")" \
  -v what="\"model\": \"$model\", \"nodes\": $nodes, \"batch\": $batch, \"threads\": $threads" \
  'BEGIN { printf "{%s, \"roadcast_ms\": %.1f, \"peer_ms\": %.1f, \"ratio\": %.2f}\n", what, a, b, b / a }'
