#!/bin/sh
# Runs a Windows program under the host's wine, where it can find the DLLs of the pack that this
# file lies in.

if ! command -v wine >/dev/null; then
  printf 'xtc: error: cannot run %s: Windows programs need wine, and it is not in PATH\n' "$1" >&2
  echo "help: install wine; 32-bit programs also need wine32" >&2
  exit 1
fi

root=${0%/xtc/bin/wine}
for folder in "$root"/usr/lib/gcc/*/*-posix "$root"/usr/*-w64-mingw32/lib; do
  WINEPATH="${WINEPATH:+$WINEPATH;}Z:$folder"
done
export WINEPATH WINEDEBUG="${WINEDEBUG--all}"
exec wine "$@"
