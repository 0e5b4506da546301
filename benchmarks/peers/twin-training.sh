#!/usr/bin/env bash
# Trains STAEformer and its PyTorch twin on the first 40 sensors of PeMSD7(M), with three seeds each,
# and prints each one's best validation MAE. See docs/results.md.
#
#   benchmarks/peers/twin-training.sh SPEEDS.csv PYTHON cpu|cuda [key=value...]
#
# The three seeds run at once. ROADCAST names another launcher.
set -euo pipefail

speeds=${1:?give the speeds of PeMSD7(M), without a header}
python=${2:?give a Python that has torch and safetensors}
device=${3:?give the device}
peers=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
roadcast=${ROADCAST:-$peers/../../roadcast}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The twin needs each row's time, and the rows are those of weekdays.
{
  echo "time,$(seq -s, -f 's%g' 40)"
  for day in $(seq 0 45); do date -u -d "2012-05-01 +$day days" '+%u %F'; done |
    awk '$1 < 6 { for (m = 0; m < 1440; m += 5) printf "%sT%02d:%02d\n", $2, m / 60, m % 60 }' |
    paste -d, - <(head -n 9792 "$speeds" | cut -d, -f1-40)
} >"$scratch/readings.csv"

ours() {
  "$roadcast" train model.type=staeformer "data.values=$scratch/readings.csv" data.days=weekdays \
    "seed=$1" "${@:2}" --device "$device" --threads 2 --out "$scratch/run-$1" 2>&1
}

twin() {
  "$python" -B "$peers/torch_twin.py" train "$scratch/run.safetensors" "$scratch/readings.csv" \
    --seed "$1" --device "$device" --threads 2
}

# compare SIDE SETTINGS...
compare() {
  local seed job jobs=()
  for seed in 0 1 2; do
    "$1" "$seed" "${@:2}" >"$scratch/$1-$seed.log" &
    jobs+=($!)
  done
  for job in "${jobs[@]}"; do
    wait "$job" || { cat "$scratch/$1"-*.log >&2 && exit 1; }
  done
  for seed in 0 1 2; do
    echo "$1, seed $seed: $(grep -oiE 'validation.mae(":)? [0-9.]+' "$scratch/$1-$seed.log" |
      awk '{ print $NF }' | LC_ALL=C sort -n | head -n 1)"
  done
}

compare ours "${@:4}"
"$roadcast" export "$scratch/run-0" --out "$scratch/run.safetensors" >/dev/null
compare twin
