#!/usr/bin/env bash
# Times our TAR and ARIMA fits beside tsDyn's and statsforecast's, in CPU time on one thread.
# Usage: estimators.sh SPEED.csv [SERIES]. SPEED.csv holds five-minute steps and no header.
# It needs python with statsforecast and statsmodels, and Rscript with tsDyn.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
root=$here/../..
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

series=$(mktemp)
trap 'rm -f "$series"' EXIT
training=$(python "$here/deviations.py" "$1" "${2:-6}" "$series")

mvn -q -Dquick -f "$root/pom.xml" -pl benchmarks -am test-compile
java -cp "$root/datasets/target/classes:$root/models/target/classes:$root/benchmarks/target/test-classes" \
  roadcast.benchmarks.internal.EstimatorSpeed "$series" "$training"
python "$here/statsforecast_arima.py" "$series" "$training"
Rscript "$here/tsdyn_setar.R" "$series" "$training"
