# shellcheck shell=bash
# `xtc make FILE.amc`.

# shellcheck source=tests/e2e/support/descriptions.sh
source "$E2E/support/descriptions.sh"
unset AMCSHELL AMCSHELLARG

shop_output=$'M002: welcome to the shop\n1 apple left\nM001: there are not that many'

enter_example() {
  cp -r "$REPO/docs/examples/amc" "${1:-shop}"
  cd "${1:-shop}" || exit
}

# project TYPE-BODY [STATEMENT...]: modules of type t in src/, with the root `main`.
project() {
  mkdir -p src
  printf '%s\n' "type t { outext \"txt\" $1 }" 'loc here = ("src", "int", "out") make;' \
    'root main;' "${@:2}" >project.amc
}

# module NAME USES [BODY]
module() {
  echo "module type t ${2:+uses ($2)};${3:-}" >"src/$1.d"
}

test_example_runs_on_the_host_and_rebuilds_only_what_changed() {
  enter_example
  contains "$(work project.amc -n)" "[generating plural.d]"
  absent build CM messages.state vendor/plural.d
  xtc make project.amc
  prints "$shop_output" build/*/shop
  touch src/*.d
  prints "" xtc make project.amc
  (cd / && prints "" xtc make "$OLDPWD/project.amc")

  sed -i 's/apples = 3/apples = 4/' src/stock.d
  equal "$(work project.amc)" "[compiling stock.c] [generating stock.c] [linking shop] "
  contains "$(env build/*/shop)" "2 apples left"
  echo '/* a comment */' >>src/report.d
  equal "$(work project.amc)" "[generating report.c] "
  rm build/*/app/main.c.o
  equal "$(work project.amc)" "[compiling main.c] "

  # stock re-exports report, but not plural.
  echo 'include("stddef.h");' >>src/report.d
  contains "$(work project.amc)" "[compiling main.c]"
  chmod u+w vendor/plural.d
  echo 'include("stddef.h");' >>vendor/plural.d
  equal "$(work project.amc)" "[compiling plural.c] [compiling stock.c] [generating plural.c] [generating stock.c] "
  contains "$(CFLAGS=-O2 xtc make project.amc --explain)" "main.c: the environment changed"
}

test_example_runs_on_a_foreign_cpu_from_an_awkward_folder() {
  use_packs hppa-unix
  enter_example "it's a \$(shop); no"
  mv src/report.d 'src/re port;$x.d'
  sed -i 's/(report public/("re port;$x" public/' src/stock.d
  xtc make project.amc --target hppa-unix
  contains "$(file build/hppa-unix/shop)" PA-RISC
  prints "$shop_output" xtc run build/hppa-unix/shop
  prints "" xtc make project.amc --target hppa-unix
}

test_message_numbers_last_until_the_state_file_changes() {
  enter_example
  xtc make project.amc
  sed -i 's/^message(SOLD_OUT/message(EARLIER, "new");\n&/' src/stock.d
  xtc make project.amc
  prints "$shop_output" build/*/shop
  contains "$(cat build/*/app/stock.h)" "EARLIER 3"
  prints "" xtc make project.amc

  sed -i 's/"GREETING", "2"/"GREETING", "42"/' messages.state
  equal "$(work project.amc)" "[compiling main.c] [generating main.c] [linking shop] "
  contains "$(env build/*/shop)" M042
  rm messages.state
  xtc make project.amc
  contains "$(env build/*/shop)" "M003: welcome"

  echo 'message(SOLD_OUT, "again");' >>src/main.d
  fails "src/main.d:12:1: SOLD_OUT is a message of stock" xtc make project.amc
}

test_state_survives_a_kill() {
  project 'compile { if(not(state_there(mod_name)), state_set(mod_name, state_next(~n)))
                     output_code(state_get(mod_name)) }
           make { "if [ -e die ]; then kill -9 $PPID; fi" }' 'proc main = print(db_is_fresh);'
  module main b
  module b ""
  touch die
  exits 137 xtc make project.amc
  prints 1 cat out/b.txt
  rm die
  module main "a, b"
  module a ""
  exits 0 xtc make project.amc
  equal "${OUTPUT:0:1}" 0
  prints 1 cat out/b.txt
  equal "$(grep -h . out/*.txt | sort | tr -d '\n')" 123
  absent project.state.journal
}

