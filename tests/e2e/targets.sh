# shellcheck shell=bash
# Each pack, on its real compiler and emulator.

# shellcheck source=tests/e2e/support/store.sh
source "$E2E/support/store.sh"

write_programs() {
  cat >io.c <<'END'
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
  char line[32];
  FILE *file = fopen(argv[2], "w");
  fputs(fgets(line, sizeof line, stdin), file);
  fclose(file);
  printf("%d [%s] %s %.1f\n", argc, argv[1], getenv("WORD"), sqrt(argc + 1.0));
  return 7;
}
END
  cat >plus.cpp <<'END'
#include <iostream>
#include <map>
#include <string>
#ifndef __wasi__
#include <stdexcept>
#include <thread>
#endif
int main() {
  std::map<std::string, int> counts{{"caught", 1}};
#ifndef __wasi__
  counts.clear();
  std::thread([&] {
    try {
      throw std::runtime_error("caught");
    } catch (const std::exception& error) {
      ++counts[error.what()];
    }
  }).join();
#endif
  std::cout << "C++ " << counts["caught"] << std::endl;
}
END
}

prove_pack() {
  local cpu=$1 kind program
  exits 0 xtc retarget --cpu "$cpu" --os unix
  contains "$OUTPUT" "compiles, links and runs"
  contains "$OUTPUT" "CM/$cpu-unix/"
  write_programs
  xtc cc -c io.c
  xtc c++ -c plus.cpp
  for kind in dynamic static; do
    local flags=()
    [[ $kind == dynamic ]] || flags=(-static)
    xtc cc "${flags[@]}" io.o -lm -o "io-$kind"
    WORD=word exits 7 xtc run "./io-$kind" "a b" "$kind.txt" <<<"from stdin"
    equal "$OUTPUT" "3 [a b] word 2.0"
    equal "$(<"$kind.txt")" "from stdin"
    xtc c++ "${flags[@]}" plus.o -o "plus-$kind"
    prints "C++ 1" xtc run "./plus-$kind"
  done
  # The header alone tells the target.
  rm xtc.toml
  for program in plus-dynamic plus-static; do prints "C++ 1" xtc run "./$program"; done
  no_host_files "$cpu-unix"
  tools_have_their_libraries "$cpu-unix"
}

# Every header and library that a build reads is the pack's.
no_host_files() {
  local root
  root=$(pack_root "$1")
  xtc c++ --target="$1" -M plus.cpp | tr ' ' '\n' | grep '^/' >files
  xtc c++ --target="$1" plus.o -Wl,--trace -o traced | grep '^/' >>files
  (($(wc -l <files) > 50)) || fail "too few files were traced"
  equal "$(matching -v "^$root/" files)" ""
  echo '#include <archive.h>' >host.c
  [[ -f /usr/include/archive.h ]]
  fails "archive.h" xtc cc --target="$1" -c host.c
  fails "archive" xtc c++ --target="$1" plus.o -larchive -o never
}

