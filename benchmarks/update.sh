#!/usr/bin/env bash
# Sets an update of roadnet beside a run trained anew, on PeMSD7(M). See docs/results.md.
# Usage: benchmarks/update.sh SPEEDS.csv WEIGHTS.csv
# The old run has the first 24 days, the update five more, and all are scored on the next five.
# ROADCAST names another launcher, and SPLIT the old run's split.
set -euo pipefail

speeds=${1:?Give the speeds of PeMSD7(M), without a header}
weights=${2:?Give the weights of its graph}
roadcast=${ROADCAST:-$(dirname "$0")/../roadcast}
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

days() { sed -n "$((($1 - 1) * 288 + 1)),$(($2 * 288))p" "$speeds" >"$folder/$3.csv"; }
days 1 24 first
days 25 29 next
days 1 34 all

# measure NAME COMMAND...: prints the command's time, and then its run's scores.
measure() {
  local name=$1 TIMEFORMAT="$1: %U s user and %S s system, %R s on the clock"
  shift
  time "$roadcast" "$@" --device cpu --threads 1 --out "$folder/$name" 2>&1 | grep -E 'Error| in [0-9.]+ s'
  "$roadcast" evaluate "$folder/$name" "data.values=$folder/all.csv" data.start=2012-05-01T00:00 \
    --from 2012-06-11 | grep -E '^(Step|All steps|90%)'
}

measure old train model.type=roadnet "data.values=$folder/first.csv" "graph.file=$weights" \
  data.start=2012-05-01T00:00 data.interval=5m data.days=weekdays "split=${SPLIT:-[22d,2d,0]}"
measure updated update "$folder/old" --values "$folder/next.csv" data.start=2012-06-04T00:00
# The update's settings name its readings and its split.
measure anew train "$folder/updated/config.yaml"
