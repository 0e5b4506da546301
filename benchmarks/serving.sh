#!/usr/bin/env bash
# Measures "serve" with roadnet. See docs/speed.md and docs/results.md.
#
#   benchmarks/serving.sh speed NODES STEPS SECONDS   times STEPS steps, then reads for SECONDS
#   benchmarks/serving.sh memory                      the heap and the resident memory over a month
#   benchmarks/serving.sh alerts [DATA.arrow]         the test period's alerts; by default, simulated
#
# Data and runs are kept in SERVING_FOLDER, if that is set. ROADCAST names another launcher, and
# SERVING_CLASSPATH the compiled tests, which Maven otherwise builds.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
roadcast=${ROADCAST:-$root/roadcast}
scratch=$(mktemp -d)
folder=${SERVING_FOLDER:-$scratch}
server=''
trap '[[ -z $server ]] || { kill "$server" && wait "$server"; } || true; rm -rf "$scratch"' EXIT

classpath=${SERVING_CLASSPATH:-}
if [[ -z $classpath ]]; then
  (cd "$root" && mvn -q -Dquick -pl serving -am test-compile dependency:build-classpath \
    -Dmdep.outputFile=target/classpath)
  classpath=$root/serving/target/test-classes:$root/serving/target/classes
  classpath+=:$(<"$root/serving/target/classpath")
fi

tool() {
  java -XX:+UseSerialGC -XX:MaxRAMPercentage=40 -cp "$classpath" "roadcast.serving.internal.$1" "${@:2}"
}

# prepare NODES: simulates traffic, and trains on it. A large road network gets a token training,
# which changes nothing about the time of a forecast.
prepare() {
  data=$folder/$1.arrow run=$folder/$1
  local days=42 brief=()
  (($1 <= 1000)) || days=29 brief=(model.recent_days=true 'split=[1d, 2h, 0]')
  [[ -f $data ]] || "$roadcast" simulate --nodes "$1" --days "$days" --out "$data" >&2
  [[ -f $run/run.json ]] ||
    "$roadcast" train model.type=roadnet "data.values=$data" "${brief[@]}" --out "$run" >&2
}

start() {
  "$roadcast" serve "$run" --port 0 --state "$scratch/state" "$@" >"$scratch/url" 2>"$scratch/log" &
  server=$!
  until [[ -s $scratch/url ]]; do
    kill -0 "$server" || { cat "$scratch/log" >&2 && exit 1; }
    sleep 0.2
  done
  url=$(<"$scratch/url")
}

# The heap is what a full collection leaves.
memory() {
  local heap
  heap=$(jcmd "$server" GC.class_histogram | awk '$1 == "Total" { print int($3 / 1e6) }')
  echo "$1: heap $heap MB, resident $(($(ps -o rss= -p "$server") / 1000)) MB," \
    "state $(du -sm "$scratch/state" | cut -f 1) MB"
}

case ${1:-} in
  speed)
    prepare "$2"
    start
    tool ServiceLoad "${url##*:}" "$data" "$3" "$4"
    memory 'At the end'
    ;;
  memory)
    prepare 228
    start --replay "$data" --pace max --from 2024-01-12
    until grep -q 'replay has' "$scratch/log"; do
      sleep 15
      memory "$(curl -s "$url/api/v1/model" | grep -o '"latest":"[^"]*"')"
    done
    ;;
  alerts)
    if [[ -n ${2:-} ]]; then
      "$roadcast" train model.type=roadnet "data.values=$2" --out "$folder/given" >&2
      tool AlertStudy "$folder/given" "$2" test
    else
      prepare 228
      tool AlertStudy "$run" "$data" test 0
    fi
    ;;
  *)
    echo 'serving.sh: give speed, memory or alerts; see the top of this file.' >&2
    exit 2
    ;;
esac