test_clean_output_removes_only_what_xtc_made() {
  project "" 'proc main = if(db_is_fresh, clean_output);'
  module main old
  module old ""
  xtc make project.amc
  module main ""
  echo mine >out/notes.txt
  xtc make project.amc
  [[ -f out/old.txt ]]
  rm project.state
  xtc make project.amc
  equal "$(echo out/* int/*)" "out/main.txt out/notes.txt int/main.int"
}

test_search_path_prefers_earlier_folders_and_the_fetcher_runs_once() {
  mkdir mine team
  cat >project.amc <<'EOF'
type t { compile { output_code(src_fname) } }
loc l = ("mine:" @("TEAM"), "int", "out") make fetcher { "echo " fname " >>fetched" };
root;
EOF
  export TEAM=team
  echo 'module type t;' >team/root.d
  xtc make project.amc
  prints team/root.d cat out/root.out
  echo 'module type t;' >mine/root.d
  xtc make project.amc
  prints mine/root.d cat out/root.out
  absent fetched

  echo 'module type t uses (roto);' >mine/root.d
  fails 'mine/root.d:1:21: unknown module `roto`' xtc make project.amc
  contains "$OUTPUT" 'did you mean `root`?'
  prints roto cat fetched
}

test_includes_know_their_location_and_set_reaches_commands() {
  mkdir lib
  echo 'include(once "more.amc"); include(once "../lib/more.amc"); set AFTER = @("PROJECT_FILE_LOC");' >lib/a.amc
  echo 'proc twice(1) = arg(1) arg(1); set INNER = { twice("x") }' >lib/more.amc
  project 'make do { write_file("late", "[" @("PROJECT_FILE_LOC") "]") }' 'include("lib/a.amc");' \
    'set OUTER = @("PROJECT_FILE_LOC");' 'final ("echo $INNER $AFTER $OUTER >result")'
  module main ""
  xtc make project.amc
  prints "xx $PWD/lib $PWD" cat result
  prints "[]" cat late

  echo 'do { twise("x") }' >>lib/more.amc
  fails 'lib/more.amc:2:6: unknown procedure `twise`' xtc make project.amc
  contains "$OUTPUT" $'note: included from lib/a.amc:1:1\nnote: included from project.amc:4:1'
  echo 'include("a.amc");' >lib/more.amc
  fails 'files include each other: lib/a.amc -> lib/more.amc -> lib/a.amc' xtc make project.amc
}

test_amcshell_runs_the_commands() {
  project 'make { "open(\"made\", \"w\").write(\"python\")" }'
  module main ""
  exits 1 xtc make project.amc
  AMCSHELL=python3 AMCSHELLARG=-c xtc make project.amc
  prints python cat made
  contains "$(AMCSHELL="echo" xtc make project.amc)" $'\nopen("made"'
}

test_a_final_sees_what_its_own_evaluation_wrote() {
  project "" 'final ("true " command_input("stamp"))' \
    'final (write_file("stamp", @("STAMP")) "cp " command_input("stamp") " " command_output("copy"))'
  printf one >stamp
  module main ""
  local stamp
  for stamp in one one two; do
    STAMP=$stamp xtc make project.amc
    prints $stamp cat copy
  done
}

test_finals_follow_their_roots_and_run_only_after_a_change() {
  project 'compile { output_code(read_body) } make { "cp " out_fname " " mod_name ".copy" }' \
    'root second final ("cat second.copy >>log");' \
    'root third final do { system("echo " mod_name " >>log") };' \
    'final do { write_file("roots", enum_roots(root_name is_defined(root_final) " ")) }' \
    'final ("echo last >>log")'
  module main ""
  module second "" 2
  module third ""
  xtc make project.amc -j1
  equal "$(sort log | tr '\n' ' ')$(tail -1 log)" "2 last third last"
  prints "main0 second1 third0 " cat roots
  prints "" xtc make project.amc
  : >log
  module second "" two
  xtc make project.amc
  prints $'two\nlast' cat log
  rm third.copy
  contains "$(xtc make project.amc --explain)" "third.copy is missing"
}

