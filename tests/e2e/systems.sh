# shellcheck shell=bash
# macOS, Windows, and the packs that take the user's own compiler.

mac() { xtc cc --target=arm64-macos -arch x86_64 -arch arm64 "$@"; }

set_up_macos() {
  need_packs x86_64-macos arm64-macos
  unset SDKROOT MACOSX_DEPLOYMENT_TARGET
  write_hello
  echo 'int puts(const char*); int main(void) { puts("hello"); }' >bare.c
}

# Checks each page of a thin Mach-O file against the hash in its signature.
signature_matches() {
  python3 - "$1" <<'END'
import hashlib, struct, sys
data = open(sys.argv[1], "rb").read()
directory = data.rindex(b"\xfa\xde\x0c\x02")
hashes, _, _, pages, limit = struct.unpack_from(">5I", data, directory + 16)
assert pages > 0
for page in range(pages):
    stored = data[directory + hashes + 32 * page:][:32]
    assert stored == hashlib.sha256(data[4096 * page:min(4096 * (page + 1), limit)]).digest(), page
END
}

test_macos_programs_link_without_an_sdk() {
  set_up_macos
  exits 0 mac bare.c -lm -o hello
  equal "$OUTPUT" ""
  llvm-lipo-19 hello -verify_arch x86_64 arm64
  contains "$(llvm-objdump-19 --macho --lazy-bind --arch=arm64 hello)" "libSystem"
  contains "$(llvm-objdump-19 --macho --universal-headers hello | grep -A6 'architecture arm64')" "align 2^14"
  echo 'struct A { virtual ~A() {} }; int main() { try { throw new A; } catch (A* a) { delete a; } }' >a.cpp
  xtc c++ --target=arm64-apple-darwin a.cpp
  echo 'void nowhere(void); int main(void) { nowhere(); }' >wrong.c
  fails "undefined symbol: " mac wrong.c
  contains "$OUTPUT" nowhere
  fails "only on macOS" xtc run -arch arm64 ./hello
}

test_a_missing_header_says_where_an_sdk_goes() {
  set_up_macos
  fails "set SDKROOT" mac -c hello.c
  fails "set SDKROOT" xtc cc --target=x86_64-macos -E hello.c
  echo 'Group is hello.c' >sources.cm
  fails "set SDKROOT" xtc make --target x86_64-macos
}

test_the_users_sdk_is_used() {
  set_up_macos
  mkdir -p 'my sdk'/usr/{include,lib}
  printf 'int from_sdk(const char*);\n#define puts from_sdk\n' >'my sdk/usr/include/stdio.h'
  sed s/_puts/_from_sdk/ "$REPO/toolchains/bare-macos-sdk/libSystem.tbd" >'my sdk/usr/lib/libSystem.tbd'
  SDKROOT="$PWD/my sdk" mac hello.c -o by-variable
  SDKROOT=/ mac -isysroot 'my sdk' hello.c -o by-flag
  contains "$(llvm-nm-19 --arch=arm64 by-variable)" _from_sdk
  contains "$(llvm-nm-19 --arch=x86_64 by-flag)" _from_sdk
}

test_the_deployment_target_can_be_chosen() {
  set_up_macos
  MACOSX_DEPLOYMENT_TARGET=12.3 xtc cc --target=arm64-macos bare.c
  contains "$(llvm-objdump-19 --macho --private-headers a.out)" "minos 12.3"
  MACOSX_DEPLOYMENT_TARGET=12.3 xtc cc --target=arm64-macos -Werror -mmacosx-version-min=11.1 bare.c
  contains "$(llvm-objdump-19 --macho --private-headers a.out)" "minos 11.1"
}

test_the_arm64_signature_survives_strip_and_lipo() {
  set_up_macos
  mac -g bare.c -o hello
  xtc lipo hello -thin arm64 -output linked
  signature_matches linked
  xtc strip hello
  xtc lipo hello -thin arm64 -output stripped
  signature_matches stripped
  (($(stat -c %s stripped) < $(stat -c %s linked)))
}

test_macos_libraries_link_for_each_slice() {
  set_up_macos
  echo 'int one(void) { return 1; }' >one.c
  echo 'int two(void) { return 2; }' >two.c
  echo 'int one(void), two(void); int main(void) { return one() + two(); }' >main.c
  mac -c one.c main.c
  xtc ar rcs libone.a one.o
  mac -dynamiclib two.c -o libtwo.dylib
  mac main.o -L. -lone -ltwo -o prog
  contains "$(llvm-objdump-19 --macho --dylibs-used --arch=arm64 prog)" $'\tlibtwo.dylib ('
}

