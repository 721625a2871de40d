#!/usr/bin/env bash
# Installs what the tests need, checks formatting, lint and types, and runs every test.
# A test that lacks something is skipped with its reason; with CI=true it fails instead.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 MSBUILDDISABLENODEREUSE=1

step() { printf '\n== %s\n' "$*"; }

# Debian's packages are installed only where that needs no password.
debian() {
  if [[ $(id -u) != 0 ]] || ! command -v apt-get > /dev/null; then return; fi
  step "Installing $*"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" > /dev/null
}

python3 -c 'import cryptography' 2> /dev/null || /usr/bin/python3 -c 'import cryptography' 2> /dev/null || debian python3-cryptography
for tool in curl git jq openssl; do command -v $tool > /dev/null || debian $tool; done
if [[ -z ${CHROMIUM:-} ]] && grep -qsx ID=debian /etc/os-release; then
  command -v chromium > /dev/null || debian chromium fonts-liberation
fi

[[ -f /usr/include/quickfix/Session.h && -f /usr/include/openssl/evp.h && -x $(command -v g++) ]] ||
  debian g++ libquickfix-dev libssl-dev
[[ -x $(command -v cc) && -f /usr/include/zlib.h && -f /usr/include/sqlite3.h ]] || debian gcc libc6-dev libsqlite3-dev zlib1g-dev

if command -v npm > /dev/null; then
  step "Kalshi clients and Playwright from npm"
  if ! cmp -s package-lock.json node_modules/.installed-lock.json; then
    npm ci --ignore-scripts --no-audit --no-fund --loglevel=error
    cp package-lock.json node_modules/.installed-lock.json
  fi
else
  echo "There is no npm here, so the TypeScript is not checked and the tests of npm clients and the console cannot run."
fi

step "Build, with analyzers and warnings as errors"
dotnet build Tossup.slnx --configuration Release --verbosity quiet -p:UseSharedCompilation=false

# It compiles beside the checks below, which leave a core idle. An older binary must not stand in for one that fails.
rm -f artifacts/native/tossup
compiling=
trap '[[ -z $compiling ]] || kill -- "-$compiling" 2> /dev/null' EXIT
if command -v cc > /dev/null; then
  set -m
  RunAnalyzers=false UseSharedCompilation=false ./build-native.sh > artifacts/native.log 2>&1 < /dev/null &
  compiling=$!
  set +m
fi

# This follows the build, which installs the console's packages.
if command -v npm > /dev/null; then
  step "ESLint and tsc"
  npm run --silent check
fi

step "dotnet format"
dotnet format Tossup.slnx --verify-no-changes --no-restore

passed=0 failed=0 skipped=0

# Runs a project's tests and counts them: run_tests LOG PROJECT [OPTION...]
run_tests() {
  local log="artifacts/$1.log" status=0 total errors failures skips
  dotnet "artifacts/bin/$2/release/$2.dll" -noLogo -noColor -longRunning 120 "${@:3}" | tee "$log" || status=$?

  read -r total errors failures skips < <(
    sed -nE 's/.*Total: ([0-9]+), Errors: ([0-9]+), Failed: ([0-9]+), Skipped: ([0-9]+).*/\1 \2 \3 \4/p' "$log"
    echo 0 0 0 0
  )
  # A runner that crashed, or found no test, is a failure too.
  if (( errors + failures == 0 && (status != 0 || total == 0) )); then errors=1; fi
  (( passed += total - failures - skips, failed += errors + failures, skipped += skips )) || true
}

step "Every measure of the benchmark, at a tiny size and with no timing judged"
if dotnet artifacts/bin/Tossup.Bench/release/Tossup.Bench.dll --quick > artifacts/bench-quick.md; then
  (( ++passed ))
else
  (( ++failed ))
fi

if [[ -n $compiling ]]; then
  step "The native binary"
  if wait "$compiling"; then (( ++passed )); else (( ++failed )); fi
  compiling=
  cat artifacts/native.log
fi

for project in tests/*.Tests; do
  name=$(basename "$project")
  step "$name"
  run_tests "$name" "$name"
done

# The cluster's stories are slow. Tossup.Install.Tests has traded on a cluster of native binaries.
step "Tossup.Wire.Tests, against the native binary"
if [[ -x artifacts/native/tossup ]]; then
  TOSSUP_TEST_BINARY=artifacts/native/tossup run_tests native-wire Tossup.Wire.Tests \
    -trait- Needs=InProcess -namespace- Tossup.Wire.Tests.Cluster
else
  echo "There is no native binary. It needs cc, from clang or gcc."
  if [[ ${CI:-} == true ]]; then (( ++failed )); else (( ++skipped )); fi
fi

echo
if (( skipped > 0 )); then echo "$skipped skipped, for the reasons above"; fi
echo "$passed passed, $failed failed"
(( failed == 0 ))
