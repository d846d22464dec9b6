# shellcheck shell=bash
# CM's tools, and the functions of `xtc cm`.

# shellcheck source=tests/e2e/support/make.sh
source "$E2E/support/make.sh"

# A calculator that adds the numbers on stdin, from a grammar and a lexer.
calculator() {
  put parser.y '%{' '#include <stdio.h>' 'int yylex(void); void yyerror(const char *s) { puts(s); }' '%}' \
    '%token NUMBER' '%%' 'all: sum { printf("%d\n", $1); };' 'sum: NUMBER | sum NUMBER { $$ = $1 + $2; };'
  put lexer.l '%option noyywrap' '%{' '#include "parser.tab.h"' '%}' '%%' \
    '[0-9]+ { yylval = atoi(yytext); return NUMBER; }' '.|\n ;'
  put main.c 'int yyparse(void);' 'int main(void) { return yyparse(); }'
}

check_in() { ci -q -t-none -mnone "$@"; }

test_bison_and_flex() {
  calculator
  put sources.cm 'Group is lexer.l parser.y main.c'
  does "generating parser.tab.c, generating lexer.yy.c, compiling parser.tab.c, compiling lexer.yy.c, compiling main.c, linking calc" -o calc
  prints 7 ./calc <<<'3 4'
  touch parser.y
  does "" -o calc
  sed -i 's/$1 + $2/$1 * $2/' parser.y
  does "generating parser.tab.c, compiling parser.tab.c, linking calc" -o calc
  prints 12 ./calc <<<'3 4'
  echo '%nonsense' >parser.y
  fails "generating parser.tab.c failed" xtc make -o calc
}

test_rcs_feeds_bison_and_never_overwrites_work() {
  calculator
  mkdir RCS
  check_in parser.y
  put sources.cm 'Group is main.c lexer.l RCS/parser.y,v'
  xtc make -o calc
  prints 7 ./calc <<<'3 4'
  contains "$(xtc cm strings)" "parser.tab.c (made by bison from parser.y, rcs from RCS/parser.y,v)"

  mkdir elsewhere
  (cd elsewhere && co -q -l ../RCS/parser.y,v && sed -i 's/$1 + $2/$1 * $2/' parser.y && check_in parser.y ../RCS/parser.y,v)
  because "parser.y: RCS/parser.y,v changed" -o calc
  prints 12 ./calc <<<'3 4'

  sed -i 's/$1 \* $2/$1 - $2/' parser.y
  xtc make -o calc
  prints -1 ./calc <<<'3 4'
  xtc cm clean
  grep -qF '$1 - $2' parser.y
}

test_noweb_gives_its_root_chunks() {
  put program.nw 'Prose.' '<<main.c>>=' '#include "n.h"' 'int m(void);' 'int main(void) { <<the body>> }' '@ More.' \
    '<<the body>>=' 'return N + m();' '@' '<<n.h>>=' '#define N 4' '@'
  put m.nw '<<*>>=' 'int m(void) { return 1; }' '@'
  check_in program.nw
  put sources.cm 'Group is program.nw,v m.nw'
  xtc make -o app
  exits 5 ./app
  does "" -o app
  sed -i '1i New prose.' m.nw
  does "generating m.c" -o app
  put sources.cm 'Group is main.c@program.nw n.h@program.nw m.nw'
  xtc make -o app
  exits 5 ./app
}

test_users_add_tool_classes() {
  put gen.sh 'echo "int $(basename "$1" .num) = $(cat "$1");"'
  put sub/seven.num 7
  put 'sub/my one' 'int one = 1;'
  put sub/sources.cm 'Group is seven.num "my one" : Copy'
  put xtc.toml '[make.tools.number]' 'suffixes = [".num"]' 'targets = ["{stem}.c"]' \
    'command = ["sh", "{project}/gen.sh", "{source}"]' 'stdout = true' \
    '[make.tools.copy]' 'targets = [{ name = "{source}.txt", class = "C" }]' 'validator = "exists"' \
    'command = "cat {source} >{target}"'
  main_prints 'seven + one' 'extern int seven, one;'
  put sources.cm 'Group is main.c sub/sources.cm'
  xtc make -o app
  prints 8 ./app
  put 'sub/my one' 'int one = 2;'
  does "" -o app
  sed -i 's/;"/ * 2;"/' gen.sh
  does "generating sub/seven.c, compiling sub/seven.c, linking app" -o app
  prints 15 ./app
  put gen.sh 'exit 3'
  fails "generating sub/seven.c failed: its command exited with status 3" xtc make -o app
  put sources.cm 'Group is main.c : Nmber'
  fails 'sources.cm:1:10: unknown member class `nmber`' xtc make
}

