#!/usr/bin/env bash
# Installs, starts and records the applications of samples/suite. docs/suite.md describes them.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
# The applications name outside hosts, for fonts and maps. A reference must not depend on them.
export CLONEBENCH_LOOPBACK_ONLY=1
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"
# shellcheck source=scripts/suite-apps.sh
source "$root/scripts/suite-apps.sh"

clonebench=${CLONEBENCH_COMMAND:-$root/clonebench}
output_dir=$root/artifacts/suite
task=record
runs=0
may_use_conda=true
keeps_recordings=false
loads_cores=false
hidden_tours=3
record_options=()
apps=()

usage() {
  cat <<TEXT
Usage: ./build.sh suite [APP...] [OPTIONS]

Installs open-source applications and records a tour of each. Without APP, all that this machine can install:
$(all_apps | paste -sd ' ')

  --hidden N        The number of hidden tours in each recording, or 0 for none. Default: $hidden_tours.
  --once            Visit each application once, so that only what its tour masks may vary.
  --check N         Then test each application against its recording N times with --strict, and print a table.
  --busy            Keep every core busy during those tests.
  --keep            Do not record an application again if it has a recording.
  --output-dir DIR  Where the recordings go. Default: artifacts/suite.
  --without-conda   Leave out the applications that come from conda-forge.
  --install         Only install.
  --serve           Only start one application, until Ctrl-C.
TEXT
}

read_arguments() {
  while (($#)); do
    case $1 in
      --hidden) require_number "$@"; hidden_tours=$2; shift ;;
      --check) require_number "$@"; runs=$2; shift ;;
      --output-dir) output_dir=$(realpath -m "${2:?--output-dir needs a folder}"); shift ;;
      --once) record_options+=(--once) ;;
      --busy) loads_cores=true ;;
      --keep) keeps_recordings=true ;;
      --without-conda) may_use_conda=false ;;
      --install | --serve) task=${1#--} ;;
      -h | --help) usage; exit ;;
      -*) fail "Unknown option $1. See ./build.sh suite --help" ;;
      *)
        [[ -f $definitions/$1/app.sh ]] || fail "The suite has no application named $1. It has: $(all_apps | paste -sd ' ')"
        apps+=("$1")
        ;;
    esac
    shift
  done
  [[ $task != serve || ${#apps[@]} == 1 ]] || fail "--serve needs the name of one application."
  ((hidden_tours == 0)) || record_options+=(--hidden "$hidden_tours")
}

require_number() {
  [[ ${2-} =~ ^(0|[1-9][0-9]*)$ ]] || fail "$1 needs a whole number."
}

# Without names, an application that this machine cannot install is left out. One that was asked for is an error.
choose_apps() {
  local app need
  if ((${#apps[@]})); then
    for app in "${apps[@]}"; do
      need=$(missing_for "$app")
      [[ -z $need ]] || fail "$app needs $need"
    done
    return
  fi
  for app in $(all_apps); do
    [[ $may_use_conda == true ]] || ! needs_conda "$app" || continue
    need=$(missing_for "$app")
    if [[ -z $need ]]; then apps+=("$app"); else say "Leaving out $app, which needs $need"; fi
  done
}

record() {
  local app=$1 options=("${record_options[@]}")
  [[ ! -e $output_dir/$app ]] || options+=(--update)
  say "Recording $app"
  "$clonebench" record "$address" --script "$definitions/$app/tour.json" --output-dir "$output_dir/$app" "${options[@]}"
}

# Each loop ends by itself with the shell that started it.
keep_cores_busy() {
  local owner=$BASHPID core
  for ((core = $(getconf _NPROCESSORS_ONLN); core > 0; core--)); do
    while kill -0 "$owner" 2>/dev/null; do :; done &
  done
}

# Adds the application's row to the table. The reports of failed runs are kept.
check() {
  local app=$1 run passed=0 reports=$output_dir-reports/$1
  rm -rf "$reports"
  [[ $loads_cores == false ]] || keep_cores_busy
  for ((run = 1; run <= runs; run++)); do
    say "Testing $app against its recording, run $run of $runs"
    if "$clonebench" test "$output_dir/$app" "$address" --strict --output-dir "$reports/$run" >&2; then
      passed=$((passed + 1))
      rm -rf "${reports:?}/$run"
    fi
  done
  echo "| $app | $(node "$root/scripts/suite-masks.mjs" "$output_dir/$app") | $passed of $runs |" >>"$rows"
  ((passed == runs))
}

run_task() {
  local app=$1
  install_if_changed "$app"
  [[ $task != install ]] || return 0
  if [[ $task == serve ]]; then
    start_server "$app"
    say "$app is at $address"
    wait "$server"
    return
  fi
  if [[ $keeps_recordings == false || ! -f $output_dir/$app/screenplay.json ]]; then
    start_server "$app"
    record "$app"
    stop_server
  fi
  ((runs > 0)) || return 0
  # A new server, so that the first test meets it cold and without what the hidden tours changed.
  start_server "$app"
  check "$app"
}

read_arguments "$@"
choose_apps
install_node
rows=$(mktemp)
trap 'rm -f "$rows"' EXIT
failed=()
for app in "${apps[@]}"; do
  # A subshell keeps each application's functions apart. As the condition of an "if" it would not stop at an error.
  set +e
  (set -e; run_task "$app")
  status=$?
  set -e
  ((status != 130)) || exit 130
  ((status == 0)) || failed+=("$app")
done

if [[ -s $rows ]]; then
  printf '| Application | Assertions | Most masked | Strict passes |\n| --- | --- | --- | --- |\n'
  cat "$rows"
fi
if ((${#failed[@]})); then
  say "Failed: ${failed[*]}"
  exit 1
fi
[[ $task != record ]] || say "The recordings are in $output_dir"
