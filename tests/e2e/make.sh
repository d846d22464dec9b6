# shellcheck shell=bash
# `xtc make` on CM descriptions: what is built, and what each part of it can see.

# shellcheck source=tests/e2e/support/make.sh
source "$E2E/support/make.sh"

test_builds_a_program_from_plain_objects() {
  small_project
  does "compiling main.c, compiling value.c, linking app" -o app
  prints 42 ./app
  xtc cc -c value.c -o plain.o
  cmp plain.o "$HOST_BINFILES/value.c.bin"
  does "" -o app
  no_temporaries
  equal "$(find . -name '*.tmp')" ""
}

test_without_output_links_only_what_has_a_main() {
  two_libraries
  does "compiling one/one.c, compiling one/helper.c" one/sources.cm
  absent a.out
  does "compiling main.c, compiling two/two.c, compiling two/helper.c, linking a.out"
  prints 12 ./a.out
}

test_mixes_c_cxx_and_assembler() {
  put data.S '#define N 7' '.data' '.globl seven' 'seven: .long N' '.section .note.GNU-stack,""'
  put text.cpp '#include <string>' 'extern "C" int size() { return std::string("abc").size(); }'
  put odd.txt 'int odd(void) { return 100; }'
  main_prints 'seven + size() + odd()' 'extern int seven; int size(void), odd(void);'
  put sources.cm 'Group is main.c data.S text.cpp odd.txt : C'
  xtc make -o app
  prints 110 ./app
  CXXFLAGS=-DUNUSED does "compiling text.cpp" -o app
}

test_two_libraries_each_keep_their_helper() {
  two_libraries
  xtc make -o app
  prints 12 ./app
  contains "$(nm "one/$HOST_BINFILES/helper.c.bin")" " T helper"
}

test_a_hidden_symbol_is_out_of_reach() {
  two_libraries
  main_prints 'one() + helper()' 'int one(void), helper(void);'
  fails "undefined reference to \`helper'" xtc make -o app
  contains "$OUTPUT" "one/helper.c defines helper, but sources.cm does not get it"
  absent app
}

test_a_hidden_symbol_does_not_replace_the_c_librarys() {
  put lib/lib.c 'int atoi(const char *s) { return 1; }' 'int lib(void) { return atoi("5"); }'
  put lib/sources.cm 'Library symbol lib is lib.c'
  main_prints 'lib() * 10 + atoi("5")' 'int lib(void), atoi(const char *);'
  put sources.cm 'Group is main.c lib/sources.cm'
  xtc make -o app
  prints 15 ./app
}

test_a_client_masks_an_import() {
  put sub/f.c 'int f(void) { return 1; }'
  put sub/g.c 'int f(void); int g(void) { return f(); }'
  put sub/sources.cm 'Group is f.c g.c'
  put f.c 'int f(void) { return 2; }'
  main_prints 'f() * 10 + g()' 'int f(void), g(void);'
  put sources.cm 'Group is main.c f.c sub/sources.cm'
  xtc make -o app
  prints 21 ./app
}

test_a_group_passes_on_a_librarys_symbols_only_by_name() {
  two_libraries
  put middle.cm 'Group is one/sources.cm'
  put sources.cm 'Group is main.c middle.cm two/sources.cm'
  fails "undefined reference to \`one'" xtc make -o app
  put middle.cm 'Group symbol one is one/sources.cm'
  does "linking app" -o app
  prints 12 ./app
}

test_filters_name_cxx_functions_and_classes() {
  local name value=1
  for name in one two; do
    put $name/helper.cpp "int helper(int) { return $((value++)); }"
    put $name/$name.cpp 'int helper(int);' "namespace $name { struct Box { virtual int get(); };" \
      'int Box::get() { return helper(0); } }'
    put $name/sources.cm "Library symbol $name::Box is $name.cpp helper.cpp"
  done
  put main.cpp 'namespace one { struct Box { virtual int get(); }; }' \
    'namespace two { struct Box { virtual int get(); }; }' \
    'int main() { return one::Box().get() * 10 + two::Box().get(); }'
  put sources.cm 'Group is main.cpp one/sources.cm two/sources.cm'
  xtc make -o app
  exits 12 ./app
}