test_a_cascade_that_never_ends_is_refused() {
  put xtc.toml '[make.tools.loop]' 'suffixes = [".x"]' 'targets = ["{source}.x"]' 'command = ["true"]'
  put sources.cm 'Group is a.x'
  fails "sources.cm:1:10: the tools never come to an end" xtc make
}

test_lists_sources_with_dependencies_first() {
  two_libraries
  put one/spare.c 'int spare;'
  echo spare.c >>one/sources.cm
  prints $'one/helper.c\none/one.c\ntwo/helper.c\ntwo/two.c\nmain.c' xtc cm names
  equal "$(xtc cm binfiles | head -1)" "one/$HOST_BINFILES/helper.c.bin"
  prints $'one/helper.c\none/one.c\none/spare.c' xtc cm strings one/sources.cm
  absent a.out
  CM_SHOW_EXPORTS=true prints $'sources.cm exports:\n  symbol main' xtc cm recompile
}

test_draws_the_graph() {
  two_libraries
  put one/one.h 'int one(void);'
  put data.s .data
  sed -i '1i #include "one/one.h"' main.c
  echo 'data.s one/one.h' >>sources.cm
  OUTPUT=$(xtc cm dot)
  contains "$OUTPUT" '"main.c" [shape=box]'
  contains "$OUTPUT" '"one/one.h" [shape=ellipse]'
  contains "$OUTPUT" '"data.s" [shape=diamond]'
  contains "$OUTPUT" '"one/one.c" -> "one/helper.c" [style=solid]'
  contains "$OUTPUT" '"main.c" -> "one/one.c" [style=dashed]'
  contains "$OUTPUT" '"main.c" -> "symbol printf" [style=dotted]'
  xtc cm dot -o graph.svg
  grep -q '<svg' graph.svg
}

test_a_stable_library_needs_only_its_stablefile_and_binfiles() {
  two_libraries
  (cd one && xtc cm stabilize)
  rm one/*.c one/sources.cm one/CM/*/*.state
  CFLAGS=-O2 does "compiling main.c, compiling two/two.c, compiling two/helper.c, linking app" -o app
  prints 12 ./app
  xtc cm clean
  xtc make -o app
  prints 12 ./app
  fails "is all that describes it" xtc cm destabilize one/sources.cm
}

test_stabilizes_recursively_and_destabilizes() {
  two_libraries
  fails "sources.cm:1:17: one/sources.cm is not stable" xtc cm stabilize
  xtc cm stabilize --recursive
  sed -i s/1/5/ one/helper.c
  does "linking app" -o app
  prints 12 ./app
  xtc cm destabilize one/sources.cm
  does "compiling one/helper.c, linking app" -o app
  prints 52 ./app
  rm "two/$HOST_BINFILES/two.c.bin"
  exits 0 xtc make -o app
  contains "$OUTPUT" "two/$HOST_BINFILES/sources.cm.stable is not used"
  xtc cm destabilize -r
  equal "$(find . -name '*.stable')" ""
}

test_clean_removes_what_can_be_made_again() {
  calculator
  put sub/sources.cm 'Group is ../lexer.l ../parser.y sub.c'
  put sub/sub.c 'int sub;'
  put sources.cm 'Group is main.c sub/sources.cm'
  find . -type f | sort >"$SCRATCH/before"
  xtc make -o calc
  xtc cm clean
  equal "$(find . -type f | sort | comm -3 - "$SCRATCH/before")" $'./calc\n./compile_commands.json'
  absent CM sub/CM
  xtc make -o calc
}
