# shellcheck shell=bash
# The conformance suite, through `xtc doctor --deep`.

conforms() {
  need_packs "$1"
  exits 0 xtc doctor --deep "$@"
  echo "$OUTPUT"
  contains "$OUTPUT" "ok     supervisor"
  contains "$OUTPUT" "checks passed"
  lacks "$OUTPUT" "the host too fails"
  no_temporaries
}

test_core() { # each: alpha32 sparc mipseb hppa rs6000 ppc x86 x86_64 bytecode
  conforms "$1-unix"
}

wide_other() { # each: alpha arm64 armhf m68k mips64 mipsel ppc64 ppc64le riscv64 s390x sparc64 6502 armel mips64el sh4 loongarch64
  conforms "$1-unix"
}

wide_musl() { # each: x86_64 x86 arm64 armel armhf s390x ppc64le mipsel mips64el ppc rs6000 mipseb mips64 m68k riscv64 sh4 loongarch64
  conforms "$1-unix@musl"
}

wide_old_glibc() { # each: x86_64@2.17 arm64@2.17 x86_64@2.28 arm64@2.28 x86_64@2.34 arm64@2.34
  conforms "${1/@/-unix@glibc}"
}

wide_variant() { # each: ppc-unix@gcc10 x86-unix@gcc10 x86_64-unix@gcc10 ppc-unix@gcc14 sparc-unix@gcc14 x86_64-unix@gcc14 ppc-unix@clang19 x86_64-unix@clang19 arm-none riscv32-none riscv64-none
  conforms "$1"
}

test_folders_on_overlayfs() {
  need_packs sparc-unix
  mkdir lower upper state merged
  # shellcheck disable=SC2016
  exits 0 unshare -rm bash -c 'mount -t overlay -o lowerdir=lower,upperdir=upper,workdir=state overlay merged &&
    TMPDIR=$PWD/merged xtc doctor --deep sparc-unix --only files --only large'
  contains "$OUTPUT" "12 checks passed"
}

# with_gaps TOML: sparc-unix has just these gaps.
with_gaps() {
  XTC_PACK_PATH='' need_packs sparc-unix
  mkdir -p own/packs
  printf 'toolchain = "gnu"\ntriple = "sparc-linux-gnu"\n%s\n' "$1" >own/packs/sparc-unix.toml
  export XTC_PACK_PATH=$PWD/own
}

test_a_gap_that_is_not_stated_is_a_fault() {
  with_gaps 'closed_gaps = ["spawn-errors"]'
  fails "processes/spawn_error: line" xtc doctor --deep sparc-unix --only processes
}

test_a_stated_gap_that_has_gone_is_a_fault() {
  with_gaps 'gaps = [{ name = "no-jumps", cause = "It is so.", affects = "longjmp", checks = "jumps/longjmp" }]'
  fails "jumps/longjmp passes, but is stated as the gap no-jumps" xtc doctor --deep sparc-unix --only jumps
  exits 0 xtc info sparc-unix
  contains "$OUTPUT" "longjmp: It is so."
  with_gaps 'gaps = ["spawn-error"]'
  fails "sparc-unix.toml:3:9: unknown gap" xtc info sparc-unix
}

test_the_table_in_the_docs_has_every_gap() {
  # There, a bare name means Debian 12's packages, whatever this host is.
  on_system other python3 "$E2E/support/gap_table.py" >table
  sed -n '/^| Gap | Packs/,/^$/p' "$REPO/docs/running.md" | sed '/^$/d' | diff - table
}

test_deep_refuses_what_it_cannot_examine() {
  exits 2 xtc doctor --deep --only maths
  contains "$OUTPUT" 'did you mean `math`'
  exits 2 xtc doctor sparc-unix
  XTC_HOME=$PWD/empty fails "xtc install sparc-unix" xtc doctor --deep sparc-unix
}

wide_iconv_modules_are_built_from_source() { # each: sparc-unix alpha32-unix ppc-unix@gcc14
  export XTC_HOME=$SCRATCH/store
  need_packs "$1"
  contains "$(xtc info "$1")" "--with iconv"
  xtc install "$1" --with iconv
  lacks "$(xtc info "$1")" iconv_open
  exits 0 xtc doctor --deep "$1" --only text
  contains "$OUTPUT" "6 checks passed"
}
