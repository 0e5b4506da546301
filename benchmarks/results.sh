#!/usr/bin/env bash
# Repeats the measurements of docs/results.md that have no script of their own.
#
#   benchmarks/results.sh DATA OUT CASE [ARGUMENT...]
#
# DATA holds pemsd7m/speed.csv and weights.csv, aarhus/readings-2014-08.csv.gz and links.csv, and
# muenster/counts.csv.gz. The cases are the functions at the end. Each writes below OUT, and passes
# further arguments on to every command, such as --device cuda. ROADCAST names another launcher.
set -euo pipefail

data=${1:?Give the folder of the datasets}
out=${2:?Give a folder for the runs}
case=${3:?Give a case}
more=("${@:4}")
root=$(cd "$(dirname "$0")/.." && pwd)
roadcast=${ROADCAST:-$root/roadcast}
configs=$root/configs
mkdir -p "$out"

aarhus_files=("data.values=$data/aarhus/readings-2014-08.csv.gz" "graph.file=$data/aarhus/links.csv"
  'data.missing=[0]' 'data.missing_when={vehicleCount: 0}' data.source_timezone=UTC
  data.timezone=Europe/Copenhagen)

# Prints the setting that names a dataset's store, which it first makes.
store() {
  local settings
  case $1 in
    pemsd7m)
      settings=("data.values=$data/pemsd7m/speed.csv" "graph.file=$data/pemsd7m/weights.csv"
        data.start=2012-05-01T00:00 data.interval=5m data.days=weekdays)
      ;;
    aarhus) settings=("${aarhus_files[@]}") ;;
    muenster) settings=("data.values=$data/muenster/counts.csv.gz" data.quantity=flow 'data.range=[0, 2500]') ;;
  esac
  [[ -f $out/$1.arrow ]] || "$roadcast" import "${settings[@]}" --out "$out/$1.arrow" >&2
  echo "data.values=$out/$1.arrow"
}

# run COMMAND NAME DATASET ARGUMENT...
run() {
  local values
  values=$(store "$3")
  echo "== $2"
  "$roadcast" "$1" "${@:4}" "$values" --out "$out/$2" ${more[@]+"${more[@]}"}
}

one_core=(--threads 1 --workers 1)

# compare NAME DATASET [FILE] SETTING...
compare() { run benchmark "$@" "${one_core[@]}"; }

# The sensors of PeMSD7(M) that edges connect to sensor 0.
road() {
  awk -F, '{ for (to = 1; to <= NF; to++) if ($to > 0) edge[NR, to] = edge[to, NR] = 1 }
    END { queue[last = 1] = seen[1] = 1
      for (at = 1; at <= last; at++) for (to = 1; to <= NR; to++)
        if ((queue[at], to) in edge && !seen[to]++) queue[++last] = to
      for (node = 1; node <= NR; node++) if (seen[node]) print node - 1 }' "$data/pemsd7m/weights.csv"
}

# The 160 links of Aarhus whose midpoints are nearest the centre.
centre() {
  LC_ALL=C awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
    { north = ($at["POINT_1_LAT"] + $at["POINT_2_LAT"]) / 2 - 56.1567
      east = (($at["POINT_1_LNG"] + $at["POINT_2_LNG"]) / 2 - 10.2108) * cos(56.1567 / 57.29578)
      printf "%.12f %s\n", north ^ 2 + east ^ 2, $at["REPORT_ID"] }' "$data/aarhus/links.csv" |
    LC_ALL=C sort | awk 'NR <= 160 { print $2 }'
}

# labels MODEL...: sets `models` to a label for each.
labels() {
  local model
  models=()
  for model in "$@"; do models+=("models.$model.model.type=$model"); done
}

case_pemsd7m() {
  local model
  labels last-value historical-average ar arima jcm-ar jcm-tar median-ar roadnet stid mlp dbn lstm gru \
    cnn cnn-lstm c-cnn-lstm c-cnn-lstm-da stgcn
  for model in roadnet stid; do models+=("models.$model.seeds=[0, 1, 2]"); done
  compare pemsd7m pemsd7m "${models[@]}" "models.dcrnn-profile.extends=$configs/dcrnn.yaml"
}

case_gpu() {
  local model
  for model in roadnet stid stgcn graph-wavenet staeformer; do
    time run train "gpu-$model" pemsd7m "model.type=$model" --device cuda
  done
  time run train gpu-dcrnn pemsd7m "$configs/dcrnn.yaml" --device cuda
}

