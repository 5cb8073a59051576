#!/usr/bin/env bash
# Seeds faults into the applications of samples/suite and counts how many the findings name. docs/findings.md has the figures.
# Usage: scripts/measure-findings.sh SEED [APP:ASSERTION...]     The tests must have been built.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 CLONEBENCH_LOOPBACK_ONLY=1
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"
# shellcheck source=scripts/suite-apps.sh
source "$root/scripts/suite-apps.sh"

export FINDINGS_SEED=${1:?Give a whole number as the seed of the faults}
shift
# Each screen gets one fault of each of eleven kinds.
(($#)) || set -- adminlte:0 adminlte:7 blazor:0 blazor:1 gitea:1 gitea:3 gitea:5 jupyterlab:0 jupyterlab:4 monaco:0

servers=()
trap 'kill "${servers[@]}" 2>/dev/null || true' EXIT
declare -A addresses
FINDINGS_SCREENS=''
for screen in "$@"; do
  app=${screen%:*}
  if [[ -z ${addresses[$app]-} ]]; then
    # The applications run side by side, on ports that ./build.sh suite does not use.
    CLONEBENCH_SUITE_PORT=$((${FIRST_PORT:-4850} + ${#servers[@]}))
    install_if_changed "$app"
    start_server "$app"
    # start_server has set a trap that stops only its own server.
    trap 'kill "${servers[@]}" 2>/dev/null || true' EXIT
    servers+=("$server")
    addresses[$app]=$address
  fi
  FINDINGS_SCREENS+="${addresses[$app]}|$definitions/$app/tour.json|${screen#*:}"$'\n'
done

export FINDINGS_SCREENS
dotnet test "$root/tests/CloneBench.Tests/bin/${CONFIGURATION:-Release}/net10.0/CloneBench.Tests.dll" \
  --filter SeededFaultTests --logger 'console;verbosity=detailed'
