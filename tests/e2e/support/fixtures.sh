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

# own_libraries CPU: moves to a store that has the shared pack for CPU, and libraries of its own.
own_libraries() {
  need_packs "$1-unix"
  mkdir -p "$SCRATCH/store/packs"
  ln -s "$XTC_HOME/packs/$1-unix" "$SCRATCH/store/packs"
  export XTC_HOME=$SCRATCH/store
}

# on_system ID COMMAND...: runs it where /etc/os-release names that system.
on_system() {
  printf 'ID=%s\n' "$1" >"$SCRATCH/os-release"
  # shellcheck disable=SC2016 # The inner shell expands them.
  unshare -rm sh -ec 'mount --bind "$SCRATCH/os-release" /etc/os-release; exec "$@"' - "${@:2}"
}
