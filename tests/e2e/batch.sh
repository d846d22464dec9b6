# shellcheck shell=bash

bin=bin.x86_64-unix

# A program in the shape of a compiler. main needs parse and emit, parse and check need each other,
# and nothing needs unused. As a compiler, it turns a file that holds a number into x86 assembly
# for a program that exits with it.
write_small_compiler() {
  mkdir boot front
  cat >xtc.toml <<'END'
[batch]
compiler = "small"
core = ["core.c"]
command = ["{compiler}", "{input}", "{output}"]
suffixes = [".num"]
emits = "assembly"
output_link_flags = ["-Wl,-z,noexecstack"]
cpus = { x86_64 = [], i386 = ["-DBONUS=1"] }
END
  echo 'int core(void) { return 0; }' >boot/core.c
  echo 'Group is zeta.c alpha.c' >boot/all-files.cm
  echo 'int alpha(void); int zeta(void) { return alpha(); }' >boot/zeta.c
  echo 'int alpha(void) { return 0; }' >boot/alpha.c
  echo 'Group is pervasive.c' >boot/pervasives.cm
  echo 'int pervasive(void) { return 0; }' >boot/pervasive.c
  echo 'Group is main.c front/sources.cm unused.c emit.c' >all-files.cm
  echo 'Group is parse.c check.c' >front/sources.cm
  echo 'int unused(void) { return 0; }' >unused.c
  printf '#ifndef BONUS\n#define BONUS 0\n#endif\n' >bonus.h
  cat >main.c <<'END'
#include <stdio.h>
int parse(FILE *in);
void emit(FILE *out, int n);
int main(int argc, char **argv) {
  if (argc < 3) return puts("small") < 0;
  emit(fopen(argv[2], "w"), parse(fopen(argv[1], "r")));
  return 0;
}
END
  cat >front/parse.c <<'END'
#include <stdio.h>
int check(FILE *in, int n);
int parse(FILE *in) { int n = 0; return fscanf(in, "%d", &n) == 1 ? check(in, n) : 0; }
END
  cat >front/check.c <<'END'
#include <stdio.h>
int parse(FILE *in), zeta(void);
int check(FILE *in, int n) { return n + parse(in) + zeta(); }
END
  cat >emit.c <<'END'
#include <stdio.h>
#include "bonus.h"
void emit(FILE *out, int n) { fprintf(out, ".globl main\nmain: movl $%d, %%eax\nret\n", n + BONUS); }
END
}

lines() {
  printf '%s\n' "$@"
}

test_phases_run_in_order_and_the_lists_follow_the_root() {
  write_small_compiler
  equal "$(xtc batch -j1 | sed -n '1,4s/.* \(.*\)]/\1/p')" \
    "$(lines boot/core.c boot/zeta.c boot/alpha.c boot/pervasive.c)"
  prints "$(lines core.c.bin zeta.c.bin alpha.c.bin pervasive.c.bin)" cat $bin/BOOTLIST
  prints "$(lines boot/{core,zeta,alpha,pervasive}.c)" cat $bin/BOOTSRC
  prints "$(lines {parse,check,emit,main}.c.bin)" cat $bin/BINLIST
  prints "$(lines front/parse.c front/check.c emit.c main.c)" cat $bin/SRCLIST
  prints "$(lines for-x86/{parse,check,emit,main}.c.bin)" cat $bin/BINLIST.x86
  cmp $bin/BINLIST $bin/BINLIST.x86_64
  test -f $bin/unused.c.bin
  prints small $bin/small
}

test_only_what_changed_is_done_again() {
  write_small_compiler
  xtc batch >/dev/null
  cp -a $bin before
  prints '' xtc batch
  echo '/* a comment */' >>bonus.h
  prints '' xtc batch
  [[ ! $bin/BINLIST -nt before/BINLIST ]] || fail "an unchanged list was written again"
  sed -i 's/BONUS 0/BONUS 2/' bonus.h
  equal "$(xtc batch | sort)" \
    "$(lines '[compiling emit.c]' '[compiling emit.c]' "[linking $bin/small]")"

  sed -i 's/, i386 = .*]//' xtc.toml
  (cd front && xtc batch)
  absent $bin/BINLIST.x86
}

