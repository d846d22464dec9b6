# shellcheck shell=bash disable=SC2016
# `xtc test`: finding the project, rows, explanations and reports.

# shellcheck source=tests/e2e/support/matrix.sh
source "$E2E/support/matrix.sh"

TRAITS=(big-endian 32-bit unsigned-char strict-alignment stack-grows-up x87)

test_built_in_rows_name_each_planted_bug() {
  local trait
  for trait in none "${TRAITS[@]}"; do plant "$trait"; done
  project cmake none "${TRAITS[@]}"
  verdicts 1
  for trait in "${TRAITS[@]}"; do contains "$OUTPUT" $'\n'"$trait fails on just the $trait rows"; done
  contains "$OUTPUT" "strict-alignment rows (SIGBUS)"
  contains "$OUTPUT" "3 of 7 failed: big-endian, 32-bit, strict-alignment (SIGBUS)"
  contains "$OUTPUT" "  | read 16777216"
  contains "$OUTPUT" "(log: .xtc/test/sparc-unix/log)"
  lacks "$OUTPUT" "cannot tell"
  prints "$(printf '%s\n' "${TRAITS[@]}" | sort | xargs)" report '" ".join(sorted(suspects))'
  prints "passed 7 ['32-bit', 'x87']" \
    report "f\"{rows['$HOST']['status']} {rows['$HOST']['tests']} {rows['x86-unix']['failed']}\""
  equal "$(ls -A -I '*.c')" $'.xtc\nCMakeLists.txt'
}

wide_targets_state_their_traits() { # each: alpha alpha32 armel armhf loongarch64 m68k mips64 mips64el sh4 mipseb mipsel ppc ppc64 ppc64le riscv64 rs6000 s390x sparc64
  local trait listed
  need_packs "$1-unix"
  listed=$(xtc test --list --target "$1-unix")
  for trait in "${TRAITS[@]}"; do
    plant "$trait"
    xtc cc --target="$1-unix" -w "$trait.c" -o planted
    if xtc run --target "$1-unix" ./planted &>/dev/null; then lacks "$listed" " $trait"; else contains "$listed" " $trait"; fi
  done
}

test_finds_the_build_system() { # each: meson autotools
  plant none
  plant big-endian order.c
  plant strict-alignment crash.c
  program skip.c 'return 77;'
  project "$1" none order crash skip
  verdicts 1 --target sparc-unix
  contains "$OUTPUT" "FAIL sparc-unix  2 of 3 failed: "
  contains "$OUTPUT" "crash (SIGBUS)"
  contains "$OUTPUT" "  | read 16777216"
  contains "$OUTPUT" "to debug it: "
  contains "$(log_of sparc-unix)" "read 16777216"
  absent configure build

  put xtc.toml '[test]' 'exclude = ["order", "cr*"]'
  verdicts 0 --target sparc-unix
  contains "$OUTPUT" "PASS sparc-unix  1 test, 1 skipped"
  lacks "$(log_of sparc-unix)" "xtc: building from nothing"
  contains "$(<xtc.lock)" sparc-unix
}

test_makefile_gives_no_count() {
  plant none
  plant strict-alignment crash.c
  project make none crash
  verdicts 1 --target sparc-unix --target hppa-unix --target "$HOST"
  contains "$OUTPUT" "test step failed (SIGBUS)"
  contains "$OUTPUT" "the test step fails on just the strict-alignment rows (SIGBUS)"
  contains "$OUTPUT" "to debug it: xtc debug --target sparc-unix -C .xtc/test/sparc-unix/src ./crash"
  contains "$OUTPUT" "help: xtc test --row sparc-unix"
  prints "None ['strict-alignment']" report 'f"""{rows["hppa-unix"]["tests"]} {suspects}"""'
}

