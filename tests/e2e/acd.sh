# shellcheck shell=bash

# A "compiler" that turns text to capitals, and a "linker" that joins files.
write_shouter() {
  cat >shout.acd <<'END'
stop .out
arg -o $file
	OUT = $file
transform .txt .up
	tr a-z A-Z < $* > $>
combine (.up) .out
	cat $* > $OUT
END
  echo one >one.txt
  echo two >'t $(w);o.txt'
}

test_runs_programs_with_redirections_and_no_shell() {
  write_shouter
  prints $'tr\ntr\ncat' xtc acd -v1 -descr ./shout.acd one.txt 't $(w);o.txt' -o 'a b'
  prints $'ONE\nTWO' cat 'a b'
  no_temporaries
}

test_reads_a_description_from_stdin() {
  prints 'pc says hi' xtc acd -name pc -descr - <<<'echo $PROGRAM says hi'
}

test_a_link_picks_the_description_of_its_name() {
  write_shouter
  mkdir -p data/toolchains
  mv shout.acd data/toolchains/
  ln -s "$BUILD/bin/xtc" shout
  XTC_PACK_PATH=$PWD/data ./shout one.txt -o result
  prints ONE cat result
  fails 'no description is named `shout`' ./shout one.txt
}

test_bad_usage_has_status_2() {
  exits 2 xtc acd -version
  exits 2 xtc acd -descr
  fails 'missing.acd' xtc acd -descr ./missing.acd
  no_temporaries
}

test_dry_run_changes_no_file() {
  echo precious >kept
  cat >d <<'END'
X = kept
temporary $X
mktemp T
echo a > kept
touch new $T
END
  contains "$(xtc acd -vn -descr ./d)" 'rm -f kept'
  prints precious cat kept
  prints $'d\nkept' ls
  no_temporaries
  xtc acd -descr ./d
  prints $'d\nnew' ls
}

test_iftemp_and_ifhash_look_at_the_file() {
  echo '#define A' >first
  echo ' #define A' >second
  cat >d <<'END'
mktemp T
iftemp $T
	echo T is temporary
iftemp first
	echo first is temporary
ifhash first
	echo first has a hash
ifhash second
	echo second has a hash
ifhash missing
	echo missing has a hash
END
  prints $'T is temporary\nfirst has a hash' xtc acd -descr ./d
}

test_temporaries_are_private_and_go_after_a_failure() {
  mkdir own
  cat >d <<'END'
mktemp T
touch $T $T.extra
find own -mindepth 1 -type d -printf %m
false
echo never
END
  exits 1 xtc acd -T own -descr ./d
  equal "$OUTPUT" 700
  prints '' ls -A own
}

test_a_killed_or_missing_program_is_named() {
  fails SIGKILL xtc acd -descr - <<<'sh -c "kill -9 \$\$"'
  fails no-such-pass xtc acd -descr - <<<'no-such-pass'
}

test_interrupt_removes_temporaries() { # each: INT TERM
  cat >d <<'END'
mktemp T
KEPT = marked
temporary $KEPT
sh -c "touch $T marked started; exec sleep 600"
touch after
END
  # A background job of a script starts with SIGINT ignored.
  env --default-signal=INT xtc acd -descr ./d &
  local status=0
  eventually test -e started
  kill "-$1" $!
  wait $! || status=$?
  equal "$(kill -l "$status")" "$1"
  absent marked after
  no_temporaries
}

test_only_xtc_variables_need_an_installed_pack() {
  export XTC_HOME=$PWD/empty XTC_TARGET=x86-unix
  prints i386 xtc acd -descr - <<<'echo $ARCH'
  fails 'xtc install x86-unix' xtc acd -descr - <<<'echo $XTC_CC'
}

test_description_sees_the_target() {
  need_packs sparc-unix
  export XTC_TARGET=sparc-unix
  prints 'sparc-unix sparc-linux-gnu -m32' \
    xtc acd -descr - <<<'echo $XTC_TARGET $XTC_TRIPLE ($XTC_FLAGS - --sysroot=$XTC_SYSROOT)'
  contains "$(xtc acd -descr - <<<'$XTC_CXX -dumpmachine')" sparc
}

test_gcc_passes_make_a_program_that_runs() { # each: sparc x86 x86_64 hppa
  need_packs "$1-unix"
  export XTC_TARGET=$1-unix
  cat >main.c <<'END'
#include <math.h>
#include <stdio.h>
long long third(long long n);
int main(int argc, char **argv) {
  printf("%s %lld %g %Lg\n", WORD, third(9000000000LL), sqrt(argc + 3), argc / 4.0L);
}
END
  echo 'long long third(long long n) { return n / 3; }' >third.c
  prints $'cc1\nas' sed 's/.*-//' <(xtc acd -descr gcc-passes -v1 -O2 -c third.c -o part.o)
  prints $'cc1\nas\nld' sed 's/.*-//' \
    <(xtc acd -descr gcc-passes -v1 '-DWORD="passes"' main.c part.o -lm -o program)
  prints 'passes 3000000000 2 0.25' xtc run ./program
  no_temporaries
}

write_6502_program() {
  mkdir include
  echo '#define FACTOR 3' >include/factor.h
  printf '#include "include/factor.h"\nint scale(int n) { return n * FACTOR; }\n' >scale.c
  cat >main.c <<'END'
#include <stdio.h>
int scale(int n);
int main(int argc, char **argv) {
  printf("%s %d %d\n", argv[argc - 1], scale(5), (int)sizeof(int));
  return 0;
}
END
}

test_cc65_pack_compiles_links_and_runs() {
  need_packs 6502-unix
  write_6502_program
  xtc cc --target=6502-unix -O2 -Wall -MD -c scale.c
  contains "$(cat scale.d)" include/factor.h
  xtc cc --target=6502-unix -MMD -c main.c -o include/first.o
  contains "$(cat include/first.d)" $'include/first.o:\tmain.c'
  xtc cc --target=6502-unix main.c scale.o -lm -o program
  prints 'word 15 2' xtc run ./program word
  contains "$(xtc cc --target=6502-unix -E scale.c)" 'n * 3'
  xtc cc --target=6502-unix -S scale.c -o code.s
  contains "$(cat code.s)" _scale

  xtc tool --target 6502-unix ar65 r libscale.a scale.o
  xtc cc --target=6502-unix main.c -L. -lscale -o second
  prints 'x 15 2' xtc run ./second x
  no_temporaries
}

test_cc65_pack_refuses_what_it_cannot_do() {
  need_packs 6502-unix
  export XTC_TARGET=6502-unix
  write_hello
  fails 'cc65 has nothing like -shared' xtc cc -shared hello.c
  echo 'int f(void) { return missing; }' >bad.c
  fails 'bad.c(1)' xtc cc -c bad.c
  absent bad.o a.out
}

test_cc65_pack_serves_retarget_and_make() {
  write_6502_program
  xtc retarget --cpu 6502 --os unix >/dev/null
  echo 'Group is main.c scale.c' >sources.cm
  xtc make -o program
  prints 'a 15 2' xtc run ./program a
  prints '' xtc make -o program
  echo '#define FACTOR 4' >include/factor.h
  prints $'[compiling scale.c]\n[linking program]' xtc make -o program
  prints 'a 20 2' xtc run ./program a
}
