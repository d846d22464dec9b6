# shellcheck shell=bash
# Libraries that are built from source, and Debian's binary ones as if they were installed.

# shellcheck source=tests/e2e/support/mirror.sh
source "$E2E/support/mirror.sh"
# shellcheck source=tests/e2e/support/environment.sh
source "$E2E/support/environment.sh"

# project_for PACK: makes this folder a project, with libraries of its own.
project_for() {
  need_packs "$1"
  mkdir -p "$SCRATCH/store/packs"
  ln -s "$XTC_HOME/packs/$1" "$SCRATCH/store/packs"
  export XTC_HOME=$SCRATCH/store
  echo "target = \"$1\"" >xtc.toml
}

# probe RECIPE: a program that uses the library runs, linked both ways by its pkg-config file.
probe() {
  local source=$E2E/support/library-probes/$1.c module flags
  module=$(sed -n 's|^// For pkg-config: ||p' "$source")
  read -ra flags <<<"$(xtc exec -- pkg-config --cflags --libs "$module")"
  xtc cc "$source" "${flags[@]}" -o shared
  xtc tool readelf -d shared | grep NEEDED | grep -vE 'libc\.so|\[ld[-.]' >/dev/null
  xtc run ./shared
  read -ra flags <<<"$(xtc exec -- pkg-config --static --cflags --libs "$module")"
  logged xtc cc -static "$source" "${flags[@]}" -o static
  xtc run ./static
}

# ---- xtc's own recipes

test_libpng_and_zlib_are_built_for_hppa() {
  project_for hppa-unix@bookworm
  export XTC_LIBRARY_CFLAGS=-O0
  logged xtc sysroot add libpng-dev
  grep -E '^zlib1g-dev 1:.* \(dependency, from source\)$' < <(xtc sysroot list)
  grep -E 'name = "zlib", architecture = "source", .*orig.*sha256 = "[0-9a-f]{64}"' xtc.lock
  probe zlib
  probe libpng
  cat >CMakeLists.txt <<END
cmake_minimum_required(VERSION 3.21)
project(user C)
find_package(PNG REQUIRED)
add_executable(user "$E2E/support/library-probes/libpng.c")
target_link_libraries(user PNG::PNG)
END
  logged xtc exec -- sh -c 'cmake -B build && cmake --build build && build/user'
  contains "$(xtc exec -- libpng-config --cflags)" "-I$XTC_HOME/sysroots/hppa-unix@bookworm/"

  # A fresh checkout gets the same from the lock file, with no build.
  rm -rf "$XTC_HOME/sysroots"
  exits 0 xtc install --offline
  lacks "$OUTPUT" building
  xtc run build/user
}

recipe_runs() {
  project_for "$2-unix"
  XTC_LIBRARY_CFLAGS=${XTC_LIBRARY_CFLAGS:--O1} logged xtc sysroot add "$1"
  probe "$1"
}

wide_zlib_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs zlib "$1"
}

wide_bzip2_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs bzip2 "$1"
}

wide_xz_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs xz "$1"
}

wide_zstd_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs zstd "$1"
}

wide_libpng_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs libpng "$1"
}

wide_expat_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs expat "$1"
}

wide_pcre2_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs pcre2 "$1"
}

wide_libffi_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs libffi "$1"
}

wide_sqlite3_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs sqlite3 "$1"
}

wide_openssl_runs_on() { # each: sparc hppa alpha32 mipseb ppc
  recipe_runs openssl "$1"
}

test_variant_with_another_c_library_builds_and_takes_no_binary() {
  project_for arm64-unix@musl
  XTC_LIBRARY_CFLAGS=-O0 logged xtc sysroot add zlib1g-dev
  contains "$(xtc sysroot list)" '(from source)'
  probe zlib
  fails 'there is no recipe for libcjson-dev' xtc sysroot add libcjson-dev
  prints 'aarch64-linux-musl aarch64-unknown-linux-musl' xtc exec -- sh -c 'echo $host_alias $CARGO_BUILD_TARGET'
}

test_name_without_a_recipe_gets_the_list() {
  need_packs 6502-unix
  fails 'the recipe zlib is not for it' xtc sysroot add --target 6502-unix zlib1g-dev
  project_for hppa-unix
  fails 'there is no recipe for zlib1-dev' xtc sysroot add zlib1-dev
  contains "$OUTPUT" 'these have a recipe: libbz2-dev, libexpat1-dev, libffi-dev, libpng-dev, libssl-dev,'
  contains "$OUTPUT" 'did you mean `zlib1g-dev`'
  absent xtc.lock
}

# ---- The user's recipes

# own_recipes PACK: a project with an empty cache, and a server for sources.
own_recipes() {
  project_for "$1"
  own_world
  mkdir "$XTC_PACK_PATH/packs/libraries"
  serve sources
}

