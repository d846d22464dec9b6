# shellcheck shell=bash
# Every kind of file that users write means the same in each form that an editor may give it.

# save FILE: writes the UTF-8 text on stdin in the form that $FORM names.
save() {
  case $FORM in
  bom) sed '1s/^/\xEF\xBB\xBF/' ;;
  crlf) sed 's/$/\r/' ;;
  utf16) sed '1s/^/\xEF\xBB\xBF/; s/$/\r/' | iconv -f UTF-8 -t UTF-16LE ;;
  utf16be_unmarked) iconv -f UTF-8 -t UTF-16BE ;;
  latin1) iconv -f UTF-8 -t LATIN1 ;;
  unterminated) head -c -1 ;;
  esac >"$1"
}

# in_each_form FUNCTION: calls it for each form, in a folder of its own with an awkward name.
in_each_form() {
  for FORM in bom crlf utf16 utf16be_unmarked latin1 unterminated; do
    echo "as $FORM"
    mkdir "$SCRATCH/work/$FORM größe"
    cd "$SCRATCH/work/$FORM größe" || exit
    "$1"
  done
}

# write_seven FILE: a program that exits with 7, or with CODE.
write_seven() {
  printf '#ifndef CODE\n#define CODE 7\n#endif\nint main(void) { return CODE; }\n' >"$1"
}

test_cm_and_sc_descriptions() {
  check() {
    mkdir 'süb dir'
    echo 'int seven(void); int main(void) { return seven(); }' >'café main.c'
    echo 'int seven(void) { return 7; }' >'süb dir/é.c'
    save sources.cm <<<$'(* © *) Group is\n#if SIZE_32 || SIZE_64\n"café main.c"\n#endif\nalias.cm'
    save alias.cm <<<'Alias $far/list.sc ; ©'
    save 'süb dir/list.sc' <<<$'(* © *)\né.c'
    save anchors <<<'far süb dir'
    CM_PATHCONFIG=anchors xtc make -o app
    exits 7 ./app
  }
  in_each_form check
}

test_an_error_is_at_the_same_line_and_column() {
  check() {
    save sources.cm <<<$'Group is\n(* äöü *) a.c : Nonesuch'
    fails 'sources.cm:2:11: unknown member class' xtc make
  }
  in_each_form check
}

test_acd_descriptions() {
  check() {
    save 'mäin descr' <<<$'# ©\ninclude "./ïn c"\nstop .b\ntransform .a .b\n\tcp $* $NAME'
    save 'ïn c' <<<'NAME = "cöpy 1"'
    echo text >'é x.a'
    xtc acd -descr './mäin descr' 'é x.a'
    prints text cat 'cöpy 1'
  }
  in_each_form check
}

test_cbcl_and_pkgdesc() {
  check() {
    mkdir src
    write_seven 'src/café main.c'
    save pkgconf.cbcl <<<$'inherit; # ©\naction declarations: default:\nlet CFLAGS = "-DCODE=8";\nend.'
    save PkgDesc <<<$'# ©\nc_source("café main")\nmain:\nprogram("ä pp")'
    xtc make PkgDesc
    exits 8 ./*/DEFAULT/'ä pp'
  }
  in_each_form check
}

test_amc_projects_modules_and_state() {
  check() {
    save project.amc <<<$'/* © */ include("týpe s.amc");\nroot "café main";'
    save 'týpe s.amc' <<<'type t { compile { output_code(state_get("é") read_body) } }'
    save 'café main.d' <<<$'/* © */ module type t;one\ntwö'
    save project.state <<<$'amc_state 1;\nset "é", "zero ", "";'
    xtc make project.amc
    prints $'zero one\ntwö' cat 'CM/output/café main.out'
  }
  in_each_form check
}

test_response_files() {
  check() {
    # These have no comments, and as for gcc a name in them is its bytes.
    local name='café main.c'
    [[ $FORM != latin1 ]] || name=$'caf\xE9 main.c'
    write_seven "$name"
    save 'öuter file' <<<$'-DCODE=9\n"café main.c"\n@inner'
    save inner <<<'-o app'
    xtc cc '@öuter file'
    exits 9 ./app
  }
  in_each_form check
}

test_project_settings() {
  check() {
    write_seven main.c
    echo 'Group is main.c' >'röot 1.cm'
    save xtc.toml <<<$'# ©\n[make]\nroot = "röot 1.cm"\ncflags = ["-DCODE=10"]\noutput = "ä pp"'
    xtc make
    exits 10 './ä pp'
  }
  in_each_form check
}

test_retarget_keeps_the_settings_and_reads_the_lock_file_again() {
  need_packs x86-unix
  check() {
    save xtc.toml <<<$'# ©\n[make]\noutput = "ä pp"'
    xtc retarget --cpu x86 --os unix
    mv xtc.lock plain.lock
    save xtc.lock <plain.lock
    xtc install --locked --offline
    write_seven main.c
    echo 'Group is main.c' >sources.cm
    xtc make
    prints i386 xtc lipo -archs 'ä pp'
  }
  in_each_form check
}

test_targets_toolchains_and_packs() {
  check() {
    mkdir targets toolchains packs
    save targets/toy.toml <"$REPO/targets/m68k.toml"
    save toolchains/toy.toml <<<$'# ©\n[tools]\ncc = "{root}/bin/cc"'
    save packs/toy-unix.toml <<<$'toolchain = "toy" # ©\ntriple = "toy-linux"\ndescription = "Für all"'
    contains "$(XTC_PACK_PATH=$PWD xtc info toy-unix)" 'Für all'
  }
  in_each_form check
}

test_list_files() {
  need_packs x86-unix
  local list=bin.x86_64-unix/BINLIST.x86
  mkdir compiler
  cd compiler || exit
  printf '[batch]\ncommand = ["{compiler}", "{input}", "{output}"]\nsuffixes = [".n"]\nemits = "assembly"\n' >xtc.toml
  echo 'cpus = { x86 = [] }' >>xtc.toml
  echo 'Group is "café main.c" emit.c' >all-files.cm
  echo 'int emit(char *); int main(int c, char **v) { return emit(v[c - 1]); }' >'café main.c'
  cat >emit.c <<'END'
#include <stdio.h>
int emit(char *to) { return fputs(".globl main\nmain: movl $11, %eax\nret\n", fopen(to, "w")) < 0; }
END
  xtc batch
  check() {
    cp -a ../compiler/. .
    save "$list" <"../compiler/$list"
    xtc retarget --bindir bin.x86_64-unix --cpu x86 --os unix
    touch any.n
    xtc cc any.n -o app
    exits 11 xtc run ./app
  }
  in_each_form check
}

test_a_form_that_is_not_read_is_named() {
  echo 'Group is a.c' | iconv -t UTF-32 >sources.cm
  fails 'sources.cm: the file is UTF-32' xtc make
  echo 'c_source(a)' | iconv -t UTF-16 | head -c -1 >PkgDesc
  fails 'PkgDesc:1: the file is UTF-16, but a character in it is cut short' xtc make PkgDesc
  printf -- '-c\n-O2 \0' >words
  fails 'words:2: the file holds a NUL byte' xtc cc @words
}