test_unused_library_members_are_not_linked() {
  put lib/used.c 'int used(void) { return 3; }'
  put lib/spare.c 'int nowhere(void);' 'int spare(void) { return nowhere(); }'
  put lib/sources.cm 'Library symbol used symbol spare is used.c spare.c'
  main_prints 'used()' 'int used(void);'
  put sources.cm 'Group is main.c lib/sources.cm'
  xtc make -o app
  lacks "$(nm app)" spare
  sed -i 's/nowhere();/nowhere() + 1;/' lib/spare.c
  does "compiling lib/spare.c" -o app
  sed -i 's/3/4/' lib/used.c
  does "compiling lib/used.c, linking app" -o app
  prints 4 ./app
}

test_static_libraries_hide_too() {
  two_libraries
  xtc make one/sources.cm -o libone.a
  xtc make two/sources.cm -o libtwo.a
  xtc cc main.c libone.a libtwo.a -o by-hand
  prints 12 ./by-hand
  put sources.cm "Group is main.c libone.a \"two/$HOST_BINFILES/two.c.bin\" : Object helper.o"
  xtc cc -c two/helper.c
  xtc make -o app
  prints 12 ./app
}

test_a_shared_library_with_the_same_interface_relinks_no_client() {
  two_libraries
  xtc make one/sources.cm -o one/libone.so
  lacks "$(nm -D one/libone.so)" helper
  put sources.cm 'Group is main.c one/libone.so two/sources.cm'
  xtc make -o app
  sed -i 's/1/7/' one/helper.c
  does "compiling one/helper.c, linking one/libone.so" one/sources.cm -o one/libone.so
  does "" -o app
  prints 72 env -C / "$PWD/app"
  echo 'int more;' >>one/one.c
  sed -i 's/ is / symbol more is /' one/sources.cm
  xtc make one/sources.cm -o one/libone.so
  because "app: one/libone.so changed" -o app
}