# own_recipe NAME BODY [KEY]: the library NAME, whose one function returns BODY.
own_recipe() {
  local folder=$SCRATCH/$1-1.0
  mkdir -p "$folder"
  echo "int $1(void);" >"$folder/$1.h"
  printf '%b\n' "${INCLUDE:-}" "int $1(void) { return $2; }" >"$folder/$1.c"
  tar -C "$SCRATCH" -czf "$SCRATCH/www/$1.tar.gz" "$1-1.0"
  cat >"$XTC_PACK_PATH/packs/libraries/$1.toml" <<END
url = "http://127.0.0.1:$PORT/$1.tar.gz"
sha256 = "$(sha256 "$SCRATCH/www/$1.tar.gz")"
${3:-}
steps = [["{triple}-gcc", "-c", "$1.c"], ["{triple}-ar", "rcs", "lib$1.a", "$1.o"]]
copy = { "usr/include" = "$1.h", "usr/lib" = "*.a" }
END
}

# returns STATUS NAME LIBRARY...: a program that calls that function ends with it.
returns() {
  printf '#include <%s.h>\nint main(void) { return %s(); }\n' "$2" "$2" >main.c
  xtc cc main.c "${@:3}" -o main
  exits "$1" xtc run ./main
}

test_own_recipes_are_built_in_order_and_once() {
  own_recipes hppa-unix
  own_recipe six 6
  INCLUDE='#include <six.h>' own_recipe answer 'six() * 7' 'depends = ["six"]'
  # What the user has installed by hand is no part of the key, so no build may see it.
  echo '#error the build sees the prefix' >"$(xtc sysroot prefix)/include/six.h"
  CFLAGS=-wrong exits 0 xtc sysroot add answer
  rm "$(xtc sysroot prefix)/include/six.h"
  equal "$(grep ^building <<<"$OUTPUT")" $'building six for hppa-unix (1 of 2)\nbuilding answer for hppa-unix (2 of 2)'
  returns 42 answer -lanswer -lsix

  mkdir ../second
  cp xtc.toml ../second
  exits 0 env -C ../second xtc sysroot add --offline six
  lacks "$OUTPUT" building

  # Another source, and another recipe, are each another library.
  own_recipe six 5
  logged xtc sysroot add answer
  returns 35 answer -lanswer -lsix
  printf '[[edit]]\nfile = "six.c"\nfrom = "5"\nto = "4"\n' >>"$XTC_PACK_PATH/packs/libraries/six.toml"
  logged xtc sysroot add answer
  returns 28 answer -lanswer -lsix
  logged xtc verify
  no_temporaries
}

test_failed_build_leaves_the_old_set_and_names_its_log() {
  own_recipes hppa-unix
  own_recipe six 6
  own_recipe broken 'no_such_thing'
  logged xtc sysroot add six
  cp xtc.lock before
  fails 'cannot build broken for hppa-unix: hppa-linux-gnu-gcc exited with status 1' xtc sysroot add broken
  grep no_such_thing "${OUTPUT##*the whole log is }"
  cmp before xtc.lock
  returns 6 six -lsix
  equal "$(find "$XTC_CACHE/libraries" -mindepth 1 -maxdepth 1 | wc -l)" 1
  no_temporaries
}

test_interrupted_build_publishes_nothing() {
  own_recipes hppa-unix
  own_recipe slow 1
  sed -i "s|^steps = \[|&[\"touch\", \"$SCRATCH/started\"], [\"sleep\", \"60\"], |" "$XTC_PACK_PATH/packs/libraries/slow.toml"
  xtc sysroot add slow 2>/dev/null &
  local build=$! status=0
  eventually test -e "$SCRATCH/started"
  kill -TERM "$build"
  wait "$build" || status=$?
  equal "$status" 143
  absent xtc.lock "$XTC_CACHE/libraries"
  no_temporaries
}

test_faults_in_a_recipe_are_named() {
  own_recipes hppa-unix
  local recipe=$XTC_PACK_PATH/packs/libraries/one.toml
  own_recipe one 1 'depends = ["two"]'
  fails 'the recipe one depends on it' xtc sysroot add one
  own_recipe two 2 'depends = ["one"]'
  fails 'depend on one another: one, two, one' xtc sysroot add one
  own_recipe one 1 'depend = []'
  fails 'one.toml:3' xtc sysroot add one
  own_recipe one 1 'tools = { no-such-tool = "its-package" }'
  fails 'install the package its-package' xtc sysroot add one
  own_recipe one 1
  sed -i 's/{triple}/{tripel}/' "$recipe"
  fails 'unknown variable {tripel}' xtc sysroot add one
  own_recipe one 3
  echo changed >>"$SCRATCH/www/one.tar.gz"
  fails 'does not have the SHA-256' xtc sysroot add one
  absent xtc.lock
}

