#!/usr/bin/env bash
# Times "inspect" on five million rows of PostgreSQL: 500 sensors, and 10,000 five-minute steps.
# Usage: benchmarks/database.sh JDBC_URL
# The server makes the rows as it answers, so the database needs no table and is not changed.
set -euo pipefail

query="select timestamp '2024-01-01' + step * interval '5 minutes' as at, 'sensor-' || n as sensor,
  (60 + 20 * sin(step / 46.0 + n))::numeric(4, 1) as speed
  from generate_series(0, 9999) step, generate_series(1, 500) n"

/usr/bin/time -f '%e s on the clock, %U s user, %S s system, %M kB at most' \
  "$(dirname "$0")/../roadcast" inspect "data.url=${1:?Give a JDBC address}" "data.query=$query"
