#!/bin/sh
# Debian's Node loads parts of itself from /usr/share/nodejs/. The pack's copy has that path changed
# to /proc/self/fd/9///, which has the same length, and here that descriptor is opened.
root=${0%/xtc/*}
if [ -d "$root/usr/share/nodejs" ]; then exec 9<"$root/usr/share/nodejs"; fi
unset NODE_OPTIONS
exec "$root/usr/bin/node" --no-warnings --experimental-wasi-unstable-preview1 "$root/xtc/wasi-run.js" "$@"