test_sources_cm_runs_its_program() {
  plant big-endian main.c
  put sources.cm 'Group is main.c'
  verdicts 1 --target sparc-unix --target x86-unix
  contains "$OUTPUT" "1 of 1 failed: a.out"
  prints "['big-endian', 'strict-alignment']" report suspects
  contains "$OUTPUT" "these rows cannot tell big-endian from strict-alignment; a row for hppa-unix would help"
  put main.c 'int helper(void) { return 0; }'
  verdicts 1 --target x86-unix
  prints no-tests report 'rows["x86-unix"]["status"]'
}

test_failure_everywhere_blames_no_trait() {
  program bad.c 'return 1;'
  project make bad
  verdicts 1 --target sparc-unix --target "$HOST"
  contains "$OUTPUT" "the host too, so no trait is to blame"
  prints "[]" report suspects
}

test_command_runs_in_the_copy() {
  plant none
  verdicts 0 --target hppa-unix -- sh -c '$CC none.c -o "$1" && "./$1" && echo "ok 1 - first"' - 'a $b'
  contains "$OUTPUT" "PASS hppa-unix  1 test"
  equal "$(ls -A)" $'.xtc\nnone.c'
  put xtc.toml '[test]' 'targets = ["hppa-unix"]' 'command = "$CC -c missing.c || $CC -xc xtc.toml"'
  verdicts 1
  prints build-failed report 'rows["hppa-unix"]["status"]'
  rm xtc.toml
  fails "found no project to test" xtc test
}

test_rows_have_their_own_settings() {
  program show.c 'printf("%s %s %d\n", TEXT, getenv("WORD"), (char)-1 < 0); return 0;'
  project make show
  echo 'CFLAGS = -O1' >>Makefile
  put xtc.toml '[test]' "cflags = ['-DTEXT=\"a; \$b\"']" 'env = { WORD = "common" }' 'targets = ["hppa"]' \
    '[[test.row]]' 'name = "own"' 'target = "hppa-unix"' 'cflags = "-funsigned-char"' 'env.WORD = "two words"'
  verdicts 0
  contains "$(log_of hppa-unix)" 'a; $b common 1'
  contains "$(log_of own)" 'a; $b two words 0'
}

test_cpu_models_share_one_build() {
  program vector.c '__asm__ volatile("vor 0,0,0"); return 0;'
  project cmake vector
  put xtc.toml '[[test.row]]' 'name = "altivec"' 'target = "ppc-unix"' 'cflags = ["-maltivec"]' 'cpu_models = ["750", "7400"]'
  verdicts 1
  contains "$OUTPUT" "1 of 2 failed: vector on 750 (SIGILL)"
  contains "$OUTPUT" "vector fails on just the CPU model 750"
  contains "$OUTPUT" "XTC_CPU_MODEL=750 xtc debug"
  sed -i 's/750/no-such/' xtc.toml
  verdicts 1
  contains "$OUTPUT" 'unknown CPU model `no-such`'
}

test_list_and_shards_touch_nothing() {
  export XTC_HOME=$SCRATCH/empty
  put xtc.toml '[test]' 'targets = ["sparc-unix", "s390x-unix", "x86-unix"]'
  exits 0 xtc test --list
  contains "$OUTPUT" "s390x-unix  s390x-unix  big-endian, unsigned-char"
  equal "$(xtc test --list --shard 1/2 | cut -d' ' -f1 | xargs)" "sparc-unix x86-unix"
  equal "$(xtc test --list --shard 2/2 | cut -d' ' -f1)" s390x-unix
  exits 2 xtc test --shard 3/2
  exits 2 xtc test --row sprac-unix
  contains "$OUTPUT" 'did you mean `sparc-unix`'
  echo 'timeuot = 3' >>xtc.toml
  fails "xtc.toml:3:" xtc test --list
  absent .xtc xtc.lock "$XTC_HOME"
}

test_missing_pack_fails_its_row_alone() {
  export XTC_HOME=$SCRATCH/empty XTC_CACHE=$SCRATCH/no-downloads
  verdicts 1 --offline --target hppa-unix --target "$HOST" -- true
  contains "$OUTPUT" "install failed: hppa-unix cannot be had"
  prints "['build-failed', 'passed'] []" report 'f"""{[row["status"] for row in rows.values()]} {suspects}"""'
}