test_link_time_optimization_refuses_only_a_real_clash() {
  two_libraries
  export CFLAGS="-O2 -flto"
  fails "cannot hide symbol helper" xtc make -o app
  sed -i 's/helper/assistant/g' two/*.c
  xtc make -o app
  prints 12 ./app
}

test_errors_give_their_place() {
  small_project
  exits 2 xtc make main.c
  contains "$OUTPUT" 'main.c is a source, and no description'
  exits 2 xtc make -j many
  contains "$OUTPUT" '--jobs: `many` is no count'
  put sources.cm 'Group is' '  main.c valeu.c'
  fails "sources.cm:2:10: the member valeu.c does not exist" xtc make -o app
  contains "$OUTPUT" 'did you mean `value.c`'
  put sources.cm 'Group' ' symbol valeu is main.c value.c'
  fails "sources.cm:2:2: unknown export: no member defines or exports symbol valeu" xtc make -o app
  fails "unknown export" xtc cm recompile
  cp value.c again.c
  put sources.cm 'Group is main.c value.c again.c'
  fails "sources.cm:1:25: symbol value is defined in both value.c and again.c" xtc make -o app
  put a.cm 'Group is value.c'
  put b.cm 'Group is again.c'
  put sources.cm 'Group is main.c a.cm b.cm'
  fails "sources.cm:1:10: symbol value is ambiguous: it comes from both a.cm and b.cm" xtc make -o app
  put a.cm 'Group is b.cm'
  put b.cm 'Group is' 'sources.cm'
  fails "b.cm:2:1: a cycle of descriptions: sources.cm -> a.cm -> b.cm -> sources.cm" xtc make
}

test_a_missing_root_leaves_nothing_behind() {
  fails "the description sources.cm does not exist" xtc make
  equal "$(ls -A)" ""
}

test_finds_descriptions_by_alias_anchor_and_path() {
  two_libraries
  mkdir far
  mv one two far
  put far/first.cm 'Alias one\sources.cm'
  put old.sc main.c -first.cm '$libs/two/sources.cm'
  put xtc.toml '[make]' 'anchors = { libs = "far" }'
  fails "old.sc:2:1: the description first.cm does not exist" xtc make old.sc
  CM_PATH=/nowhere:far CM_ROOT=old.sc xtc make -o app
  prints 12 ./app
}

test_the_preprocessor_knows_the_target_and_the_command_line() {
  put sources.cm 'Group is' '#if OPSYS_UNIX && LEVEL > 1' '#error level too high' \
    '#elif !defined(OPSYS_UNIX)' '#error no unix' '#endif'
  xtc make -D LEVEL
  fails "sources.cm:3:1: #error level too high" xtc make -DLEVEL=2
  fails "no unix" xtc make -U OPSYS_UNIX
  put sources.cm 'Group is' '#if ARCH_SPARC && BIG_ENDIAN && SIZE_32' '#error sparc' '#endif'
  XTC_HOME=$SCRATCH/no-packs fails "#error sparc" xtc make --target sparc-unix
}

test_flags_come_from_settings_and_the_environment() {
  put include/n.h '#define N 2'
  main_prints 'N * M + cbrt(x)' '#include <math.h>' '#include <n.h>' 'volatile double x = 1;'
  put sources.cm 'Group is main.c'
  put xtc.toml '[make]' 'cflags = ["-Iinclude"]' 'ldlibs = "-lm"' 'output = "app"' 'root = "sources.cm"'
  CFLAGS="'-DM=(1 + 2)'" xtc make
  prints 7 ./app
  (cd include && CFLAGS=-DM=5 xtc make)
  prints 11 ./app
}

test_odd_file_names_stay_names() {
  put 'a dir/é $x#1.h' '#define N 5'
  put 'a dir/-it;s.c' '#include "é $x#1.h"' 'int n = N;'
  put '-o.c' 'int m = 1;'
  main_prints 'n + m' 'extern int n, m;'
  printf '\xef\xbb\xbfGroup is\r\n main.c -o.c "a dir/-it;s.c"' >sources.cm
  xtc make -o 'my app'
  does "" -o 'my app'
  sed -i s/5/6/ a*/*.h
  does "compiling a dir/-it;s.c, linking my app" -o 'my app'
  prints 7 './my app'
}

test_keep_going_compiles_all_that_it_can() {
  small_project
  put bad.c 'nonsense'
  put sources.cm 'Group is bad.c main.c value.c'
  fails "compiling bad.c failed" xtc make -j1 -o app
  lacks "$OUTPUT" "[compiling main.c]"
  CM_KEEP_GOING=true fails "[compiling value.c]" xtc make -j1 -o app
  lacks "$OUTPUT" linking
  put bad.c 'int good;'
  does "compiling bad.c, linking app" -k -o app
}

test_a_dry_run_changes_nothing() {
  small_project
  does "compiling main.c, compiling value.c, linking app" -n -o app
  absent CM app compile_commands.json
  CM_VERBOSE=false does "" -o app
  echo 'int more;' >>value.c
  does "compiling value.c, linking app" -n -o app
  does "compiling value.c, linking app" -o app
}

test_obeys_makes_jobserver() {
  local n
  for n in 1 2 3 4 5 6; do put u$n.c "int u$n;"; done
  put sources.cm Group is u?.c
  put count '#!/bin/sh' 'mkdir running.$$; ls -d running.* | wc -l >>counts' '"$@"; rmdir running.$$'
  chmod +x count
  put Makefile 'all: ; +xtc make'
  XTC_LAUNCHER=$PWD/count make -s -j2 >/dev/null
  (($(wc -l <counts) >= 6 && $(sort -n counts | tail -1) <= 2)) || fail "$(cat counts)"
}

