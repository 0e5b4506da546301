#!/usr/bin/env bash
# Measures Roadcast at size, and prints a line of time and memory for each case. See docs/speed.md.
#
#   benchmarks/scale/run.sh year [NODES [CASE...]]   a year of five-minute readings, at 8,600 nodes
#   benchmarks/scale/run.sh neighbours [LINKS [noise]]  the searches at 100,000 links; or on a store
#   benchmarks/scale/run.sh forecast [OTHER]         cold forecasts, in turn with another launcher's
#   benchmarks/scale/run.sh growth                   STGCN per subgraph and the clustered CNN, at two sizes
#   benchmarks/scale/run.sh statistical              jcm-tar at its paper's size, and communities
#   benchmarks/scale/run.sh spark [MASTER]           300 empty jobs, in processes and under Spark
#   benchmarks/scale/run.sh demo
#
# It needs GNU time. "year" needs python3 with pandas and PyTables, and 20 GB in SCALE_FOLDER, which
# is kept and reused; the default is a temporary folder. ROADCAST names another launcher, and
# SCALE_CLASSPATH the compiled tests, which Maven otherwise builds.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
roadcast=${ROADCAST:-$root/roadcast}
folder=${SCALE_FOLDER:-}
if [[ -z $folder ]]; then
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
fi
mkdir -p "$folder"

fail() {
  echo "run.sh: $1" >&2
  exit "${2:-1}"
}

# measure NAME STATUS COMMAND...: the command must end with that status.
measure() {
  local name=$1 expected=$2 status=0
  shift 2
  /usr/bin/time -q -o "$folder/time" -f '%e %U %S %M' "$@" >"$folder/$name.log" 2>&1 || status=$?
  ((status == expected)) || fail "$name ended with status $status: $(tail -n 5 "$folder/$name.log")"
  LC_ALL=C awk -v name="$name" '{
    printf "%-24s wall %7.2f s   cpu %7.2f s   peak %6.2f GB\n", name, $1, $2 + $3, $4 * 1024 / 1e9
  }' "$folder/time"
}

# Sets `java` to a command that runs a main class of the tests, with the launcher's memory.
find_tests() {
  local classpath=${SCALE_CLASSPATH:-}
  if [[ -z $classpath ]]; then
    (cd "$root" && mvn -q -Dquick -pl benchmarks -am test-compile dependency:build-classpath \
      -Dmdep.outputFile=target/classpath)
    classpath=$root/models/target/test-classes:$root/benchmarks/target/test-classes
    classpath+=:$root/benchmarks/target/classes:$(<"$root/benchmarks/target/classpath")
  fi
  java=(java -XX:+UseSerialGC -Xms128m -XX:MaxRAMPercentage=70 -XX:NewRatio=8 -cp "$classpath"
    -Dorg.bytedeco.javacpp.maxbytes=0 -Dorg.bytedeco.javacpp.maxphysicalbytes=0)
}

# A case is a task and a format, such as ar-h5.
year() {
  local nodes=${1:-8600} name data cases=("${@:2}") run=$folder/run
  ((${#cases[@]} > 0)) ||
    cases=({inspect,ar,steps,day,examples}-{h5,npy,arrow} heap-{h5,npy})
  [[ -f $folder/year.h5 ]] || python3 "$root/benchmarks/scale/make_year.py" "$nodes" "$folder"
  [[ ${cases[*]} != *steps* ]] || find_tests
  "$roadcast" --version >/dev/null
  for name in "${cases[@]}"; do
    data=("data.values=$folder/year.${name#*-}" data.quantity=flow)
    [[ $name != *-npy ]] || data+=(data.start=2019-01-01 data.interval=5m)
    if [[ $name == *-arrow && ! -f $folder/year.arrow ]]; then
      measure import-h5 0 "$roadcast" import "data.values=$folder/year.h5" data.quantity=flow \
        --out "$folder/year.arrow"
    fi
    case ${name%-*} in
      inspect) measure "$name" 0 "$roadcast" inspect "${data[@]}" ;;
      ar) measure "$name" 0 "$roadcast" train "${data[@]}" model.type=ar --out "$run" ;;
      steps)
        measure "$name" 0 "${java[@]}" roadcast.benchmarks.internal.FirstSteps "$run" \
          "${data[@]}" model.type=stid 'split=[363d,1d,1d]'
        ;;
      day)
        measure "$name" 0 "$roadcast" train "${data[@]}" model.type=stid training.epochs=1 \
          'split=[1d,1h,1d]' --device cpu --out "$run"
        ;;
      examples)
        ROADCAST_JAVA_OPTS=-Xmx${nodes}000k measure "$name" 2 "$roadcast" train "${data[@]}" \
          model.type=roadnet --device cpu --out "$run"
        ;;
      heap)
        ROADCAST_JAVA_OPTS=-Xmx$((nodes / 4))m measure "$name" 2 "$roadcast" inspect "${data[@]}"
        ;;
      *) fail "$name is not a case; see the function year." 2 ;;
    esac
    rm -rf "$run"
  done
}

