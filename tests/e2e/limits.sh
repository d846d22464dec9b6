# shellcheck shell=bash
# Input that is too large, nests too deep or expands too far is refused, with little time and memory.

# capped COMMAND...: with 1 GB of address space and 10 s of CPU. The clock only catches a deadlock.
capped() (
  ulimit -v 1000000 -t 10
  exec timeout 120 "$@"
)

# refused PART XTC-ARGUMENT...
refused() {
  fails "$1" capped xtc "${@:2}"
  ((${#OUTPUT} < 100000)) || fail "the message has ${#OUTPUT} characters"
}

# lines COUNT TEXT: that many lines, with each one's number for # and the next number for %.
lines() {
  TEXT=$2 awk -v count="$1" 'BEGIN {
    for (i = 0; i < count; i++) { s = ENVIRON["TEXT"]; gsub("#", i, s); gsub("%", i + 1, s); print s }
  }'
}

# repeat COUNT TEXT
repeat() {
  TEXT=$2 awk -v count="$1" 'BEGIN { while (count--) printf "%s", ENVIRON["TEXT"] }'
}

# chain COUNT NAME TEXT: that many files, with # and % in NAME and TEXT as for `lines`.
chain() {
  local i text
  for ((i = 0; i < $1; i++)); do
    text=${3//#/$i}
    echo "${text//%/$((i + 1))}" >"${2//#/$i}"
  done
}

test_a_huge_or_endless_file() {
  truncate -s 5G huge
  echo 'type t {} root m;' >small.amc
  local name
  for name in sources.cm PkgDesc project.amc m.d; do ln -s huge $name; done
  refused '64.0 MB' make sources.cm
  refused '64.0 MB' make PkgDesc
  refused '64.0 MB' make project.amc
  refused '64.0 MB' make small.amc
  refused '64.0 MB' acd -descr ./huge
  refused '64.0 MB' acd -descr - </dev/zero
  refused '64.0 MB' cc @huge
  refused '64.0 MB' cc @/dev/zero
  ln -s huge xtc.toml
  refused '64.0 MB' make
}

test_toml_nesting() {
  { printf 'a = ' && repeat 1000000 '['; } >xtc.toml
  refused 'nested value depth' make
  { printf 'a = ' && repeat 1000000 '{b='; } >xtc.toml
  refused 'nested value depth' make
  { repeat 1000000 'a.' && echo 'a = 1'; } >xtc.toml
  refused 'dots in one line' make
}

test_cm_nesting() {
  local opener
  for opener in '(' '!' '- '; do
    { printf 'Group is\n#if ' && repeat 1000000 "$opener" && printf '1\n#endif\n'; } >sources.cm
    refused 200 make
  done
  { echo 'Group is' && repeat 1000000 '(* '; } >sources.cm
  refused comment make
  { echo 'Group is' && repeat 1000000 $'#if 1\n'; } >sources.cm
  refused '#endif' make
  chain 40 '#.cm' 'Alias %.cm'
  refused 'aliases are nested more than 32 deep' make 0.cm
  chain 600 '#.cm' 'Group is %.cm'
  refused 'descriptions are nested more than 500 deep' make 0.cm
}

test_cm_tools_that_feed_themselves() {
  touch a.x
  echo 'Group is a.x' >sources.cm
  printf '[make.tools.x]\nsuffixes = [".x"]\ncommand = ["true"]\n' >xtc.toml
  echo 'targets = ["{stem}a.x", "{stem}b.x"]' >>xtc.toml
  refused 'the tools never come to an end' make
}

test_sml_nesting_and_expansion() {
  echo 'Group is a.sml' >sources.cm
  local opener
  for opener in 'struct structure A = ' 'let structure B = ' 'F ('; do
    { printf 'structure A = ' && repeat 200000 "$opener"; } >a.sml
    refused 1000 cm names
  done
  repeat 200000 'local ' >a.sml
  refused 1000 cm names
  { printf 'structure A = struct val x = ' && repeat 200000 'let val x = '; } >a.sml
  refused 1000 cm names
  {
    echo 'structure A = struct' && lines 5000 'structure M# = struct end' && echo end
    lines 5000 'structure B# = struct open A end'
  } >a.sml
  refused 2000000 cm names
}

test_acd_nesting_and_expansion() {
  { printf 'A = ' && repeat 1000000 '('; } >d
  refused 200 acd -descr ./d
  echo 'include ./d' >d
  refused 'include loop' acd -descr ./d
  chain 40 'd#' $'include ./d%\ninclude ./d%'
  touch d40
  refused 10000 acd -descr ./d0
  { lines 40 'A# = $A% $A%' && echo $'A40 = a\necho $A0'; } >d
  refused 'more than' acd -descr ./d
  { lines 40 'A# = $A%$A%' && echo $'A40 = a\necho $A0'; } >d
  refused 'more than' acd -descr ./d
  { printf 'A = (a b)\necho ' && repeat 40 '$A'; } >d
  refused 'more than' acd -descr ./d
  { lines 100000 'A# = $A%' && echo 'echo $A0'; } >d
  refused 1000 acd -descr ./d
}

test_cbcl_nesting_and_expansion() {
  mkdir src
  touch src/a.c
  echo 'c_source(a)' >PkgDesc
  declare_variables() {
    { echo 'inherit; action declarations: default: let CC = {V0};' && cat && echo end.; } >pkgconf.cbcl
  }
  { printf 'let V0 = ' && repeat 1000000 '('; } | declare_variables
  refused '100 deep' make PkgDesc
  lines 100000 'let V# = {V%};' | declare_variables
  refused '500 deep' make PkgDesc
  { lines 60 'let V# = "{V%}{V%}";' && echo 'let V60 = "x";'; } | declare_variables
  refused '128.0 MB' make PkgDesc
  { lines 60 'let V# = ({V%}, {V%});' && echo 'let V60 = ();'; } | declare_variables
  refused '128.0 MB' make PkgDesc
  { lines 9 'let V# = combine({V%}, {V%});' && echo 'let V9 = ("a", "b");'; } | declare_variables
  refused '128.0 MB' make PkgDesc
}

test_pkgdesc_patterns_and_imports() {
  echo 'target "((a{200}){200}){200}":' >PkgDesc
  refused 'repeats too much' make PkgDesc
  echo "target \"$(repeat 100000 '(')\":" >PkgDesc
  refused 'longer than 500' make PkgDesc
  mkdir p{0..300}
  chain 300 'p#/PkgDesc' 'import(p%)'
  refused 200 make p0/PkgDesc
}

test_amc_nesting_and_expansion() {
  { printf 'do { ' && repeat 1000000 'f('; } >p.amc
  refused '200 deep' make p.amc
  repeat 1000000 '/* ' >p.amc
  refused comment make p.amc
  echo 'proc f = f; do { f }' >p.amc
  refused '2000 deep' make p.amc
  echo 'do { while(1, "") }' >p.amc
  refused '10000000 steps' make p.amc
  echo 'do { s = ("x") while(1, s = (s s)) }' >p.amc
  refused '64.0 MB' make p.amc
  echo 'do { s = ("x") for(~i, 1, 20, s = (s s)) for(~i, 1, 100000, table_set(~t, i, s)) }' >p.amc
  refused '10000000 steps' make p.amc
  echo 'do { s = ("x") for(~i, 1, 16, s = (s s)) for(s, 1, 1000000, "") }' >p.amc
  refused '10000000 steps' make p.amc
  chain 40 '#.amc' 'include("%.amc"); include("%.amc");'
  touch 40.amc
  refused '10000 includes' make 0.amc
}

test_a_long_name_does_not_slow_the_search_for_a_suggestion() {
  echo 'do { s = ("x") for(~i, 1, 25, s = (s s)) for(s, 1, 1, '"$(repeat 200 y)) }" >p.amc
  refused 'unknown variable' make p.amc
}

test_response_file_nesting_and_expansion() {
  chain 100 '#' '@%'
  refused '64 levels' cc @0
  chain 40 '#' '@% @%'
  truncate -s 0 40
  refused '2000 files' cc @0
  repeat 5000000 'a ' >words
  refused '1000000 words' cc @words
}

test_headers_that_claim_more_than_their_file_holds() {
  printf '\xca\xfe\xba\xbf\0\0\0\1\0\0\0\7\0\0\0\3\0\0\0\0\0\0\20\0\x7f\xff\xff\xff\xff\xff\xff\xff\0\0\0\14\0\0\0\0' >fat
  refused 'fat: ' lipo fat -thin i386 -output thin
  printf '\xfa\x70\x0e\x1f\1\0\xff\0' >fatelf
  refused 'fatelf: ' lipo -info fatelf
  printf '!<arch>\n%-48s9999999999`\n' a.o/ >archive
  refused 'archive: ' lipo -info archive
  absent thin
}
