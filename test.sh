#!/usr/bin/env bash
# Installs what the tests need, checks formatting, lint and types, and runs every test. Logs are kept in artifacts/logs.
# A test that lacks something is skipped with its reason; with CI=true it fails instead.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1
logs=artifacts/logs
mkdir -p $logs
passed=0 failed=0 skipped=0

step() { printf '\n== %s (at %d:%02d)\n' "$*" $((SECONDS / 60)) $((SECONDS % 60)); }
has() { command -v "$1" > /dev/null; }

# Starts a job that runs beside the next steps: beside LOG COMMAND... Its own process group lets all of it be stopped.
beside() {
  set -m
  "${@:2}" > "$logs/$1.log" 2>&1 < /dev/null &
  set +m
}
stop_jobs() { for job in $(jobs -pr); do kill -- "-$job"; done; }
trap stop_jobs EXIT

# Waits for such a job, shows what it printed, and returns its status: collect LOG PROCESS
collect() {
  local status=0
  wait "$2" || status=$?
  cat "$logs/$1.log"
  return $status
}

# Counts a command as one test.
check() { if "$@"; then (( ++passed )); else (( ++failed )); fi; }

# Counts the tests in a runner's summary: tally LOG STATUS
tally() {
  local total errors failures skips
  read -r total errors failures skips < <(
    sed -nE 's/.*Total: ([0-9]+), Errors: ([0-9]+), Failed: ([0-9]+), Skipped: ([0-9]+).*/\1 \2 \3 \4/p' "$logs/$1.log"
    echo 0 0 0 0
  )
  # A runner that crashed, or found no test, is a failure too.
  if (( errors + failures == 0 && ($2 != 0 || total == 0) )); then errors=1; fi
  (( passed += total - failures - skips, failed += errors + failures, skipped += skips )) || true
}

runner() { dotnet "artifacts/bin/$1/release/$1.dll" -noLogo -noColor -longRunning 120 "${@:2}"; }

# run_tests LOG PROJECT [OPTION...]
run_tests() {
  local status=0
  runner "${@:2}" | tee "$logs/$1.log" || status=$?
  tally "$1" $status
}

# They are installed only where that needs no password.
install_debian_packages() {
  if [[ $(id -u) != 0 ]] || ! has apt-get; then return; fi

  local wanted=()
  python3 -c 'import cryptography' 2> /dev/null || /usr/bin/python3 -c 'import cryptography' 2> /dev/null ||
    wanted+=(python3-cryptography)
  for tool in curl g++ gcc git jq openssl; do has $tool || wanted+=("$tool"); done
  for pair in quickfix/Session.h:libquickfix-dev openssl/evp.h:libssl-dev sqlite3.h:libsqlite3-dev zlib.h:zlib1g-dev; do
    [[ -f /usr/include/${pair%:*} ]] || wanted+=("${pair#*:}")
  done
  if [[ -z ${CHROMIUM:-} ]] && ! has chromium && grep -qsx ID=debian /etc/os-release; then wanted+=(chromium fonts-liberation); fi
  if (( ${#wanted[@]} == 0 )); then return; fi

  echo "Installing ${wanted[*]}"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${wanted[@]}" > /dev/null
}

install_tools() {
  install_debian_packages
  if ! has npm; then
    echo "There is no npm here, so the TypeScript is not checked and the tests of npm clients and the console cannot run."
  elif ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
    cp package-lock.json node_modules/.installed-lock.json
  fi
}

beside tools install_tools
tools=$!

step "Build, with analyzers, code style and warnings as errors"
dotnet build Tossup.slnx --configuration Release --verbosity quiet

step "Tools, Kalshi clients and Playwright"
collect tools $tools

# These have no deadline, so they take only the time that the tests leave idle. They need the console's packages from the build.
native='' typescript=''
rm -f artifacts/native/tossup
if has cc; then
  beside native nice -n 19 env RunAnalyzers=false ./build-native.sh
  native=$!
fi
if has npm; then
  beside typescript nice -n 19 npm run --silent check
  typescript=$!
fi
beside format nice -n 19 dotnet format whitespace --folder --verify-no-changes --exclude artifacts node_modules
format=$!

step "Every measure of the benchmark, at a tiny size and with no timing judged"
check dotnet artifacts/bin/Tossup.Bench/release/Tossup.Bench.dll --quick > $logs/bench.md

# Where there is a native binary, the slow stories are told only to that.
for project in tests/*.Tests; do
  name=$(basename "$project")
  if [[ $name == Tossup.Install.Tests ]]; then continue; fi
  step "$name"
  run_tests "$name" "$name" ${native:+-trait- Pace=Slow}
done

step "Formatting, ESLint and tsc"
check collect format $format
if [[ -n $typescript ]]; then check collect typescript "$typescript"; fi

step "The native binary"
if [[ -n $native ]]; then check collect native "$native"; else echo "It needs cc, from clang or gcc."; fi

# Its builds keep about one core busy.
beside Tossup.Install.Tests runner Tossup.Install.Tests
installs=$!

step "Tossup.Wire.Tests, against the native binary"
if [[ -x artifacts/native/tossup ]]; then
  # These spend much of their time waiting for a process, so more run at once than there are cores.
  TOSSUP_TEST_BINARY=artifacts/native/tossup run_tests native-wire Tossup.Wire.Tests -trait- Needs=InProcess -maxThreads 1.5x
else
  echo "There is no native binary."
  if [[ ${CI:-} == true ]]; then (( ++failed )); else (( ++skipped )); fi
fi

step Tossup.Install.Tests
status=0
collect Tossup.Install.Tests $installs || status=$?
tally Tossup.Install.Tests $status

step Done
if (( skipped > 0 )); then echo "$skipped skipped, for the reasons above"; fi
echo "$passed passed, $failed failed"
(( failed == 0 ))