test_writes_a_compilation_database_that_works() {
  small_project
  CFLAGS='-DTEXT=\"a\\\\b\"' xtc make -o app
  cp "$HOST_BINFILES/value.c.bin" before.o
  rm "$HOST_BINFILES/value.c.bin"
  python3 -c '
import json, subprocess
entries = json.load(open("compile_commands.json"))
assert [entry["file"] for entry in entries] == ["main.c", "value.c"]
assert r"""-DTEXT="a\\b" """.strip() in entries[1]["arguments"]
subprocess.run(entries[1]["arguments"], cwd=entries[1]["directory"], check=True)'
  cmp before.o "$HOST_BINFILES/value.c.bin"
}

test_builds_for_several_architectures() {
  need_packs sparc-unix x86-unix
  two_libraries
  put big.c 'int order = 100;'
  put little.c 'int order = 200;'
  main_prints 'order + one() * 10 + two()' 'int one(void), two(void); extern int order;'
  put sources.cm 'Group is main.c one/sources.cm two/sources.cm' '#if BIG_ENDIAN' big.c '#else' little.c '#endif'
  xtc make -o app -arch sparc -arch x86
  prints 112 xtc run -arch sparc ./app
  prints 212 xtc run -arch x86 ./app
  does "" -o app -arch sparc -arch x86
  does "linking thin" -o thin --target sparc-unix
  xtc make one/sources.cm -o libone.a -arch sparc -arch x86
  xtc lipo libone.a -verify_arch sparc i386
}

wide_hides_symbols_on_other_systems() { # each: x86_64-macos x86_64-win32 x86-win32
  need_packs "$1"
  two_libraries
  xtc make -o app.exe --target "$1"
  equal "$(xtc tool --target "$1" nm app.exe | grep -c 'T _\?helper\.')" 2
  does "" -o app.exe --target "$1"
  xtc make one/sources.cm -o "one.$([[ $1 == *macos ]] && echo dylib || echo dll)" --target "$1"
}

wide_builds_for_webassembly() {
  need_packs bytecode-unix
  two_libraries
  fails "cannot hide symbol helper" xtc make -o app --target bytecode-unix
  sed -i 's/helper/assistant/g' two/*.c
  xtc make -o app --target bytecode-unix
  prints 12 xtc run ./app
}

# target_for WORD: makes that pack the target, unless the word is "host".
target_for() {
  [[ $1 == host ]] && return
  need_packs "$1"
  export XTC_TARGET=$1
}

test_bzip2_round_trips_its_samples() { # each: host sparc-unix hppa-unix
  local n
  target_for "$1"
  debian_source bzip2 bzip2
  cd bzip2 || return
  put libbz2.cm Library 'symbol BZ2_bz'{libVersion,Read,ReadOpen,ReadClose,ReadGetUnused,Write,WriteOpen,WriteClose64} \
    is {blocksort,huffman,crctable,randtable,compress,decompress,bzlib}.c
  put sources.cm 'Group is bzip2.c libbz2.cm'
  CFLAGS=-D_FILE_OFFSET_BITS=64 xtc make -o bzip2
  for n in 1 2 3; do
    xtc run ./bzip2 -$n <sample$n.ref >packed
    cmp packed sample$n.bz2
    xtc run ./bzip2 -d <packed | cmp - sample$n.ref
  done
}

test_lua_runs_a_script() { # each: host sparc-unix hppa-unix
  local sources
  target_for "$1"
  debian_source lua5.4 lua
  cd lua/src || return
  [[ ! -f luaconf.h.in ]] || cp luaconf.h.in luaconf.h
  mapfile -t sources < <(printf '%s\n' ./*.c | grep -v -e /lua.c -e /luac.c)
  put liblua.cm Group is "${sources[@]}"
  put sources.cm 'Group is lua.c liblua.cm'
  touch lua5.4-deb-multiarch.h
  export CFLAGS='-I. -DDEB_HOST_MULTIARCH=\"none\"' LDLIBS=-lm
  xtc make -o lua
  prints $'1024.0\tCBA' xtc run ./lua -e 'print(2^10, ("abc"):upper():reverse())'
  sed -i 's/Type definitions for Lua objects/What a Lua object is made of/' lobject.h
  grep -q 'is made of' lobject.h
  does "" -o lua
}
