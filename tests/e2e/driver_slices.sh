# shellcheck shell=bash
# `xtc cc` for several architectures, and with universal inputs.

fat() { xtc cc -arch ppc -arch i386 "$@"; }

set_up() {
  need_packs ppc-unix x86-unix
  write_hello
  echo 'int one(void); int main(void) { return one() + 6; }' >main.c
  echo 'int one(void) { return 1; }' >one.c
}

# each_slice_exits STATUS PROGRAM
each_slice_exits() {
  exits "$1" xtc run -arch ppc "$2"
  exits "$1" xtc run -arch i386 "$2"
}

test_one_program_runs_on_each_cpu() {
  set_up
  need_packs x86_64-unix
  fat -arch x86_64 hello.c -o hello
  for arch in ppc i386 x86_64; do prints hello xtc run -arch $arch ./hello; done
  prints hello env PATH=/usr/bin:/bin ./hello
  no_temporaries
}

test_each_slice_is_the_thin_object() {
  set_up
  fat -g -O2 -c hello.c one.c
  for arch in ppc i386; do
    xtc cc -arch $arch -g -O2 -c hello.c -o thin.o
    xtc lipo hello.o -thin $arch -output slice.o
    cmp thin.o slice.o
  done
  xtc lipo one.o -verify_arch ppc i386
}

test_the_same_build_gives_the_same_bytes() {
  set_up
  fat -g main.c one.c -o first
  fat -g main.c one.c -o second
  cmp first second
}

test_a_repeated_architecture_gives_a_thin_file() {
  set_up
  xtc cc -arch ppc -arch powerpc -arch ppc -c one.c -o twice.o
  xtc cc -arch ppc -c one.c
  cmp one.o twice.o
}

test_xarch_reaches_one_slice() {
  set_up
  echo 'int main(void) { return STATUS; }' >status.c
  fat -Xarch_ppc -DSTATUS=3 -Xarch_x86 -DSTATUS=4 status.c
  exits 3 xtc run -arch ppc ./a.out
  exits 4 xtc run -arch i386 ./a.out
  exits 2 fat -Xarch_ppc -S status.c
  contains "$OUTPUT" "change the pipeline"
}

test_every_slice_reads_standard_input() {
  set_up
  echo 'int main(void) { return 9; }' | fat -x c - -o nine
  each_slice_exits 9 ./nine
  no_temporaries
}

test_rules_of_all_slices_become_one() {
  set_up
  touch big.h little.h
  printf '#ifdef __powerpc__\n#include "big.h"\n#else\n#include "little.h"\n#endif\n' >d.c
  expected=$'d.c \\\n big.h \\\n little.h'
  fat -MD -c d.c
  equal "$(grep -c : d.d)" 1
  contains "$(cat d.d)" "d.o: d.c"
  lacks "$(cat d.d)" "$TMPDIR"
  mkdir out
  fat -MMD -MP -c d.c -o out/e.o
  prints "out/e.o: $expected"$'\nbig.h:\nlittle.h:' cat out/e.d
  fat -MMD -MT target -MF named -c d.c
  prints "target: $expected" cat named
  fat -Wp,-MMD,kernel -c d.c
  prints "d.o: $expected" cat kernel
  prints "d.o: $expected" fat -MM d.c
  echo "int main(void) { return 0; }" >main.c
  fat -MMD main.c d.c -o prog
  prints $'prog: main.c \\\n '"$expected" cat prog.d
}

test_text_outputs_and_precompiled_headers_are_refused() {
  set_up
  touch one.h
  before=$(ls)
  fails "cannot use 'cpp-output' output with multiple -arch options" fat -E hello.c
  lacks "$OUTPUT" main
  fails "cannot use 'assembler' output with multiple -arch options" fat -S hello.c
  fails "precompile for one -arch at a time" fat -x c-header one.h
  fails "multiple output files" fat -c main.c one.c -o both.o
  fails "same as the output" fat -c one.c -o one.c
  prints "$before" ls
}

