# shellcheck shell=bash
# Installs and starts one application of the suite, as its samples/suite/APP/app.sh describes. That file sets
#   port           where the application listens, on 127.0.0.1
#   start_page     optional: the path that its tour begins on
#   conda_package  optional: NAME=VERSION on conda-forge, which is installed in ./conda
# and defines install_app and start_app. Both run in the installed copy of the folder.
: "${root:?The script that reads this file sets root to the checkout}"

definitions=$root/samples/suite
installs=${CLONEBENCH_SUITE_DIR:-$root/.tools/suite}

all_apps() {
  local file
  for file in "$definitions"/*/app.sh; do basename "$(dirname "$file")"; done
}

load_app() {
  port='' start_page=/ conda_package=''
  # shellcheck source=/dev/null
  source "$definitions/$1/app.sh"
  port=${CLONEBENCH_SUITE_PORT:-$port}
}

needs_conda() (
  load_app "$1"
  [[ -n $conda_package ]]
)

conda_client() { command -v micromamba mamba conda | head -1 || true; }

# Prints what must be installed by hand before the application can be, or nothing.
missing_for() (
  load_app "$1"
  [[ -n $conda_package && -z $(conda_client) ]] || return 0
  is_installed "$1" || echo "$conda_package from conda-forge. Put micromamba, mamba or conda on PATH, and it is installed for you."
)

# Changes whenever a file that the installation depends on does.
checksum_of() (
  cd "$definitions/$1" || exit
  find . -type f -not -name tour.json -print0 | LC_ALL=C sort -z | xargs -0 sha256sum | sha256sum
)

is_installed() { [[ -f $installs/$1/.installed && $(<"$installs/$1/.installed") == "$(checksum_of "$1")" ]]; }

install_if_changed() {
  load_app "$1"
  if ! is_installed "$1"; then
    say "Installing $1 in $installs"
    rm -rf "${installs:?}/$1"
    mkdir -p "$installs"
    cp -r "$definitions/$1" "$installs/$1"
  fi
  cd "$installs/$1" || exit
  [[ ! -f .installed ]] || return 0
  if [[ -n $conda_package ]]; then
    "$(conda_client)" create --quiet --yes --prefix "$PWD/conda" --override-channels --channel conda-forge "$conda_package" >&2
  fi
  [[ ! -f package-lock.json ]] || npm ci --ignore-scripts --no-audit --no-fund --loglevel error >&2
  install_app "$1" >&2
  checksum_of "$1" >.installed
}

# A start_app for an application that is only files.
serve_folder() { exec node_modules/.bin/sirv "$1" --host 127.0.0.1 --port "$port" --dev --quiet; }

is_listening() { (: <"/dev/tcp/127.0.0.1/$port") 2>/dev/null; }

# Starts the application and waits until it listens. Sets server to its process, and address. It ends with this shell.
start_server() {
  ! is_listening || fail "Port $port is taken, so $1 cannot start. Free it, or set CLONEBENCH_SUITE_PORT."
  local log=$PWD/server-$port.log deadline=$((SECONDS + 120))
  start_app >"$log" 2>&1 &
  server=$!
  trap stop_server EXIT
  until is_listening; do
    if ! kill -0 "$server" 2>/dev/null || ((SECONDS > deadline)); then
      tail -20 "$log" >&2
      fail "$1 did not start. Its log is $log"
    fi
    sleep 0.2
  done
  # shellcheck disable=SC2034 # for the caller
  address=http://127.0.0.1:$port$start_page
}

stop_server() {
  trap - EXIT
  # It may have ended by itself, and its status after a signal says nothing.
  kill "$server" 2>/dev/null || true
  wait "$server" || true
}
