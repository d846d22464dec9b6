# shellcheck shell=bash
# Hosts without APT, which read a mirror themselves, and Ubuntu.

# shellcheck source=tests/e2e/support/mirror.sh
source "$E2E/support/mirror.sh"

toy_says() {
  prints "$1" xtc tool --target toy cc
}

# refused TEXT: `toy` does not install, for that reason.
refused() {
  fails "$1" without_apt install toy
  prints "" xtc list --installed
  prints "" find "$XTC_CACHE/downloads" -type f -size +0
}

# pinned: the names in xtc.lock.
pinned() {
  sed -n 's/.*{ name = "\([^"]*\)".*/\1/p' xtc.lock | xargs
}

# ---- Real packages

test_real_pack_is_the_same_as_through_apt() {
  own_store
  mkdir apt own
  touch {apt,own}/xtc.toml
  through_apt env -C apt xtc install 6502-unix@bookworm
  serve_what_apt_fetched
  export XTC_HOME=$SCRATCH/second-store XTC_CACHE=$SCRATCH/own-cache
  cd own || exit
  without_apt install 6502-unix@bookworm
  cmp xtc.lock ../apt/xtc.lock
  write_hello
  xtc cc --target=6502-unix@bookworm hello.c -o hello
  prints hello xtc run ./hello
}