# add_source REVISION VALUE [FORMAT]: the source package six in www/debian, whose patch makes it return VALUE.
add_source() {
  local pool=$SCRATCH/www/debian/pool tree=$SCRATCH/six-1.0
  mkdir -p "$pool" "$tree/debian/"{patches,source}
  echo 'int six(void);' >"$tree/six.h"
  echo 'int six(void) { return 0; }' >"$tree/six.c"
  [[ -f $pool/six_1.0.orig.tar.gz ]] || tar -C "$SCRATCH" --exclude debian -czf "$pool/six_1.0.orig.tar.gz" six-1.0
  printf -- '--- a/six.c\n+++ b/six.c\n@@ -1 +1 @@\n-int six(void) { return 0; }\n+int six(void) { return %s; }\n' "$2" >"$tree/debian/patches/value"
  printf '# The only one.\nvalue\n' >"$tree/debian/patches/series"
  echo "${3:-3.0 (quilt)}" >"$tree/debian/source/format"
  [[ ${3:-} != 1.0 ]] || patch -sp1 -d "$tree" -i debian/patches/value
  printf 'Source: six\nMaintainer: none <none@example.invalid>\n\nPackage: libsix-dev\nArchitecture: any\n' >"$tree/debian/control"
  printf 'six (1:1.0-%s) bookworm; urgency=low\n\n  * Toy.\n\n -- none <none@example.invalid>  Sat, 01 Jan 2000 00:00:00 +0000\n' "$1" >"$tree/debian/changelog"
  logged env -C "$pool" dpkg-source -b "$tree"
  rm -r "$tree"
}

with_patch_alone() {
  PATH=$SCRATCH/no-apt "$BUILD/bin/xtc" "$@"
}

test_debian_source_is_patched_pinned_and_falls_back() { # each: xtc with_patch_alone
  own_recipes hppa-unix@bookworm
  own_recipe six 0
  sed -i 's/^url.*/source = "six"/; /^sha256/d' "$XTC_PACK_PATH/packs/libraries/six.toml"
  make_key archive
  add_source 1 6 1.0
  SOURCES=yes publish debian bookworm archive
  add_source 2 7
  SOURCES=yes publish debian bookworm-updates archive
  export XTC_MIRROR=http://127.0.0.1:$PORT/debian XTC_KEYRING=$SCRATCH/archive.gpg XDG_CONFIG_HOME=$SCRATCH/config
  # No source of the host's is to be asked.
  mkdir "$SCRATCH/no-sources"
  printf 'Dir::Etc::sourcelist "/dev/null";\nDir::Etc::sourceparts "%s";\n' "$SCRATCH/no-sources" >"$SCRATCH/apt.conf"
  export APT_CONFIG=$SCRATCH/apt.conf
  mkdir "$SCRATCH/no-apt"
  ln -s "$(command -v patch)" "$SCRATCH/no-apt"

  logged "$1" sysroot add six
  prints 'six 1:1.0-2 (from source)' xtc sysroot list
  returns 7 six -lsix

  # Another machine gets the pinned files.
  rm -rf "$XTC_CACHE" "$XTC_HOME/sysroots"
  logged "$1" sysroot add six
  returns 7 six -lsix

  rm -rf "$XTC_CACHE" xtc.lock "$SCRATCH"/www/debian/pool/six_1.0-2.debian.*
  exits 0 "$1" sysroot add six
  contains "$OUTPUT" 'warning: taking six 1:1.0-1, which may lack security updates'
  returns 6 six -lsix
}

# ---- Debian's binaries

test_debians_libraries_work_as_installed_ones_do() {
  project_for arm64-unix
  logged xtc sysroot add libblas-dev libpng

  # update-alternatives makes libblas.so, libblas.so.3, cblas.h and blas.pc.
  printf '#include <cblas.h>\nint main(void) { const double x[] = {2, 3}; return cblas_ddot(2, x, 1, x, 1); }\n' >dot.c
  xtc exec -- sh -c '$CC dot.c $(pkg-config --libs blas) -o dot'
  exits 13 xtc run ./dot

  local flags
  flags=$(xtc exec -- libpng-config --cflags --ldflags)
  lacks "$flags" -I/usr
  lacks "$flags" -L/usr
  # shellcheck disable=SC2086
  xtc cc "$E2E/support/library-probes/libpng.c" $flags -o png
  xtc run ./png
  fails 'disabled in Debian' xtc exec -- libpng-config --libdir
  mkdir ../other
  cp xtc.toml ../other
  prints "$(command -v libpng-config)" env -C ../other xtc exec -- sh -c 'command -v libpng-config'
}

test_cmake_package_with_absolute_paths_is_the_targets() {
  project_for arm64-unix
  logged xtc sysroot add libcjson-dev
  cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(user C)
find_package(cJSON CONFIG REQUIRED)
file(REAL_PATH ${CJSON_INCLUDE_DIRS} headers)
file(WRITE headers ${headers})
add_executable(user user.c)
target_link_libraries(user cjson)
END
  printf '#include <cjson/cJSON.h>\nint main(void) { return cJSON_Parse("7")->valueint; }\n' >user.c
  logged xtc exec -- sh -c 'cmake -B build && cmake --build build'
  exits 7 xtc run build/user
  contains "$(<headers)" "$XTC_HOME/sysroots/arm64-unix/"
}
