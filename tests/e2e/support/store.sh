# shellcheck shell=bash
# Stores, servers and small packs for the tests that install things.

# An empty store, filled from the shared cache.
own_store() {
  export XTC_HOME=$SCRATCH/store
}

# An empty store and cache, and a folder for packs of the test's own.
own_world() {
  own_store
  export XTC_CACHE=$SCRATCH/own-cache XTC_PACK_PATH=$SCRATCH/data
  unset http_proxy https_proxy all_proxy no_proxy HTTPS_PROXY ALL_PROXY NO_PROXY
  mkdir -p "$XTC_PACK_PATH/packs" "$XTC_PACK_PATH/toolchains" "$SCRATCH/www"
  printf '[tools]\ncc = "{root}/bin/cc"\n' >"$XTC_PACK_PATH/toolchains/toy.toml"
}

# serve NAME [CERTIFICATE KEY]: serves $SCRATCH/www on loopback. Sets PORT; logs to $SCRATCH/NAME.log.
serve() {
  local name=$1
  shift
  mkdir -p "$SCRATCH/www"
  : >"$SCRATCH/$name.log"
  "$E2E/support/server.py" "$SCRATCH/www" "$SCRATCH/$name.port" "$SCRATCH/$name.log" "$@" >/dev/null 2>&1 &
  eventually test -s "$SCRATCH/$name.port"
  PORT=$(<"$SCRATCH/$name.port")
  export PORT
}

sha256() {
  sha256sum "$1" | cut -c1-64
}

# toy_tree DIR TEXT: a toolchain whose compiler prints TEXT, with a megabyte of ballast.
toy_tree() {
  mkdir -p "$1/bin"
  printf '#!/bin/sh\necho %s\n' "$2" >"$1/bin/cc"
  chmod +x "$1/bin/cc"
  openssl enc -aes-128-ctr -K 00 -iv 00 2>/dev/null < <(head -c 1000000 /dev/zero) >"$1/ballast"
}

# toy_archive NAME TEXT: that toolchain as www/NAME.
toy_archive() {
  toy_tree "$SCRATCH/tree" "$2"
  tar -C "$SCRATCH/tree" -czf "$SCRATCH/www/$1" .
}

# toy_pack: the pack `toy`, with the payload keys that stdin gives.
toy_pack() {
  {
    printf 'cpu = "m68k"\nos = "unix"\ntoolchain = "toy"\ntriple = "m68k-toy-linux"\nprobe = "none"\n'
    cat
  } >"$XTC_PACK_PATH/packs/toy.toml"
}

# url_pack FILE URL...: the pack `toy`, which expects www/FILE from those addresses.
url_pack() {
  local hash urls
  hash=$(sha256 "$SCRATCH/www/$1")
  shift
  urls=$(printf '"%s", ' "$@")
  printf '[[payload.download]]\nurl = [%s]\nsha256 = "%s"\n' "$urls" "$hash" | toy_pack
}

# publish_deb VERSION TEXT: makes www/debian an APT archive with the toolchain as package toy-cc.
publish_deb() {
  local tree=$SCRATCH/deb
  rm -rf "$tree" "$SCRATCH/www/debian"
  toy_tree "$tree" "$2"
  mkdir -p "$tree/DEBIAN" "$SCRATCH/www/debian/pool"
  chmod 755 "$tree/DEBIAN"
  printf 'Package: toy-cc\nVersion: %s\nArchitecture: all\nMaintainer: none\nInstalled-Size: 1000\nDescription: toy\n' \
    "$1" >"$tree/DEBIAN/control"
  dpkg-deb -Zgzip --root-owner-group -b "$tree" "$SCRATCH/www/debian/pool" >/dev/null
  (cd "$SCRATCH/www/debian" && dpkg-scanpackages pool >Packages 2>/dev/null)
}

# use_apt_sources URL...: APT sees these sources and none of the host's settings.
use_apt_sources() {
  mkdir -p "$SCRATCH/empty"
  printf 'deb [trusted=yes] %s ./\n' "$@" >"$SCRATCH/sources.list"
  printf 'Dir::Etc::%s "%s";\n' sourcelist "$SCRATCH/sources.list" sourceparts "$SCRATCH/empty" \
    parts "$SCRATCH/empty" >"$SCRATCH/apt.conf"
  export APT_CONFIG=$SCRATCH/apt.conf
}

# apt_pack: the pack `toy` from a loopback archive that has version 1.
apt_pack() {
  own_world
  publish_deb 1:1.0+x one
  serve web
  use_apt_sources "http://127.0.0.1:$PORT/debian"
  printf '[payload]\napt = ["toy-cc"]\n' | toy_pack
}

# pack_root PACK
pack_root() {
  xtc info --json "$1" | python3 -c 'import json, sys; print(json.load(sys.stdin)["root"])'
}

# without_apt COMMAND...: runs xtc on a host that has no programs at all.
without_apt() {
  PATH=/nonexistent "$BUILD/bin/xtc" "$@"
}

# as_ordinary_user COMMAND...
as_ordinary_user() {
  if ((EUID == 0)); then
    chown -R nobody "$SCRATCH"
    setpriv --reuid=nobody --regid=nogroup --clear-groups "$@"
  else
    "$@"
  fi
}
