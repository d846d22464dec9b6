# shellcheck shell=bash
# The proof that starting the linker directly gives what gcc gives: every file, message and status,
# for each option that src/driver/direct/options.cpp allows in a link.

# shellcheck source=tests/e2e/support/compilers.sh
source "$E2E/support/compilers.sh"

# set_up PACK [cc|c++]
set_up() {
  both_compilers "$@"
  unset LIBRARY_PATH
  mkdir -p sources/{lib,'a b.d'}
  echo 'int part(void); int main(void) { int unused; return part(); }' >sources/main.c
  echo 'int part(void) { return 0; }' >sources/part.c
  echo '{ global: part; local: *; };' >sources/versions
  env -C sources "${XTC[@]}" -fPIC -c main.c part.c
  env -C sources xtc ar rcs lib/libpart.a part.o
}

jobs_for() { env -C sources "${XTC[@]}" -### "$@" 2>&1; }

# Like gcc, with the linker started first.
direct() {
  contains "$(jobs_for "$@")" ' ||'
  like_gcc "$@"
}

# Like gcc, because gcc does it.
handed_over() {
  lacks "$(jobs_for "$@")" ' ||'
  like_gcc "$@"
}

common_links() {
  direct main.o part.o
  direct main.o -Llib -lpart -lm -pthread -O2 -g -s -o 'a b.d/é $x#%'
  direct main.o lib/libpart.a -static -o program.static
  direct -shared part.o -Wl,-soname,libpart.so.1 -o lib/libpart.so.1
  direct main.c part.c -O2 -Wall -DX -Ilib -lm -o program
  like_gcc main.c part.c -g -o program
  handed_over main.c part.c -g -lm -o program
  direct main.c part.o -no-pie -fno-pie
}

test_common_links_give_gccs_results() { # each: sparc-unix mipseb-unix hppa-unix x86-unix ppc-unix ppc-unix@gcc10 ppc-unix@gcc14
  set_up "$1"
  common_links
}

wide_common_links_give_gccs_results_on_every_cpu() { # each: rs6000-unix arm64-unix armhf-unix riscv64-unix s390x-unix ppc64-unix ppc64le-unix sparc64-unix alpha-unix mipsel-unix mips64-unix m68k-unix
  set_up "$1"
  common_links
}

test_every_allowed_option_gives_gccs_results() { # each: cc c++
  set_up x86_64-unix "$1"
  common_links
  local flags
  while read -ra flags; do direct main.c part.c -fPIE "${flags[@]}"; done <<'END'
-pie -rdynamic -static-libgcc -static-libstdc++ -Wl,--as-needed,--no-as-needed,--build-id=sha1
-static-pie -Wl,--no-dynamic-linker,--gc-sections,-O1 -Xlinker -z -Xlinker now
-shared-libgcc -Wl,-rpath,$ORIGIN,-rpath-link=lib,-E,--export-dynamic,--hash-style=sysv
-Wl,--start-group,-Bstatic -Llib -lpart -Wl,-Bdynamic,--end-group,--no-undefined,--wrap=abort
-Wl,--whole-archive,--no-whole-archive,-dynamic-linker,/lib/other.so -nodefaultlibs -lc
-shared -nostdlib -Wl,-Bsymbolic,--version-script=versions
-nostartfiles
END
  direct main.o part.o -Wl,--verbose,--dependency-file=rules
}

test_debug_information_is_gccs_where_it_names_libraries() { # each: cc c++
  set_up x86_64-unix@gcc14 "$1"
  like_gcc main.c part.c -g -lm
  like_gcc main.c part.c -g
  direct main.c part.c -lm
}

test_neither_gcc_nor_collect2_runs() {
  set_up ppc-unix
  cd sources || exit
  "${XTC[@]}" part.c main.c -o first
  strace -f -qq -e trace=execve -o trace "${XTC[@]}" main.c part.c -o second
  contains "$(cat trace)" '/ld"'
  lacks "$(cat trace)" '-gcc"'
  lacks "$(cat trace)" collect2
  xtc run ./second
  prints "" ls "$TMPDIR"
}

test_failures_give_gccs_messages_and_status() {
  set_up ppc-unix
  echo 'int broken = ;' >sources/broken.c
  direct main.o
  contains "$(cat ours/stderr)" "collect2: error"
  direct main.o part.o -lmissing
  direct main.o missing.o
  direct main.o part.o -o missing/program
  direct broken.c main.c part.c -Wall
  handed_over main.o part.o -o part.o
}

test_a_failed_link_does_not_repeat_the_compilers_warnings() {
  set_up ppc-unix
  exits 1 env -C sources "${XTC[@]}" -Wall main.c
  equal "$(grep -c 'warning: unused' <<<"$OUTPUT")" 1
  equal "$(grep -c 'undefined reference' <<<"$OUTPUT")" 1
}

test_objects_for_link_time_optimization_are_still_optimized() { # each: -ffat-lto-objects -fno-fat-lto-objects
  set_up ppc-unix
  env -C sources "${XTC[@]}" -O2 -flto "$1" -c main.c part.c
  direct main.o part.o -O2
  lacks "$(xtc tool --target ppc-unix nm ours/a.out)" " part"
}

test_whatever_is_not_proven_goes_to_gcc() {
  set_up ppc-unix
  handed_over main.o part.o -fopenmp
  handed_over main.o part.o -fuse-ld=bfd
  handed_over main.o part.o -Wl,-Map=map
  handed_over main.o part.o --sysroot=/nowhere
  handed_over main.c part.c -MD -o program
}

test_library_path_counts_only_where_it_does_for_gcc() { # each: ppc x86_64
  set_up "$1-unix"
  if [[ $1 == "$(uname -m)" ]]; then
    LIBRARY_PATH=$PWD/here/lib handed_over main.o -lpart
    prints 0 cat ours/status
  else
    LIBRARY_PATH=$PWD/here/lib direct main.o -lpart
    prints 1 cat ours/status
  fi
}