wide_every_request_resolves_as_through_apt() { # each: bullseye bookworm trixie
  own_store
  export XTC_PACK_PATH=$SCRATCH/data
  mkdir -p "$XTC_PACK_PATH"/{packs,toolchains}
  : >"$XTC_PACK_PATH/toolchains/toy.toml"
  local request packs=()
  for request in g++ g++-{hppa,sparc64,powerpc,mips,i686}-linux-gnu g++-mingw-w64-x86-64 cc65 \
    'clang lld wasi-libc nodejs' libcurl4-openssl-dev libsdl2-dev libgtk-3-dev; do
    printf '[payload]\napt = ["%s"]\nskip = ["*"]\n' "${request// /\", \"}" | toy_pack
    mv "$XTC_PACK_PATH/packs/toy"{,"${#packs[@]}"}.toml
    packs+=("toy${#packs[@]}@$1")
  done
  through_apt xtc install "${packs[@]}"
  serve_what_apt_fetched
  XTC_HOME=$SCRATCH/second-store XTC_CACHE=$SCRATCH/own-cache without_apt install "${packs[@]}"
  grep -q libgtk "$SCRATCH"/own-cache/resolved/*
  # These are empty. APT takes them if it meets the name before the package that provides it.
  diff -r -I'"'{lsb-base,libjpeg-dev,libfontconfig1-dev,pkg-config}'"' "$SCRATCH"/{apt,own}-cache/resolved
}

# ---- Resolving

test_choices_go_as_apt_makes_them() {
  toy_mirror
  local name
  add_compiler debian 1:2.0 two 'Pre-Depends: early' 'Recommends: spare' \
    'Depends: zebra | ant, missing | yak | bee, virtual, real (>= 2), script:any, ant (>> 9) | cat'
  for name in early spare zebra ant yak bee cat; do add_package debian "$name" 1 all; done
  add_package debian a-lesser-one 1 all 'Provides: virtual' 'Priority: optional'
  add_package debian provider 1 all 'Provides: virtual' 'Priority: required'
  add_package debian a-stand-in 1 all 'Provides: real (= 5)'
  add_package debian real 2~rc1 all
  add_package debian real 10 all
  add_package debian script 1 "$(dpkg --print-architecture)" 'Multi-Arch: allowed'
  publish debian bookworm archive
  touch xtc.toml
  without_apt install toy@bookworm
  prints "cat early provider real script toy-cc yak zebra" pinned
  mv xtc.lock own.lock
  rm -r "$XTC_HOME" "$XTC_CACHE"
  use_apt_sources
  on_system other xtc install toy@bookworm
  cmp xtc.lock own.lock
}

test_what_cannot_be_had_is_named() {
  toy_mirror
  add_compiler debian 1:2.0 two 'Depends: libgone (>= 3)'
  publish debian bookworm archive
  refused "nothing provides libgone >= 3"
  printf '[payload]\napt = ["toy-c"]\n' | toy_pack
  refused "bookworm at $XTC_MIRROR has no package toy-c"
}

test_lists_are_kept_for_a_day_and_renewed_when_behind() {
  toy_mirror
  without_apt install toy
  toy_says one
  xtc remove toy
  rm -r "$XTC_CACHE/resolved"
  : >"$SCRATCH/web.log"
  without_apt install toy
  equal "$(<"$SCRATCH/web.log")" ""

  xtc remove toy
  xtc gc
  rm "$SCRATCH"/www/debian/pool/*
  add_compiler debian 1:2.0 two
  publish debian bookworm archive
  without_apt install toy
  toy_says two
  equal "$(find "$XTC_CACHE/lists" -name 'list-*' | wc -l)" 1
}

test_update_says_when_the_mirror_is_out_of_reach() {
  toy_mirror
  without_apt install toy
  kill %1
  wait %1 || true
  exits 0 without_apt install --update toy
  contains "$OUTPUT" "could not be renewed"
  rm -r "$XTC_HOME" "$XTC_CACHE"
  refused "cannot fetch $XTC_MIRROR/dists/bookworm/InRelease"
}

test_list_is_fetched_by_its_hash() {
  toy_mirror
  publish debian bookworm archive 'Acquire-By-Hash: yes'
  local list
  list=$(find "$SCRATCH/www" -name Packages.xz)
  mkdir -p "${list%/*}/by-hash/SHA256"
  cp "$list" "${list%/*}/by-hash/SHA256/$(sha256 "$list")"
  echo "a newer list" >"$list"
  without_apt install toy
  toy_says one
}

test_pinned_security_update_comes_from_the_archive_beside() {
  toy_mirror
  add_compiler debian-security 1:1.1 mended
  publish debian-security bookworm archive
  touch xtc.toml
  XTC_MIRROR=$XTC_MIRROR-security without_apt install toy
  rm -r "$XTC_HOME" "$XTC_CACHE"
  publish debian-security bookworm-security archive
  without_apt install --locked
  toy_says mended
}

# ---- Trust

test_altered_index_installs_nothing() {
  toy_mirror
  local index=$SCRATCH/www/debian/dists/bookworm/InRelease
  cp "$index" signed
  sed -i 's/^Components: main/& contrib/' "$index"
  refused "has a bad signature"
  cp "$SCRATCH/Release" "$index"
  refused "has no signature"
  cat signed signed >"$index"
  refused "has no signature"
  # Text outside the signature counts for nothing.
  { printf 'Valid-Until: Sat, 01 Jan 2000 00:00:00 UTC\n\n' && cat signed; } >"$index"
  without_apt install toy
}

test_only_a_strong_signature_of_a_living_trusted_key_counts() {
  toy_mirror
  make_key stranger
  make_key lapsed 2d
  publish debian bookworm stranger
  refused "no trusted key has signed bookworm"
  contains "$OUTPUT" XTC_KEYRING
  publish debian bookworm lapsed
  XTC_KEYRING=$SCRATCH/lapsed.gpg refused "has expired"
  DIGEST=SHA1 publish debian bookworm archive
  refused "weak or unusable"

  publish debian bookworm "stranger archive"
  { gpg --export --armor lapsed && gpg --export --armor archive; } >keys.asc
  XTC_KEYRING=keys.asc without_apt install toy
  # What one key vouched for does not serve someone who trusts another.
  rm -r "$XTC_HOME" "$XTC_CACHE"/{resolved,downloads}
  XTC_KEYRING=$SCRATCH/lapsed.gpg refused "no trusted key"
}

test_index_that_is_expired_foreign_or_older_installs_nothing() {
  toy_mirror
  publish debian bookworm archive 'Valid-Until: Sat, 01 Jan 2000 12:00:00 UTC'
  refused "expired on 2000-01-01 12:00 UTC"
  publish debian bookworm archive 'Valid-Until: soon'
  refused "Valid-Until that is no date"
  publish debian bullseye archive
  cp "$SCRATCH"/www/debian/dists/{bullseye,bookworm}/InRelease
  refused "is that of bullseye"

  publish debian bookworm archive "Valid-Until: $(date -Ru -d tomorrow)"
  without_apt install toy
  publish debian bookworm archive "Date: $(date -Ru -d yesterday)"
  fails "older than the one that it had before" without_apt install --update toy
}

test_wrong_hash_installs_nothing() { # each: Packages.xz .deb
  toy_mirror
  local file expected
  file=$(find "$SCRATCH/www" -name "*$1")
  expected=$(sha256 "$file")
  printf wrong | dd of="$file" bs=1 seek=100 conv=notrunc status=none
  refused "$expected"
  contains "$OUTPUT" "received $(sha256 "$file")"
}

test_keys_pass_from_one_release_to_the_next() {
  toy_mirror
  make_key next
  publish debian trixie next
  fails "no trusted key has signed trixie" without_apt install toy@trixie
  mkdir -p "$SCRATCH/deb/usr/share/keyrings"
  cp "$SCRATCH/next.gpg" "$SCRATCH/deb/usr/share/keyrings/debian-archive-keyring.gpg"
  add_package debian debian-archive-keyring 1 all
  publish debian bookworm archive
  without_apt install toy@trixie
  prints one xtc tool --target toy@trixie cc
}

# ---- Finding a mirror

test_mirror_comes_from_the_variable_the_user_or_the_packager() {
  toy_mirror
  local good=$XTC_MIRROR
  XTC_MIRROR=$good-old refused "long-term archive"
  XTC_MIRROR="$good-old ${good/debian/hang} $good" XTC_TIMEOUT=1 without_apt install toy
  unset XTC_MIRROR
  rm -r "$XTC_HOME" "$XTC_CACHE"
  refused "export XTC_MIRROR="

  cmake -S "$REPO" -B packaged -G Ninja -DBUILD_TESTING=OFF "-DXTC_DEFAULT_MIRROR=$good" >/dev/null
  cp -r "$BUILD"/{bin,libexec} packaged
  BUILD=$PWD/packaged without_apt install toy
  rm -r "$XTC_HOME" "$XTC_CACHE"
  mkdir -p "$XDG_CONFIG_HOME/xtc"
  echo "mirror = \"$good-old\"" >"$XDG_CONFIG_HOME/xtc/config.toml"
  BUILD=$PWD/packaged refused "there is no bookworm at $good-old"
}

test_password_of_a_mirror_reaches_only_the_server() {
  toy_mirror
  touch xtc.toml
  XTC_MIRROR=${XTC_MIRROR/\/\////user:hunter2@}
  without_apt install toy >shown 2>&1
  fails "there is no trixie" without_apt install toy@trixie
  echo "$OUTPUT" >>shown
  contains "$(<"$SCRATCH/web.log")" "Basic $(printf user:hunter2 | base64)"
  exits 1 grep -r hunter2 shown xtc.lock "$XTC_HOME" "$XTC_CACHE"
}

# ---- Ubuntu

# Its main archive has the host's packages, and its ports archive a library for two other CPUs.
ubuntu_host() {
  toy_mirror
  make_key ubuntu
  local architecture suite
  add_compiler ubuntu 1:1.0ubuntu1 ubuntu
  for suite in noble noble-updates; do
    for architecture in s390x riscv64; do
      mkdir -p "$SCRATCH/deb/usr/include"
      echo "$suite" >"$SCRATCH/deb/usr/include/$architecture.h"
      add_package ports libtoy-dev "1-$suite" "$architecture"
    done
    COMPONENTS=universe publish ubuntu "$suite" ubuntu 'Origin: Ubuntu'
    COMPONENTS=universe ARCHITECTURES="s390x riscv64" publish ports "$suite" ubuntu 'Origin: Ubuntu'
  done
  use_apt_sources
  mkdir "$SCRATCH/trusted"
  cp "$SCRATCH/ubuntu.gpg" "$SCRATCH/trusted"
  printf 'Dir::Etc::trustedparts "%s";\n' "$SCRATCH/trusted" >>"$APT_CONFIG"
  printf "deb http://127.0.0.1:$PORT/ubuntu %s main universe\n" noble noble-updates >"$SCRATCH/sources.list"
  printf 'provided_packages = ["libc6"]\n[payload]\napt = ["toy-cc"]\n' | toy_pack
  sed -i s/m68k/s390x/ "$XTC_PACK_PATH/packs/toy.toml"
}

test_ubuntu_gives_bare_names_and_a_debian_mirror_variants() {
  ubuntu_host
  on_system ubuntu xtc install toy toy@bookworm
  toy_says ubuntu
  prints one xtc tool --target toy@bookworm cc
  XTC_MIRROR='' fails "export XTC_MIRROR=" on_system ubuntu xtc install toy@trixie
}

test_ubuntu_libraries_come_from_the_ports_archive() { # each: config s390x riscv64
  ubuntu_host
  local ports=http://127.0.0.1:$PORT/ports
  unset XTC_MIRROR XTC_KEYRING
  on_system ubuntu xtc install toy
  fails 'ports_mirror = "' on_system ubuntu xtc sysroot add --target toy libtoy-dev
  if [[ $1 == config ]]; then
    mkdir -p "$XDG_CONFIG_HOME/xtc"
    echo "ports_mirror = \"$ports\"" >"$XDG_CONFIG_HOME/xtc/config.toml"
  else
    printf "deb [arch=$1] $ports %s main universe\n" noble noble-updates >>"$SCRATCH/sources.list"
  fi
  on_system ubuntu xtc sysroot add --target toy libtoy-dev
  prints noble-updates cat "$XTC_HOME/sysroots/toy/current/usr/include/s390x.h"
}