test_clang_takes_gccs_driver_options() {
  set_up_macos
  exits 0 xtc cc --target=arm64-macos -Werror -c bare.c -gfull -time -pass-exit-codes -pie
  [[ $OUTPUT =~ ^\#\ clang\ [0-9.\ ]+$'\n'"xtc: warning: argument unused during compilation: '-pie'"$ ]] || fail "$OUTPUT"
  xtc cc --target=arm64-macos -g bare.c
  [[ -d a.out.dSYM ]]
  contains "$(env -i "$(xtc cc --target=arm64-macos -print-prog-name=ld)" --version)" LLD
}

test_32_bit_macos_gets_objects_and_libraries() {
  set_up_macos
  need_packs x86-macos
  mac -arch i386 -c bare.c
  xtc ar rcs libbare.a bare.o
  llvm-lipo-19 libbare.a -verify_arch i386 x86_64 arm64
  fails "x86-macos has no tool that can link" xtc cc --target=x86-macos bare.c
}

write_threads() {
  cat >threads.cpp <<'END'
#include <cstdio>
#include <thread>
int main() {
  int answer = 0;
  std::thread([&] { answer = 42; }).join();
  std::printf("%d", answer);
}
END
}

test_windows_programs_link_with_threads() {
  need_packs x86_64-win32
  write_threads
  xtc c++ --target=x86_64-w64-mingw32 threads.cpp -o threads
  grep -E 'PE32\+ executable.*console.* x86-64' < <(file threads.exe)
  mkdir empty
  fails "need the host's wine" env PATH="$PWD/empty" "$BUILD/bin/xtc" run ./threads.exe
  echo '#include <sys/epoll.h>' >host.c
  fails "No such file" xtc cc --target=x86_64-win32 host.c -o threads
  absent threads.exe
}

wide_32_bit_windows_programs_link_with_threads() {
  need_packs x86-win32 x86_64-win32
  write_threads
  xtc c++ --target=x86-win32 -static threads.cpp
  grep -E 'PE32 executable.*console.* Intel (80|i)386' < <(file a.exe)
  fails "no universal format" xtc c++ --target=x86-win32 -arch i386 -arch x86_64 threads.cpp
}

wide_wine_runs_windows_programs() {
  need_packs x86_64-win32
  export WINEPREFIX=$SCRATCH/wine
  write_threads
  xtc c++ --target=x86_64-win32 threads.cpp -o threads
  prints 42 xtc run ./threads.exe
  echo 'int main(int count, char** words) { return count; }' >count.c
  xtc cc --target=x86_64-win32 count.c
  exits 3 xtc run ./a.exe 'one word' two
  wineserver -w
}

test_packs_with_no_compiler_ask_for_the_users_own() { # each: ppc-macos x86-os2
  export XTC_HOME=$PWD/store
  write_hello
  fails "Debian has no C compiler" xtc install "$1"
  contains "$OUTPUT" "xtc install $1 --from DIR"
  fails "xtc install $1 --from DIR" xtc cc --target="$1" hello.c
  mkdir empty
  fails "have no program bin/" xtc install "$1" --from empty
}

test_a_users_pack_takes_a_real_toolchain_folder() {
  need_packs hppa-unix
  folder=$(realpath "$XTC_HOME/packs/hppa-unix/current/root")
  export XTC_HOME=$PWD/store XTC_PACK_PATH=$PWD/mine
  mkdir -p mine/packs
  cat >mine/packs/hppa-os2.toml <<'END'
toolchain = "own-gcc"
triple = "hppa-linux-gnu"
flags = ["--sysroot={root}", "-DFROM_MY_PACK=5"]
variables = { bin = "{root}/usr/bin" }
payload = { bring_your_own = "it is my own" }
END
  xtc install hppa-os2 --from "$folder"
  echo 'int main(void) { return FROM_MY_PACK; }' >five.c
  contains "$(xtc cc --target=hppa-os2 -print-prog-name=cc1)" "$XTC_HOME/"
  xtc cc --target=hppa-os2 -static five.c -o five.elf
  exits 5 "$folder/usr/bin/qemu-hppa-static" five.elf
}
