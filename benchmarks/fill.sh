#!/usr/bin/env bash
# Sets fill beside linear interpolation, on PeMSD7(M). See docs/results.md.
# Usage: benchmarks/fill.sh SPEEDS.csv [STEPS]
# The run has the first 29 days. On each of the next five, each sensor loses a block of STEPS, by
# default two hours. ROADCAST names another launcher.
set -euo pipefail

speeds=${1:?Give the speeds of PeMSD7(M), without a header}
steps=${2:-24}
roadcast=${ROADCAST:-$(dirname "$0")/../roadcast}
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

head -n $((29 * 288)) "$speeds" >"$folder/first.csv"
sed -n "$((29 * 288 + 1)),$((34 * 288))p" "$speeds" >"$folder/truth.csv"
# A Lehmer generator gives the same blocks under any awk. None touches a day's first or last step.
awk -F, -v OFS=, -v steps="$steps" 'BEGIN { state = 1 }
  { slot = (NR - 1) % 288
    for (node = 1; node <= NF; node++) {
      if (slot == 0) { state = state * 48271 % 2147483647; start[node] = 1 + state % (287 - steps) }
      if (slot >= start[node] && slot < start[node] + steps) $node = ""
    }
    print }' "$folder/truth.csv" >"$folder/gaps.csv"

"$roadcast" train model.type=last-value "data.values=$folder/first.csv" data.start=2012-05-01T00:00 \
  data.interval=5m data.days=weekdays 'split=[27d,2d,0]' --threads 1 --out "$folder/run" >/dev/null

measure() {
  local TIMEFORMAT='%U s user and %S s system, %R s on the clock'
  time "$roadcast" fill "$folder/run" --values "$folder/gaps.csv" data.start=2012-06-11T00:00 \
    --threads 1 --out "$folder/filled.csv"
  awk -F, -v label="$1" 'function abs(x) { return x < 0 ? -x : x }
    NR == FNR { for (node = 0; node < NF; node++) truth[node, NR] = $(node + 1); nodes = NF; next }
    FNR > 1 {
      step = int((FNR - 2) / nodes) + 1
      if ($4 == 1) { fill += abs($3 - truth[$2, step]); count++; next }
      from = last[$2] + 0
      for (gap = from + 1; gap < step; gap++)
        line += abs(truth[$2, from] + ($3 - truth[$2, from]) * (gap - from) / (step - from) - truth[$2, gap])
      last[$2] = step
    }
    END { printf "%s: MAE %.3f, linear interpolation %.3f, %.1f%% less, over %d readings\n",
      label, fill / count, line / count, 100 * (1 - fill / line), count }' \
    "$folder/truth.csv" "$folder/filled.csv"
}

measure "With the run's own readings"
rm "$folder/first.csv"
measure "Without them"
