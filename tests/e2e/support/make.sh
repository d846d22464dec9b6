# shellcheck shell=bash disable=SC2034
# For the suites that run `xtc make`.

HOST_BINFILES=CM/$(uname -m | sed 's/aarch64/arm64/')-unix

# put FILE LINE...: writes a file, with the folders above it.
put() {
  mkdir -p "$(dirname -- "$1")"
  printf '%s\n' "${@:2}" >"$1"
}

# does "JOB, JOB..." ARGUMENT...: `xtc make` runs exactly these jobs, in any order.
does() {
  local expected=$1 printed
  shift
  printed=$(xtc make "$@") || fail "status $? from: xtc make $*"
  equal "$(tr -d '[]' <<<"$printed" | sort)" "$(sort <<<"${expected//, /$'\n'}")"
}

# because REASON ARGUMENT...: `xtc make --explain` succeeds, and gives this reason.
because() {
  local reason=$1
  shift
  exits 0 xtc make --explain "$@"
  contains "$OUTPUT" "$reason"
}

# Writes main.c, which prints the value of a C expression. Further arguments are lines before it.
main_prints() {
  put main.c 'int printf(const char *, ...);' "${@:2}" \
    "int main(void) { printf(\"%d\\n\", (int)($1)); return 0; }"
}

# A program of two sources and a header, which prints 42.
small_project() {
  put value.h '/* The answer. */' '#define VALUE 42' 'int value(void);'
  put value.c '#include "value.h"' 'int value(void) { return VALUE; }'
  main_prints 'value()' '#include "value.h"'
  put sources.cm 'Group is main.c value.c value.h'
}

# Two libraries that each have a `helper` of their own. The program prints 12.
two_libraries() {
  local name value=1
  for name in one two; do
    put $name/helper.c "int helper(void) { return $((value++)); }"
    put $name/$name.c 'int helper(void);' "int $name(void) { return helper(); }"
    put $name/sources.cm "Library symbol $name is $name.c helper.c"
  done
  main_prints 'one() * 10 + two()' 'int one(void), two(void);'
  put sources.cm 'Group is main.c one/sources.cm two/sources.cm'
}

# wrap_compiler LINE...: puts a gcc in PATH that runs the real one, and after each compile of main.c
# these shell lines. It serves only as the system's compiler, so the store must be an empty one.
wrap_compiler() {
  put "$SCRATCH/bin/gcc" '#!/bin/sh' "$(command -v gcc) \"\$@\" || exit" \
    'case " $* " in *" main.c "*) ;; *) exit 0 ;; esac' "$@"
  chmod +x "$SCRATCH/bin/gcc"
  export PATH=$SCRATCH/bin:$PATH XTC_HOME=$SCRATCH/no-packs XTC_NO_DIRECT=1
}
