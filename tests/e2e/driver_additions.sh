# shellcheck shell=bash
# What the driver adds so that a toolchain in the store works as an installed one does.

test_output_does_not_depend_on_where_the_store_is() {
  need_packs hppa-unix
  local shared=$XTC_HOME store
  printf '#include <stdio.h>\n#include <where.h>\nint main(void) { FILE *out = stdout; fputs(where, out); }\n' >main.c
  for store in copied linked; do
    export XTC_HOME=$SCRATCH/$store XTC_TARGET=hppa-unix
    mkdir -p "$XTC_HOME/packs"
    [[ $store == linked ]] || cp -a --reflink=auto "$shared/packs/hppa-unix" "$XTC_HOME/packs"
    [[ $store == copied ]] || ln -s "$shared/packs/hppa-unix" "$XTC_HOME/packs"
    echo 'static const char where[] = __FILE__;' >"$(xtc sysroot prefix)/include/where.h"
    xtc cc -g main.c -o "$store"
    XTC_NO_DIRECT=1 xtc cc -g -c main.c -o "$store.o"
  done
  cmp copied linked
  cmp copied.o linked.o
  prints /xtc/sysroots/hppa-unix/local/include/where.h xtc run ./linked
}

test_fuse_ld_chooses_the_linker() {
  need_packs arm64-unix@bookworm
  export XTC_TARGET=arm64-unix@bookworm PATH=/usr/lib/llvm-19/bin:$PATH
  write_hello
  local linker
  for linker in 'bfd GNU ld' 'gold GNU gold' 'lld LLD'; do
    xtc cc "-fuse-ld=${linker%% *}" hello.c -o hello
    prints hello xtc run ./hello
    exits 0 xtc cc "-fuse-ld=${linker%% *}" -Wl,--version
    contains "$OUTPUT" "${linker#* }"
  done
  contains "$(xtc exec -- aarch64-linux-gnu-ld.gold --version)" 'GNU gold'
  need_packs hppa-unix
  contains "$(xtc exec --target hppa-unix -- hppa-linux-gnu-ld.bfd --version)" 'GNU ld'
  absent "$XTC_HOME/env/hppa-unix/bin/hppa-linux-gnu-ld.gold"
  need_packs ppc-unix@gcc14
  fails "ppc-unix@gcc14 has no gold" xtc cc --target=ppc-unix@gcc14 -fuse-ld=gold hello.c
}

test_option_for_another_cpu_points_to_its_pack() {
  need_packs x86_64-unix ppc-unix
  write_hello
  fails 'build with --target=x86-unix' xtc cc --target=x86_64-unix -m32 hello.c
  fails 'build with --target=ppc64-unix' xtc cc --target=ppc-unix -m64 hello.c
  echo 'int free_standing;' >bare.c
  exits 0 xtc cc --target=x86_64-unix -m32 -c bare.c
  equal "$OUTPUT$(xtc lipo -archs bare.o)" i386
}

test_macos_programs_get_what_clang_calls() {
  need_packs x86_64-macos arm64-macos
  unset SDKROOT MACOSX_DEPLOYMENT_TARGET
  export XTC_CACHE=$SCRATCH/own-cache
  cat >calls.c <<'END'
int main(int argc, char **argv) {
  volatile __int128 a = 7, b = 2;
  volatile double _Complex z = argc;
  __int128 product;
  if (__builtin_available(macOS 13, *)) return __builtin_mul_overflow(a, b, &product);
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return (long double)a;
#endif
  return a / b + (int)(z / z);
}
END
  xtc cc --target=arm64-macos -arch arm64 -arch x86_64 calls.c -o calls
  xtc lipo calls -thin arm64 -output apple
  # macOS has this one on Intel only.
  grep -i ' t ___divdc3' < <(xtc tool --target arm64-macos nm apple)
}

test_macos_runtime_agrees_with_gccs_on_this_machine() {
  local runtime=$REPO/toolchains/darwin-runtime
  cat >check.c <<'END'
#include <assert.h>
#include <complex.h>
#include <math.h>
#include <string.h>
__int128 own_muloti4(__int128, __int128, int *);
double complex own_divdc3(double, double, double, double);
int __isOSVersionAtLeast(unsigned, unsigned, unsigned);
extern struct { unsigned vendor, type, subtype, features; } own_model;
extern struct { unsigned vendor, type, subtype, features; } __cpu_model;
int sysctlbyname(const char *name, char *value) {
  strcpy(value, strcmp(name, "kern.osrelease") == 0 ? "22.1.0" : "10.16");
  return 0;
}
int main(void) {
  const __int128 top = (__int128)1 << 126, numbers[] = {0, 1, -1, 2, -2, 3, top, -top, -top - top, top - 1 + top};
  for (int i = 0; i < 100; ++i) {
    __int128 want;
    int overflow, should = __builtin_mul_overflow(numbers[i / 10], numbers[i % 10], &want);
    assert(own_muloti4(numbers[i / 10], numbers[i % 10], &overflow) == want && overflow == should);
  }
  const double parts[] = {0, 1, -3, 1e150, INFINITY};
  for (int i = 0; i < 625; ++i) {
    const double a = parts[i % 5], b = parts[i / 5 % 5], c = parts[i / 25 % 5], d = parts[i / 125];
    const double complex want = CMPLX(a, b) / CMPLX(c, d), got = own_divdc3(a, b, c, d);
    assert(isinf(cabs(want)) ? isinf(cabs(got)) : isnan(cabs(want)) ? isnan(cabs(got)) : cabs(got - want) <= 1e-14 * cabs(want));
  }
  assert(__isOSVersionAtLeast(13, 0, 0) && !__isOSVersionAtLeast(14, 0, 0));
#ifdef __x86_64__
  const unsigned before_avx512 = 0x7fff | 0xf << 16;
  assert(__builtin_cpu_supports("sse2") && own_model.vendor == __cpu_model.vendor);
  assert((own_model.features & before_avx512) == (__cpu_model.features & before_avx512));
#endif
}
END
  gcc -c -D__muloti4=own_muloti4 -D__divdc3=own_divdc3 -D__divsc3=own_divsc3 -D__cpu_model=own_model \
    -D__cpu_features2=own_features -D__cpu_indicator_init=own_init "$runtime"/*.c
  gcc check.c ./*.o -lm -o check
  ./check
}

test_windows_programs_link_when_fortified() {
  need_packs x86_64-win32
  printf '#include <stdio.h>\n#include <string.h>\nint main(int argc, char **argv) { char name[300]; return puts(strcpy(name, argv[0])); }\n' >copy.c
  xtc cc --target=x86_64-win32 -O2 -D_FORTIFY_SOURCE=2 -fstack-protector-all -c copy.c
  xtc cc --target=x86_64-win32 copy.o -o copy.exe
  lacks "$(xtc tool --target x86_64-win32 objdump -p copy.exe)" libssp
}

test_windows_own_spellings_are_found() {
  need_packs x86_64-win32
  printf '#include <%s.h>\n' WinSock2 WINDOWS ShlObj Shlwapi gl/GL >main.c
  echo 'int main(void) { return WSAGetLastError() + PathIsRootA("a"); }' >>main.c
  xtc cc --target=x86_64-win32 main.c -lWs2_32 -lSHLWAPI
  prints '' find "$XTC_HOME"/packs/x86_64-win32/current/root/usr/x86_64-w64-mingw32/{include,lib}/ -name '*[A-Z]*' -xtype l
}