# The tools take no library from the host, not even its C library.
tools_have_their_libraries() {
  local root tool
  root=$(pack_root "$1")
  for tool in cc1 as ld cc1plus; do
    tool=$(xtc cc --target="$1" "-print-prog-name=$tool")
    [[ $tool == "$root"/* ]] || tool=$root/usr/bin/clang
    env -i "$tool" --version </dev/null >/dev/null
    LD_TRACE_LOADED_OBJECTS=1 "$tool" >>loaded
  done
  if [[ -e $root/usr/bin/node ]]; then LD_TRACE_LOADED_OBJECTS=1 "$root/usr/bin/node" >>loaded; fi
  contains "$(<loaded)" "libc.so.6 => $root/"
  equal "$(matching '=>' loaded | matching -v "=> $root/")" ""
}

test_pack_builds_and_runs_c_and_cxx() { # each: alpha32 sparc mipseb hppa rs6000 x86 bytecode x86_64 ppc
  prove_pack "$1"
}

wide_further_pack_builds_and_runs_c_and_cxx() { # each: arm64 armhf riscv64 s390x ppc64 ppc64le sparc64 alpha mipsel mips64 m68k armel mips64el sh4 loongarch64
  prove_pack "$1"
}

test_code_is_for_the_named_cpu() {
  need_packs sparc-unix mipseb-unix hppa-unix x86-unix rs6000-unix bytecode-unix
  write_hello
  local pair
  for pair in "sparc:32-bit MSB.*SPARC" "mips:32-bit MSB.*MIPS" "hppa:PA-RISC" "i686:Intel (80|i)386" "rs6000:32-bit MSB.*PowerPC" \
    "wasm32:WebAssembly"; do
    xtc cc "--target=${pair%%:*}-linux" hello.c -o hello
    file hello | grep -E "${pair#*:}"
  done
}

test_alpha32_keeps_every_address_below_2_to_the_31() {
  need_packs alpha32-unix
  cat >low.c <<'END'
#include <stdio.h>
#include <stdlib.h>
int data;
int main(void) {
  int local;
  unsigned long all = (unsigned long)&local | (unsigned long)&data | (unsigned long)main |
                      (unsigned long)puts | (unsigned long)malloc(9) | (unsigned long)malloc(1 << 24);
  printf("%lu %zu\n", all >> 31, sizeof(void *));
}
END
  export XTC_TARGET=alpha32-unix
  xtc cc low.c -o dynamic
  xtc cc -static low.c -o static
  prints "0 8" xtc run ./dynamic
  prints "0 8" xtc run ./static
}

test_run_hands_on_signals() {
  need_packs hppa-unix
  cat >wait.c <<'END'
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
static void caught(int signal) { _exit(signal == SIGTERM ? 42 : 1); }
int main(int argc, char **argv) {
  if (argc > 1) raise(SIGTERM);
  signal(SIGTERM, caught);
  puts(argv[0]);
  fflush(stdout);
  for (;;) pause();
}
END
  xtc cc --target=hppa-unix wait.c -o wait
  xtc run ./wait >ready &
  local child=$! status=0
  eventually test -s ready
  kill -TERM "$child"
  wait "$child" || status=$?
  equal "$status $(<ready)" "42 ./wait"
  prints -15 python3 -c 'import subprocess; print(subprocess.call(["xtc", "run", "./wait", "--help"]))'
}

test_run_says_what_it_cannot_run() {
  need_packs hppa-unix
  write_hello
  xtc cc --target=hppa-unix -c hello.c
  xtc cc --target=hppa-unix hello.o -o hello
  fails "not a program" xtc run ./hello.o
  fails "no program of any installed target" xtc run ./hello.c
  fails "nothing" xtc run ./nothing
  fails "hppa" xtc run -arch ppc ./hello
  exits 2 xtc run
  own_store
  fails "help: run \`xtc install hppa-unix\`" xtc run ./hello
}

test_target_comes_from_option_link_variable_project_then_host() {
  need_packs hppa-unix ppc-unix mipseb-unix x86-unix
  prints "$(gcc -dumpmachine)" xtc cc -dumpmachine
  echo 'target = "hppa-unix"' >xtc.toml
  mkdir below
  cd below || exit
  prints hppa-linux-gnu xtc cc -dumpmachine
  export XTC_TARGET=PowerPC-Linux
  prints powerpc-linux-gnu xtc cc -dumpmachine
  ln -s "$BUILD/bin/xtc" mips-linux-gnu-gcc
  prints mips-linux-gnu ./mips-linux-gnu-gcc -dumpmachine
  prints i686-linux-gnu ./mips-linux-gnu-gcc --target=i386-pc-linux-gnu -dumpmachine
}

test_mistyped_names_get_the_nearest() {
  own_store
  exits 2 xtc retarget --cpu sprac --os unix
  contains "$OUTPUT" "did you mean \`sparc\`"
  exits 2 xtc retarget --cpu sparc --os unxi
  contains "$OUTPUT" "did you mean \`unix\`"
  exits 2 xtc retarget --cpu sparc --os win32
  contains "$OUTPUT" "sparc-unix"
  exits 2 xtc info hpa-unix
  contains "$OUTPUT" "hppa-unix"
  exits 2 xtc info x86_64-linux-android
  exits 2 xtc instal
  contains "$OUTPUT" "did you mean \`install\`"
  exits 2 xtc install --ofline
  contains "$OUTPUT" "did you mean \`--offline\`"
  absent xtc.toml xtc.lock
}

test_list_and_info_show_the_packs() {
  need_packs sparc-unix
  xtc list --installed | grep '^sparc-unix  *installed' >/dev/null
  contains "$(xtc info SPARC-Linux)" "-m32"
  own_store
  prints "" xtc list --installed
  equal "$(xtc list | cut -d' ' -f1)" "$(basename -s .toml "$REPO"/packs/*.toml | sort)"
  prints "mipseb False" python3 -c '
import json, sys
print(*[(p["cpu"] + " " + str(p["installed"])) for p in json.loads(sys.argv[1]) if p["triple"] == "mips-linux-gnu"])' "$(xtc list --json)"
  contains "$(xtc info alpha32-unix)" "C pointers still take 8 bytes"
  write_hello
  fails "help: run \`xtc install sparc-unix\`" xtc cc --target=sparc-unix hello.c
  fails 'help: run `xtc install x86-unix ppc-unix`' xtc cc -arch i386 -arch ppc -arch x86 hello.c
}

test_retarget_keeps_the_rest_of_the_settings_and_repeats_without_network() {
  need_packs hppa-unix ppc-unix
  printf '# Ours.\r\n\r\ntarget = "x86-unix"  # the board\r\n\r\n[make]\r\n# Fast.\r\ncflags = ["-O2"]\r\n' >xtc.toml
  sed s/x86-unix/ppc-unix/ xtc.toml >expected
  xtc retarget --cpu hppa --os unix
  XTC_CACHE=$SCRATCH/no-cache strace -f -o trace -e trace=connect,execve xtc retarget --cpu PowerPC --os Linux
  cmp xtc.toml expected
  contains "$(<trace)" "qemu-ppc-static"
  equal "$(matching -E 'AF_INET|apt-get' trace)" ""
  equal "$(grep -c '^\[\[packs' xtc.lock)" 2
  grep -Eq 'name = "qemu-user-static", architecture = "[a-z0-9]+", version = ".+", path = "pool/.*deb", .*size = [0-9]+, sha256 = "[0-9a-f]{64}"' xtc.lock
  lacks "$(<xtc.lock)" "://"
}

test_a_new_pack_is_a_data_file_and_a_failed_probe_changes_no_target() {
  need_packs ppc-unix
  local root
  root=$(pack_root ppc-unix)
  own_world
  mkdir "$XTC_PACK_PATH/targets"
  sed '/^aliases/d' "$REPO/targets/ppc.toml" >"$XTC_PACK_PATH/targets/e300.toml"
  sed 's/^triple.*/&\nflags = ["-mcpu=603e"]/' "$REPO/packs/ppc-unix.toml" >"$XTC_PACK_PATH/packs/e300-unix.toml"
  xtc install e300-unix --from "$root"
  xtc retarget --cpu e300 --os unix
  contains "$(xtc cc -dM -E - </dev/null)" "_ARCH_PPCGR"
  echo 'target = "ppc-unix"' >xtc.toml
  sed -i s/603e/no-such-cpu/ "$XTC_PACK_PATH/packs/e300-unix.toml"
  xtc install e300-unix --from "$root"
  fails "fails its probe" xtc retarget --cpu e300 --os unix
  contains "$OUTPUT" "no-such-cpu"
  equal "$(<xtc.toml)" 'target = "ppc-unix"'
}

test_settings_of_another_user_above_the_current_directory_are_not_obeyed() {
  mkdir below
  echo 'launcher = "false"' >xtc.toml
  write_hello
  (cd below && exits 1 xtc cc -c ../hello.c)
  local foreign=(env)
  if ((EUID == 0)); then
    chown nobody xtc.toml
  else # Only root can give a file away, so one of root's stands in.
    foreign=(unshare -rm sh -c 'mount --bind /etc/passwd ../xtc.toml && exec "$@"' -)
  fi
  cd below || exit
  exits 0 "${foreign[@]}" xtc cc -c ../hello.c
  contains "$OUTPUT" "xtc.toml is not obeyed: it belongs to another user"
}
