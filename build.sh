#!/usr/bin/env bash
# Installs what is missing, then runs the demo, the tests, the suite or the benchmarks.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"

usage() {
  cat <<'TEXT'
Usage: ./build.sh COMMAND

  demo [URL]   Test a clone against recordings/chat. URL is an address or a folder, and the bundled clone by default.
  test         Run the linters, the type checks and all tests.
  test quick   Run the quick tests alone. They need no Slurm, agent CLI or npm package.
  pack         Write the NuGet packages and the tool to artifacts/packages.
  suite [APP]  Install real applications, and record them in artifacts/suite. See ./build.sh suite --help.
  bench [SET]  Time CloneBench beside other tools, and print the ratios. SET is images, recording, application, warm,
               adapter or growth.
TEXT
}

demo() {
  [[ -z ${1-} ]] || export CLONEBENCH_URL=$1
  install_runtime
  local started status=0
  started=$(mktemp)
  dotnet test "$root/tests/CloneBench.Visual" --tl:off -p:RunAnalyzers=false || status=$?
  echo
  find "${CLONEBENCH_REPORT_DIR:-$root/reports}" -maxdepth 2 -name summary.txt -newer "$started" -exec cat {} + 2>/dev/null || true
  rm "$started"
  return "$status"
}

# Installing leaves a core idle, so the build runs beside it. It is the Release build, which is the one that is packed.
install_and_build() {
  install_runtime
  say "Building with the analysers and nullable checks"
  dotnet build --configuration Release --tl:off --verbosity quiet &
  local build=$!
  # shellcheck disable=SC2064 # the variable is gone by then
  trap "kill $build 2>/dev/null || true" EXIT
  install_test_tools
  scripts/suite.sh --install --without-conda
  trap - EXIT
  wait "$build"
}

lint() {
  say "Checking the format"
  dotnet tool restore --verbosity quiet >/dev/null
  dotnet csharpier check src tests
  tests/npm/node_modules/.bin/prettier --log-level warn --check '{agents,scripts,src}/**/*.{js,mjs}' '!**/{bin,obj}/**'
  say "Checking the types of the browser scripts"
  find tsconfig.json src -name tsconfig.json -not -path '*/bin/*' -print0 | xargs -0 -n 1 tests/npm/node_modules/.bin/tsc --project
  say "Checking the shell scripts"
  shellcheck --external-sources build.sh clonebench .ci/run scripts/*.sh samples/suite/*/app.sh
}

# The tests start hundreds of short .NET processes. On few cores, profiling and spinning in one only slow the others.
spare_the_processor() {
  export DOTNET_TieredPGO=0 DOTNET_ThreadPool_UnfairSemaphoreSpinLimit=0
}

run_tests() {
  cd "$root"
  spare_the_processor
  install_and_build
  lint
  say "Testing"
  rm -rf artifacts/test-results
  # Tests send Ctrl-C to their children, which would inherit a background job's deafness to it.
  env --default-signal=INT dotnet test --no-build --configuration Release --tl:off \
    --logger trx --results-directory artifacts/test-results \
    --environment CLONEBENCH_LOOPBACK_ONLY=1 --environment CLONEBENCH_REPORT_DIR="$root/artifacts/test-results/reports" \
    --blame-hang-timeout 6min --blame-hang-dump-type none
}

run_quick_tests() {
  cd "$root"
  spare_the_processor
  install_runtime
  dotnet test tests/CloneBench.Tests --tl:off -p:RunAnalyzers=false --filter Tier=Quick
}

bench() {
  install_runtime
  /usr/bin/python3 -c 'import cv2, skimage' 2>/dev/null || install_packages python3-opencv python3-skimage
  has ffmpeg || install_packages ffmpeg
  install_node
  "$root/scripts/suite.sh" --install adminlte
  # The peers pin all that they depend on, so they need no lock file.
  npm install --prefix "$root/tests/CloneBench.Benchmarks/peers" --no-package-lock --no-audit --no-fund --loglevel error >&2
  say "Building"
  local project tool=$root/src/CloneBench.Cli runner=$root/tests/CloneBench.Benchmarks output=bin/Release/net10.0
  for project in "$tool" "$runner"; do
    dotnet build "$project" --configuration Release --tl:off --verbosity quiet -clp:NoSummary >&2
  done
  say "Measuring. Leave the machine idle until it ends"
  # The figures are those of AVX2, which every current x64 processor has.
  DOTNET_EnableAVX512=0 dotnet "$runner/$output/CloneBench.Benchmarks.dll" "$root" "$tool/$output/CloneBench.Cli.dll" "$@"
}

case ${1-} in
  demo) demo "${2-}" ;;
  test) case ${2-} in
    '') run_tests ;;
    quick) run_quick_tests ;;
    *) usage >&2; exit 2 ;;
  esac ;;
  pack) dotnet pack "$root" --configuration Release --output "$root/artifacts/packages" --tl:off ;;
  suite) "$root/scripts/suite.sh" "${@:2}" ;;
  bench) bench "${@:2}" ;;
  -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