test_dry_run_prints_the_plan_and_writes_nothing() {
  write_small_compiler
  local before
  before=$(find . | sort)
  exits 0 xtc batch -n
  contains "$OUTPUT" "boot/zeta.c -> $bin/zeta.c.bin"$'\n'"  boot/alpha.c -> "
  contains "$OUTPUT" '[compiling front/parse.c]'
  equal "$(find . | sort)" "$before"
  xtc batch >/dev/null
  exits 0 xtc batch -n
  contains "$OUTPUT" $'BINLIST:\n  parse.c.bin\n  check.c.bin'
  lacks "$OUTPUT" '[compiling'
}

test_a_failed_build_leaves_the_lists_alone() {
  write_small_compiler
  cp main.c good.c
  echo 'int nowhere(void), unused(void); int f(void) { return nowhere() + unused(); }' >>main.c
  fails nowhere xtc batch
  absent $bin/BINLIST $bin/BOOTLIST
  cp main.c bad.c
  cp good.c main.c
  xtc batch >/dev/null
  cp bad.c main.c
  fails nowhere xtc batch
  prints "$(lines {parse,check,emit,main}.c.bin)" cat $bin/BINLIST
}

test_faults_in_the_project_are_named() {
  fails 'there is no all-files.cm' xtc batch
  absent $bin
  write_small_compiler
  echo 'Group is parse.c check.c alpha.c' >front/sources.cm
  echo 'int other;' >front/alpha.c
  fails 'boot/alpha.c and front/alpha.c' xtc batch
  echo 'Group is emit.c' >all-files.cm
  fails 'defines `main`' xtc batch
  sed -i 's/{input}/{inptu}/' xtc.toml
  fails 'xtc.toml:4:11: unknown variable {inptu}' xtc batch
}

test_a_compiler_needs_no_boot_folder_and_no_settings() {
  write_hello
  echo 'Group is hello.c' >all-files.cm
  xtc batch >/dev/null
  prints hello $bin/compiler
  prints '' cat $bin/BOOTLIST
  fails 'does not say how compiler is called' xtc bootstrap
}

test_a_pack_that_acd_drives_can_build_a_batch() {
  need_packs 6502-unix
  write_small_compiler
  sed -i '/^cpus\|^output_link/d' xtc.toml
  xtc batch --target 6502-unix >/dev/null 2>&1
  prints small xtc run bin.6502-unix/small
  prints "$(lines {parse,check,main,unused,emit}.c.bin)" cat bin.6502-unix/BINLIST
  prints '' xtc batch --target 6502-unix
}

