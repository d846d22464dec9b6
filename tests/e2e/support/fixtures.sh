# shellcheck shell=bash
# Things that many tests need.

# need_packs PACK...: installs them in the shared store, if they are not there yet.
need_packs() {
  xtc install "$@" >"$SCRATCH/install.log" 2>&1 || fail "$(cat "$SCRATCH/install.log")"
}

# Writes hello.c, which prints "hello".
write_hello() {
  printf '#include <stdio.h>\nint main(void) { puts("hello"); return 0; }\n' >hello.c
}

# debian_source PACKAGE DIR: unpacks that Debian source package as DIR.
debian_source() {
  "$E2E/support/debian-source" "$1" "$2"
}