test_auto_include_and_public_decide_what_a_module_sees() {
  project 'auto_include(prelude) compile {
    int_put(~name, mod_name) output_code(dependencies(cur_modname cur_modpublic) ":")
    int_walk(~name, output_code(" " int_value)) }'
  module main a
  module a "shown, hidden, shown public, prelude"
  for name in prelude shown hidden; do module "$name" ""; done
  xtc make project.amc
  prints "prelude0a0: shown a prelude main" cat out/main.txt
  prints ": prelude" cat out/prelude.txt
}

test_a_module_is_compiled_again_when_what_it_read_changes() {
  project 'compile { count = (add(count, 1))
    output_code(count @("WORD") if(file_exists("extra"), read_file("extra"))) }' 'do { count = (0) }'
  module main a
  module a ""
  xtc make project.amc
  prints 11 cat out/main.txt out/a.txt
  contains "$(WORD=w xtc make project.amc --explain)" "the environment variable WORD changed"
  echo x >extra
  WORD=w xtc make project.amc
  prints 1wx cat out/main.txt
  echo y >extra
  WORD=w xtc make project.amc
  prints 1wy cat out/main.txt
}

test_commands_run_in_parallel_and_keep_going() {
  project 'make { read_body }'
  mkfifo pipe
  module main "a, b"
  module a "" 'echo met >pipe'
  module b "" 'cat pipe >result'
  timeout 60 xtc make project.amc -j2
  prints met cat result

  module a "" false
  module b "" 'touch b.done'
  fails "compiling out/a.txt failed" xtc make project.amc -j1
  absent b.done
  exits 1 xtc make project.amc -j1 -k
  [[ -e b.done ]]
}

test_a_long_chain_of_modules_links_with_a_long_command() {
  project "" 'final ("echo" enum_modules(" " for(~i, 1, 10, out_fname)) " | wc -w >count")'
  module main m1
  for ((n = 1; n < 1000; n++)); do module "m$n" "m$((n + 1))"; done
  module m1000 ""
  xtc make project.amc >/dev/null
  prints 1001 cat count
  no_temporaries
}

test_bad_input_is_refused_with_its_place() {
  project 'compile { parse_module(~say, check(param(1))) }' \
    'proc check(1) = if(strequ(arg(1), ~loop), check(arg(1)), throw(arg(1)));'
  module main a
  module a b
  module b ""
  xtc make project.amc
  module b main
  fails 'src/b.d:1:21: modules use each other: main -> a -> b -> main' xtc make project.amc
  contains "$OUTPUT" '`b` is used at src/a.d:1:21'
  module b b
  fails 'src/b.d:1:21: module `b` uses itself' xtc make project.amc
  module b "c in heer"
  fails 'src/b.d:1:21: unknown location `heer`' xtc make project.amc
  echo 'module type tt;' >src/b.d
  fails 'src/b.d:1:13: unknown module type `tt`' xtc make project.amc

  module b "" $'\nsya(x);'
  fails $'src/b.d:2:1: unknown keyword `sya`\nhelp: did you mean `say`?' xtc make project.amc
  module b "" $'\nsay(oops);'
  fails 'project.amc:4:58: uncaught exception: oops' xtc make project.amc
  contains "$OUTPUT" $'in `check`, called from project.amc:1:52\nnote: while compiling src/b.d:2:1'
  module b "" 'say(loop);'
  fails 'calls nest more than' xtc make project.amc

  module b ""
  sed -i 's/"out") make/"nowhere")/' project.amc
  fails 'project.amc:2:5: there is no folder nowhere' xtc make project.amc
  echo 'set "n" "5"' >>project.state
  fails 'project.state:2:13: expected `;`' xtc make project.amc
}