test_retarget_needs_only_the_listed_binfiles() {
  mkdir 'a "b" $c'
  cd 'a "b" $c' || return
  write_small_compiler
  xtc batch >/dev/null
  rm -r ./*.c boot front $bin/{CM,small,main.c.bin,core.c.bin}
  sed -i 's/$/\r/' $bin/BINLIST.x86
  lacks "$(xtc retarget --bindir $bin --cpu x86 --os unix)" compiling
  rm -r $bin
  mv "$PWD" ../moved
  cd ../moved || return

  echo 20 21 >sum.num
  xtc cc sum.num -o sum
  exits 42 xtc run ./sum
  contains "$(file sum)" 386,
  xtc cc -S sum.num
  contains "$(cat sum.s)" 'movl $42'

  rm -r .xtc
  fails 'xtc retarget --bindir' xtc cc -c sum.num
  xtc retarget --cpu x86 --os unix >/dev/null
  lacks "$(cat xtc.toml)" .xtc
  no_temporaries
}

test_a_failed_retarget_names_the_cause_and_keeps_the_target() {
  need_packs x86-unix sparc-unix
  write_small_compiler
  xtc batch >/dev/null
  xtc retarget --cpu sparc --os unix >/dev/null
  cat xtc.toml xtc.lock >before
  local binfile=$bin/for-x86/emit.c.bin retarget=(xtc retarget --bindir "$bin" --os unix --cpu)

  fails "there is no $bin/BINLIST.hppa" "${retarget[@]}" hppa
  xtc cc -c emit.c -o $binfile
  fails "$binfile is for sparc" "${retarget[@]}" x86
  echo text >$binfile
  fails "$binfile is no object file" "${retarget[@]}" x86
  cp $bin/unused.c.bin $binfile
  fails 'cannot link small' "${retarget[@]}" x86
  rm $binfile
  fails "$binfile is missing" "${retarget[@]}" x86
  cat xtc.toml xtc.lock | cmp - before
  absent .xtc
}

# tcc

# follow HEADING...: runs the commands in those sections of the manual's page.
follow() {
  local heading commands
  for heading; do
    commands=$(sed -n "/^## $heading\$/,/^## /p" "$REPO/docs/bootstrapping.md" |
      sed -n '/^```sh$/,/^```$/{/^```/!p}')
    [[ -n $commands ]] || fail "no commands under $heading"
    XTC_SOURCE=$REPO bash -euo pipefail -c "$commands"
  done
}

enter_tcc() {
  debian_source tcc tcc
  cd tcc || return
  follow 'Set up' >/dev/null
}

test_tcc_walkthrough() {
  enter_tcc
  exits 0 follow 'Reach a fixed point'
  contains "$OUTPUT" 'fixed point at stage 3'
  cmp bootstrap.x86_64-unix/stage{2,3}/tcc
  exits 1 cmp bootstrap.x86_64-unix/stage{1,2}/tcc
  prints 'fixed point at stage 3: bootstrap.x86_64-unix/stage3/tcc' xtc bootstrap

  exits 0 follow 'Build it, with its cross compilers'
  contains "$OUTPUT" '(x86_64 Linux)'
  prints "$(lines libtcc1.c.bin va_list.c.bin alloca86_64.S.bin)" cat $bin/BOOTLIST
  contains "$(cat $bin/BINLIST.arm64)" for-arm64/arm64-gen.c.bin
  equal "$(tail -1 $bin/SRCLIST)" tcc.c

  exits 0 follow Retarget
  contains "$OUTPUT" '(i386 Linux)'
  contains "$OUTPUT" 'tcc 927'
  # The x86 tcc compiles its own source to the bytes that the cross compiler made of it.
  lacks "$(strings bin.x86-unix/tccpp.c.bin)" GCC:
  local root
  root=$(XTC_TARGET=x86-unix xtc acd -descr - <<<'echo $XTC_ROOT')
  xtc run bin.x86-unix/tcc -nostdinc -DONE_SOURCE=0 -DTCC_TARGET_I386 -Iinclude \
    "-I$root/usr/i686-linux-gnu/include" -c tccpp.c -o again.o
  cmp again.o bin.x86-unix/tccpp.c.bin
}

test_a_compiler_that_lists_no_headers_still_sees_them_change() {
  # A compiler that leaves the work to gcc, and stops at assembly.
  cat >xtc.toml <<'END'
[batch]
command = ["{compiler}", "{flags}", "{input}", "-o", "{output}"]
emits = "assembly"
END
  echo 'Group is main.c' >all-files.cm
  echo '#define STOP "-S"' >stop.h
  cat >main.c <<'END'
#include <unistd.h>
#include "stop.h"
int main(int argc, char **argv) {
  char *words[99] = {"xtc", "cc", STOP};
  int first = 0;
  while (words[first]) ++first;
  while (--argc > 0) words[argc + first - 1] = argv[argc];
  return execvp(words[0], words);
}
END
  contains "$(xtc bootstrap)" 'fixed point at stage 2'
  lacks "$(xtc bootstrap)" compiling
  echo '#define STOP "-S", "-DCHANGED"' >stop.h
  equal "$(xtc bootstrap | grep -c 'compiling main.c')" 2
  contains "$(strings bootstrap.*/stage2/compiler)" -DCHANGED
}

# A compiler that leaves all the work to the program DRIVER, in the source FILE.
write_delegating_compiler() {
  echo "Group is $2" >all-files.cm
  printf '%s\n' '#include <unistd.h>' "${@:3}" "char driver[] = \"$1\";" \
    'int main(int argc, char **argv) { argv[0] = driver; return execvp(driver, argv); }' >"$2"
  printf '%s\n' '[batch]' \
    'command = ["{compiler}", "-I{source}/include", "-c", "{input}", "-o", "{output}"]' >xtc.toml
}