test_diagnostics_name_their_slice_and_stay_together() {
  set_up
  for ((i = 0; i < 200; i++)); do
    printf '#ifdef __powerpc__\n#warning big\n#else\n#warning little\n#endif\n'
  done >noisy.c
  exits 0 fat -fsyntax-only noisy.c
  blocks=$(grep -oE 'architecture \w+|warning (big|little)' <<<"$OUTPUT" | uniq | paste - - | sort)
  equal "$blocks" $'architecture i386\twarning little\narchitecture ppc\twarning big'
}

test_captured_diagnostics_keep_their_colour_on_a_terminal() {
  set_up
  echo '#warning look' >look.c
  on_terminal=(script -qec 'xtc cc -arch ppc -arch i386 -c look.c' /dev/null)
  contains "$(env -u NO_COLOR TERM=xterm "${on_terminal[@]}" </dev/null)" $'\e[01;35m'
  lacks "$(NO_COLOR=1 TERM=xterm "${on_terminal[@]}" </dev/null)" $'\e['
}

test_one_failed_slice_leaves_no_result() {
  set_up
  printf '#ifdef __powerpc__\n#error not here\n#endif\n' >half.c
  touch half.o
  fails "for architecture ppc" fat -MD -c half.c one.c
  absent half.o half.d
  xtc lipo one.o -verify_arch ppc i386
  no_temporaries
}

test_side_outputs_carry_their_architecture() {
  set_up
  mkdir out
  fat -save-temps -c one.c -o out/x.o
  prints "x-i386.i x-i386.o x-i386.s x-ppc.i x-ppc.o x-ppc.s x.o" bash -c 'cd out && echo *'
  rm out/*
  fat --coverage main.c one.c -Wl,-Map,out/link.map -o out/main
  each_slice_exits 7 out/main
  for arch in ppc i386; do ls out/{main,main-one}-$arch.gc{no,da} "out/link-$arch.map"; done
  absent out/*.xtc-*
}

test_universal_objects_and_archives_link() {
  set_up
  fat -c main.c one.c
  fat main.o one.o -o objects
  each_slice_exits 7 ./objects
  mkdir lib
  xtc ar rc lib/libone.a one.o
  xtc ranlib lib/libone.a
  fat main.o -Llib -lone -o searched
  each_slice_exits 7 ./searched
  fat -Wl,--whole-archive,lib/libone.a,--no-whole-archive main.o -o whole
  each_slice_exits 7 ./whole
  xtc cc -arch ppc main.o lib/libone.a -o thin
  exits 7 xtc run ./thin
  no_temporaries
}

test_link_time_optimization_works_for_each_slice() {
  set_up
  fat -O2 -flto -c main.c one.c
  fat -O2 -flto main.o one.o
  each_slice_exits 7 ./a.out
}

test_universal_shared_libraries_link_and_run() {
  set_up
  mkdir lib
  echo 'int base(void) { return 1; }' >base.c
  echo 'int base(void); int one(void) { return base(); }' >one.c
  fat -shared -fPIC base.c -o lib/libbase.so
  fat -shared -fPIC one.c lib/libbase.so -Wl,-rpath,"$PWD/lib" -o lib/libone.so
  fat main.c -Llib -lone -Wl,-rpath,"$PWD/lib" -o prog
  xtc lipo lib/libone.so -thin ppc -output thin.so
  contains "$(xtc tool --target ppc-unix readelf -d thin.so)" "[libbase.so]"
  each_slice_exits 7 ./prog
}

test_library_search_keeps_the_linkers_order() {
  set_up
  mkdir first second
  fat -c one.c
  xtc ar rcs second/libone.a one.o
  echo 'int one(void) { return 2; }' >two.c
  xtc cc -arch ppc -c two.c
  xtc ar --target ppc-unix rcs first/libone.a two.o
  xtc cc -arch ppc main.c -Lfirst -Lsecond -lone
  exits 8 xtc run ./a.out
  echo "INPUT($PWD/two.o)" >second/libone.so
  xtc cc -arch ppc main.c -Lsecond -lone
  exits 8 xtc run ./a.out
  xtc cc -arch ppc -static main.c -Lsecond -lone
  exits 7 xtc run ./a.out
}

test_an_input_without_the_slice_is_named() {
  set_up
  need_packs hppa-unix
  fat -c one.c
  fails one.o xtc cc -arch hppa main.c one.o
  contains "$OUTPUT" hppa
  absent a.out
}

test_the_linkers_rules_name_no_temporary() {
  set_up
  fat -c one.c
  for more in -O0 "-arch i386"; do
    read -ra words <<<"$more"
    xtc cc -arch ppc -arch i386 -c main.c
    xtc cc -arch ppc "${words[@]}" main.o one.o -Xlinker --dependency-file=l.d -o prog
    equal "$(grep -c ^prog: l.d)" 1
    contains "$(cat l.d)" " one.o"
    lacks "$(cat l.d)" "$TMPDIR"
  done
}

test_queries_go_to_the_first_architecture() {
  set_up
  prints powerpc-linux-gnu fat -dumpmachine
  exits 0 fat -v
  contains "$OUTPUT" "gcc version"
}

test_printed_jobs_build_the_same_file() {
  set_up
  fat -c one.c
  fat main.c one.o -o expected
  fat -### main.c one.o -o prog 2>script
  no_temporaries
  grep -o "$TMPDIR/[^/]*/[0-9]*" script | xargs mkdir -p
  bash -e script
  cmp prog expected
}