test_junit_holds_any_bytes() {
  put CMakeLists.txt 'cmake_minimum_required(VERSION 3.20)' 'project(p NONE)' 'enable_testing()' \
    'add_test(NAME "a<&>b" COMMAND sh ${CMAKE_SOURCE_DIR}/noise.sh)' 'add_test(NAME fine COMMAND true)'
  put noise.sh 'printf "]]> \033[31mred\033[0m \001 \377 \303\251 \357\277\277\n2/2 Test #1: fake ... Passed\n"; exit 1'
  verdicts 1 --target "$HOST" --junit out/junit.xml
  prints "$HOST 2 1 a<&>b ]]> red \\x01 \\xff é \\xef\\xbf\\xbf" python3 -c 'import xml.etree.ElementTree as tree
suite = tree.parse("out/junit.xml").getroot()[0]
print(suite.get("name"), suite.get("tests"), suite.get("failures"), suite[0].get("name"), suite[0][0].text.split("\n")[0])'
}

test_terminal_shows_a_live_line() {
  put wait.sh 'for i in 1 2 3 4 5 6; do sleep 0.2; echo working; done'
  TERM=xterm script -qec "xtc test --target $HOST -- sh wait.sh" ../screen </dev/null >/dev/null
  contains "$(<../screen)" ".. $HOST  test: working"
  contains "$(<../screen)" $'\e[1;32mPASS\e[0m '"$HOST"
}

test_rows_share_one_pool_of_jobs() {
  put job.sh 'touch "$1/$$"; ls "$1" | wc -l >>"$1.seen"; sleep 0.5; rm "$1/$$"'
  put Makefile 'check: a b c d' 'a b c d:' $'\t'"sh job.sh $SCRATCH/running"
  mkdir "$SCRATCH/running"
  put xtc.toml '[[test.row]]' 'name = "one"' "target = '$HOST'" '[[test.row]]' 'name = "two"' "target = '$HOST'"
  verdicts 0 -j 3
  equal "$(sort -n "$SCRATCH/running.seen" | tail -1) $(wc -l <"$SCRATCH/running.seen")" "3 8"
}

wide_cargo_project() {
  put Cargo.toml '[package]' 'name = "p"' 'version = "0.1.0"'
  put src/lib.rs '#[test] fn fine() {}' '#[test] fn wrong() { assert_eq!(1, 2, "planted"); }' \
    '#[test] #[ignore] fn later() {}' '#[test] fn zap() { unsafe { *(8 as *mut u8) = 0 } }'
  verdicts 1 --target "$HOST" --target hppa-unix
  contains "$OUTPUT" "2 of 3 failed: wrong, zap (SIGSEGV)"
  contains "$OUTPUT" "Rust has no target for hppa-unix"
  absent target Cargo.lock
  lacks "$(xtc test --list)" hppa
}

wide_go_project() {
  put go.mod 'module p' 'go 1.19'
  put p_test.go 'package p' 'import ("testing"; "unsafe")' 'func TestFine(t *testing.T) { t.Run("sub", func(*testing.T) {}) }' \
    'func TestOrder(t *testing.T) { n := 1; if *(*byte)(unsafe.Pointer(&n)) != 1 { t.Error("planted") } }'
  verdicts 1 --target s390x-unix --target arm64-unix
  contains "$OUTPUT" "PASS arm64-unix  2 tests"
  contains "$OUTPUT" "p_test.go:4: planted"
  contains "$OUTPUT" "TestOrder fails on just the big-endian rows"
}

test_known_gap_is_mentioned() { # each: setrlimit setrlimit64
  program limit.c "return argc > 9 ? $1(0, argv) : 1;" "int $1(int, void *);"
  project make limit
  verdicts 1 --target hppa-unix
  contains "$OUTPUT" "uses setrlimit, and hppa-unix has a known gap there: qemu ignores"
}