test_a_compiler_in_cxx_must_take_its_own_sources() {
  write_delegating_compiler g++ main.cc '#include <cstddef>'
  fails 'compiles none of its own sources' xtc bootstrap
  echo 'suffixes = [".cc"]' >>xtc.toml
  exits 0 xtc bootstrap
  contains "$OUTPUT" 'fixed point'
}

test_the_source_folder_has_one_name_in_every_stage() {
  write_delegating_compiler gcc main.c '#include <where.h>'
  printf '[make]\ncflags = ["-Iinclude"]\n' >>xtc.toml
  mkdir include
  echo 'const char *where = __FILE__;' >include/where.h
  exits 0 xtc bootstrap
  contains "$OUTPUT" 'fixed point at stage 3'
}

test_the_help_for_missing_binfiles_leads_out() {
  need_packs x86-unix
  write_small_compiler
  sed -i '1i target = "x86-unix"\ncompiler = ".xtc/gone"' xtc.toml
  fails '`xtc batch --target x86_64-unix`' xtc retarget --bindir $bin --cpu x86 --os unix
  xtc batch --target x86_64-unix
  xtc retarget --bindir $bin --cpu x86 --os unix
}

test_a_drifting_compiler_has_no_fixed_point() {
  enter_tcc
  # Each generation tells the next its number, plus one.
  cat >>tcc.c <<'END'
int generation = GENERATION;
END
  sed -i '1i #ifndef GENERATION\n#define GENERATION 0\n#endif\nextern int generation;' tcc.c
  sed -i 's/^ *opt = tcc_parse_args.*/{ char n[9]; sprintf(n, "%d", generation + 1); \
    tcc_define_symbol(s, "GENERATION", n); }\n&/' tcc.c
  fails 'no fixed point: stage 4 still differs from stage 3 in 1 unit' xtc bootstrap
  contains "$OUTPUT" 'tcc.c differs, first in section .data'
}

test_a_foreign_bootstrap_resumes_after_a_kill() {
  need_packs x86-unix
  enter_tcc
  setsid xtc bootstrap --target x86-unix -j1 >first &
  eventually test -e bootstrap.x86-unix/stage2/tccpp.c.bin.state
  kill -KILL -- "-$!"
  wait $! 2>/dev/null || true
  lacks "$(cat first)" 'fixed point'
  exits 0 xtc bootstrap --target x86-unix
  contains "$OUTPUT" 'fixed point at stage 3'
  lacks "$OUTPUT" stage1
  equal "$(grep -c 'compiling tccgen.c' <<<"$OUTPUT")" 1
  contains "$(xtc run bootstrap.x86-unix/stage3/tcc -v)" i386
}

wide_tcc_retargets_to_arm64_and_riscv64() {
  enter_tcc
  xtc batch >/dev/null
  exits 0 follow 'Other CPUs'
  contains "$OUTPUT" '(AArch64 Linux)'
  contains "$OUTPUT" '(riscv64 Linux)'
  lacks "$(strings bin.{arm64,riscv64}-unix/tccpp.c.bin)" GCC:
}

wide_tcc_bootstraps_under_the_emulator() { # each: arm64 riscv64
  need_packs "$1-unix"
  enter_tcc
  contains "$(xtc bootstrap --target "$1-unix")" 'fixed point at stage 3'
}

wide_tcc_becomes_one_universal_executable() {
  enter_tcc
  exits 0 follow 'One executable for several CPUs'
  contains "$OUTPUT" '(x86_64 Linux)'
  contains "$OUTPUT" '(AArch64 Linux)'
  contains "$(xtc run -arch x86 bin.universal-unix/tcc -v)" '(i386 Linux)'
}

test_several_architectures_are_merged() {
  need_packs x86-unix sparc-unix
  write_small_compiler
  sed -i '/^cpus/d' xtc.toml
  xtc batch -arch x86 -arch sparc >/dev/null
  prints small xtc run -arch sparc bin.universal-unix/small
  prints small xtc run -arch x86 bin.universal-unix/small
  cmp bin.{x86,sparc}-unix/BINLIST
  prints '' xtc batch -arch x86 -arch sparc
}