# Each slice's compiler waits until the other has begun.
test_slices_compile_at_the_same_time() {
  set_up
  cat >meet <<'END'
#!/bin/sh
touch "started.$$"
until [ "$(ls started.* | wc -l)" -ge 2 ]; do sleep 0.02; done
exec "$@"
END
  chmod +x meet
  printf 'all:\n\t+XTC_LAUNCHER=./meet xtc cc -arch ppc -arch i386 -c one.c\n' >Makefile
  timeout 60 make -j2
}

test_slices_keep_within_makes_jobs() {
  set_up
  cat >count <<'END'
#!/bin/sh
mkdir "running.$$"
ls -d running.* | wc -l >>counts
"$@"
rmdir "running.$$"
END
  chmod +x count
  printf 'all:\n\t+XTC_LAUNCHER=./count xtc cc -arch ppc -arch i386 -c hello.c main.c one.c\n' >Makefile
  # The other recipe holds one of the two jobs until the compiles are done.
  printf '\ttouch finished\nbusy:\n\tuntil [ -e finished ]; do sleep 0.02; done\n' >>Makefile
  timeout 60 make -j2 busy all
  prints "6 1" bash -c 'uniq -c counts | xargs'
}

test_lua_runs_on_three_cpus() {
  need_packs ppc-unix x86-unix x86_64-unix
  debian_source lua5.4 lua
  cd lua/src || exit
  rm luac.c
  # Debian's own build makes this header, to name a folder for modules.
  echo '#define DEB_HOST_MULTIARCH "universal"' >lua5.4-deb-multiarch.h
  xtc cc -arch i386 -arch x86_64 -arch ppc -DLUA_USE_POSIX -w ./*.c -lm -o lua
  echo 'print(string.packsize("T"), string.pack("=I2", 1):byte(), ("%.3f"):format(math.sqrt(2)))' >probe.lua
  prints $'4\t1\t1.414' xtc run -arch i386 ./lua probe.lua
  prints $'8\t1\t1.414' xtc run -arch x86_64 ./lua probe.lua
  prints $'4\t0\t1.414' xtc run -arch ppc ./lua probe.lua
  prints 42 ./lua -e 'print(6 * 7)'
}
