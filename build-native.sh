#!/usr/bin/env bash
# Compiles tossup ahead of time for this machine, as artifacts/native/tossup. It needs clang or gcc, and takes a few minutes.
# With a static SQLite (Debian's libsqlite3-dev) that is one file; without, SQLite's library must stay beside it.
# With --peer it also compiles the bare server that the benchmark compares it with.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1

if [[ $# -gt 1 || ${1:---peer} != --peer ]]; then
  echo "usage: $0 [--peer]" >&2
  exit 2
fi

# It has its own intermediate files, so that it never spoils an ordinary build.
publish() {
  dotnet publish "$@" --configuration Release --use-current-runtime --verbosity quiet --output artifacts/native \
    --artifacts-path artifacts/native-build -p:PublishAot=true -p:OptimizationPreference=Speed -p:TrimmerSingleWarn=false \
    -p:CopyOutputSymbolsToPublishDirectory=false -p:AllowedReferenceRelatedFileExtensions=none -p:PublishDocumentationFile=false
}

# The compiler answers with the bare name if it has no such library.
sqlite=$(cc -print-file-name=libsqlite3.a)
[[ -f $sqlite ]] || sqlite=

publish src/Tossup.Cli -p:StaticSqlite="$sqlite"
if [[ -n $sqlite ]]; then rm -f artifacts/native/libe_sqlite3.*; fi
if [[ $# == 1 ]]; then publish bench/BareKestrel; fi
ls -lh artifacts/native
