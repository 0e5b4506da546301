#!/usr/bin/env bash
# Makes the fixtures of TwinTest: tiny trained networks as exported, and what PyTorch makes of each.
#
#   benchmarks/peers/twin-cases.sh PYTHON
set -euo pipefail

python=${1:?give a Python that has torch and safetensors}
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
roadcast=${ROADCAST:-$root/roadcast}
cases=$root/src/test/resources/roadcast/cli/twins
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for settings in "$cases"/*.yaml; do
  name=${settings%.yaml}
  [[ $name != */common ]] || continue
  "$roadcast" train "$settings" --threads 1 --overwrite --out "$scratch/run" >/dev/null
  "$roadcast" export "$scratch/run" --out "$name.safetensors"
  "$python" -B "$root/benchmarks/peers/torch_twin.py" check "$name.safetensors" "$cases/readings.csv" \
    --out "$name.torch.safetensors"
done