neighbours() {
  find_tests
  "${java[@]}" roadcast.models.internal.correlation.NeighbourRecall "${1:-100000}" "${@:2}"
}

# The first round is that of an empty cache of classes, if no such model has forecast before.
forecast() {
  local model round side launchers=("$roadcast" "$@") size=(--nodes 228 --days)
  "$roadcast" simulate "${size[@]}" 3 --out "$folder/past.arrow" >/dev/null
  "$roadcast" simulate "${size[@]}" 1 --out "$folder/new.arrow" >/dev/null
  for model in ar stid; do
    # Each forecasts from a run of its own, as an earlier release may not open a later one's.
    for side in "${!launchers[@]}"; do
      "${launchers[side]}" train "data.values=$folder/past.arrow" "model.type=$model" \
        --device cpu --out "$folder/$model-$side" >/dev/null 2>&1
    done
    for round in 0 1 2 3 4 5; do
      for side in "${!launchers[@]}"; do
        measure "$model-launcher$side-round$round" 0 "${launchers[side]}" forecast \
          "$folder/$model-$side" --values "$folder/new.arrow"
      done
    done
  done
}

# simulated NODES DAYS [FLAG...]: sets `values` to the setting that names such data.
simulated() {
  "$roadcast" simulate --nodes "$1" --days "$2" "${@:3}" --out "$folder/$1-$2.arrow" >/dev/null
  values=data.values=$folder/$1-$2.arrow
}

growth() {
  local nodes
  for nodes in 500 5000; do
    simulated "$nodes" 2
    measure "stgcn-$nodes" 0 "$roadcast" train "$values" model.type=stgcn training.epochs=1 \
      partition.method=metis "partition.parts=$((nodes / 50))" --device cpu --threads 1 --workers 1 \
      --out "$folder/stgcn-$nodes"
  done
  for nodes in 228 2280; do
    "$roadcast" speed c-cnn-lstm-da --nodes "$nodes" --device cpu --threads 1
  done
}

statistical() {
  simulated 4764 90 --interval 2m
  measure jcm-tar 0 "$roadcast" train "$root/configs/jcm-tar.yaml" "$values" --out "$folder/jcm-tar"
  simulated 5000 30
  measure communities 0 "$roadcast" communities "$values" --out "$folder/communities"
}

spark() {
  simulated 300 2 --interval 30m
  local jobs=(train "$values" model.type=last-value partition.method=random partition.parts=300
    --threads 1 --workers 2)
  measure processes 0 "$roadcast" "${jobs[@]}" --executor processes --out "$folder/processes"
  measure spark 0 "$roadcast" "${jobs[@]}" --master "${1:-local[2]}" --out "$folder/spark"
}

demo() {
  "$roadcast" --version >/dev/null
  measure demo 0 "$roadcast" demo --out "$folder/demo"
}

case ${1:-} in
  year | neighbours | forecast | growth | statistical | spark | demo) "$@" ;;
  *) fail 'give one of the cases at the top of this script.' 2 ;;
esac