case_aarhus() {
  compare aarhus aarhus "$configs/benchmark.yaml" 'models.stgcn.seeds=[0]'
}

case_muenster() {
  local model
  labels ar median-ar stid roadnet
  for model in median-ar roadnet; do
    models+=("models.$model-holidays={model: {type: $model}, covariates: {holidays: DE-NW}}")
  done
  compare muenster muenster window=24 horizon=24 "${models[@]}" \
    'models.ar-weekly.model={type: ar, weekly: true}' 'models.roadnet-holidays.seeds=[0, 1, 2]'
}

case_inputs() {
  local dataset
  compare inputs-pemsd7m pemsd7m model.type=roadnet \
    models.no-{recent_days.model.recent_days,neighbours.model.neighbours,changes.model.changes}=false \
    models.no-{mask.model.mask,network_mean.model.network_mean,anomalies.model.anomalies}=false \
    models.no-{correlated.model.correlated,leading.model.leading,earlier.model.earlier}=0 \
    models.no-harmonics.model.harmonics=0
  compare inputs-muenster muenster window=24 horizon=24 \
    'models.without.model={type: roadnet, recent_days: false}' 'models.with.model={type: stid, recent_days: true}'
  labels roadnet stid
  for dataset in pemsd7m aarhus; do
    compare "week-$dataset" "$dataset" data.last=1w 'seeds=[0, 1, 2]' "${models[@]}"
  done
}

case_subgraphs() {
  compare subgraphs pemsd7m "models."{halo,no-halo,no-time}".extends=$configs/emgc-stgcn.yaml" \
    models.no-halo.partition.halo=0 models.no-time.model.time_of_day=false \
    'models.whole.model={type: stgcn, time_of_day: true}'
}

case_monitors() {
  local dataset
  for dataset in pemsd7m aarhus; do
    run communities "communities-$dataset" "$dataset"
    run communities "monitors-$dataset" "$dataset" communities.monitors=27
  done
}

case_tuning() {
  run sweep sweep-stid pemsd7m "$configs/sweeps/stid.yaml" sweep.trials=12
  run sweep sweep-jcm-tar pemsd7m "$configs/sweeps/jcm-tar.yaml"
}

case_scsc() {
  local dataset
  for dataset in pemsd7m aarhus; do
    compare "scsc-$dataset" "$dataset" 'split=[0.7, 0.1, 0.2]' horizon=4 \
      'models.arima.model={type: arima, order: [1, 1, 5], smoothing: 0m}' \
      'models.jcm-ar.model={type: jcm-ar, smoothing: 0m, differencing: always}' \
      'models.jcm-tar.model={type: jcm-tar, smoothing: 0m, differencing: always}'
    run partition "scsc-$dataset.csv" "$dataset" partition.method=scsc --report "$out/scsc-$dataset-report"
  done
}

case_clustered_cnn() {
  road >"$out/road.txt"
  compare clustered-cnn pemsd7m "$configs/papers/clustered-cnn-recipe.yaml" "data.nodes=$out/road.txt" \
    data.last=17d 'split=[10d, 2d, 5d]' training.epochs=30 training.batch=64
}

case_emgc() {
  centre >"$out/centre.txt"
  [[ -f $out/centre.arrow ]] ||
    "$roadcast" import "${aarhus_files[@]}" "data.nodes=$out/centre.txt" data.days=weekdays \
      data.from=2014-08-11 data.end=2014-08-22T23:55 --out "$out/centre.arrow"
  compare emgc centre "$configs/papers/emgc-streets.yaml" 'split=[4d, 1d, 5d]' \
    'model.channels=[32, 16, 32]' model.head=64
  run train emgc-median-ar centre model.type=median-ar 'split=[4d, 1d, 5d]' horizon=9
}

case_communities() {
  local recipe=$configs/papers/communities-recipe.yaml
  local week='days: [monday, tuesday, wednesday, thursday, friday], studies: [weekday], shuffles: 39'
  run communities thursdays-pemsd7m pemsd7m "$recipe"
  run communities thursdays-aarhus aarhus "$recipe" communities.percentile=99.1
  run communities weekdays-pemsd7m pemsd7m "$recipe" "communities={$week, estimates: false}"
}

if ! declare -F "case_${case//-/_}" >/dev/null; then
  echo "results.sh: $case is not a case; see the end of this script." >&2
  exit 2
fi
"case_${case//-/_}"
