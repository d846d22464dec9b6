# shellcheck shell=bash
# Signed Debian archives on loopback.

# shellcheck source=tests/e2e/support/store.sh
source "$E2E/support/store.sh"

# make_key NAME [EXPIRY]: a signing key, made a week ago, whose public half is $SCRATCH/NAME.gpg.
make_key() {
  export GNUPGHOME=$SCRATCH/gnupg
  [[ -d $GNUPGHOME ]] || mkdir -m 700 "$GNUPGHOME"
  gpg_last_week --passphrase '' --quick-generate-key "<$1@example.invalid>" rsa2048 sign "${2:-never}"
  gpg --export "<$1@example.invalid>" >"$SCRATCH/$1.gpg"
}

gpg_last_week() {
  gpg --batch --yes --quiet --faked-system-time "$(date -d '7 days ago' +%s)" "$@" 2>/dev/null
  gpgconf --kill gpg-agent
}

# add_package ARCHIVE NAME VERSION ARCHITECTURE [FIELD...]: packs $SCRATCH/deb, which it then empties,
# into the pool of www/ARCHIVE.
add_package() {
  local tree=$SCRATCH/deb pool=$SCRATCH/www/$1/pool
  mkdir -p "$tree/DEBIAN" "$pool"
  chmod 755 "$tree/DEBIAN"
  printf '%s\n' "Package: $2" "Version: $3" "Architecture: $4" "Maintainer: none" "Description: toy" "${@:5}" >"$tree/DEBIAN/control"
  dpkg-deb -Zgzip --root-owner-group -b "$tree" "$pool" >/dev/null
  rm -r "$tree"
}

# add_compiler ARCHIVE VERSION TEXT [FIELD...]: the package toy-cc, whose compiler prints TEXT.
add_compiler() {
  toy_tree "$SCRATCH/deb" "$3"
  add_package "$1" toy-cc "$2" all "${@:4}"
}

# publish ARCHIVE SUITE KEY [FIELD...]: lists the pool as that suite, and signs it. KEY may name
# several. ARCHITECTURES, COMPONENTS and DIGEST change what is usual; SOURCES adds source packages.
publish() {
  local top=$SCRATCH/www/$1 architecture component file key signers=() fields=("${@:4}")
  local suite=$top/dists/$2 architectures=${ARCHITECTURES:-$(dpkg --print-architecture)}
  rm -rf "$suite"
  for architecture in $architectures; do
    for component in main ${COMPONENTS:-}; do
      mkdir -p "$suite/$component/binary-$architecture"
      file=$suite/$component/binary-$architecture/Packages
      : >"$file"
      if [[ $component == "${COMPONENTS:-main}" ]]; then
        env -C "$top" dpkg-scanpackages -m --arch "$architecture" pool >"$file" 2>/dev/null
      fi
      xz -0k "$file"
    done
  done
  if [[ -n ${SOURCES:-} ]]; then
    mkdir -p "$suite/main/source"
    env -C "$top" dpkg-scansources pool >"$suite/main/source/Sources" 2>/dev/null
    xz -0k "$suite/main/source/Sources"
  fi
  [[ ${fields[*]} == *Date:* ]] || fields+=("Date: $(date -Ru)")
  {
    printf '%s\n' "Suite: $2" "Codename: ${2%-updates}" "Architectures: $architectures" "Components: main ${COMPONENTS:-}" \
      "${fields[@]}" SHA256:
    for file in "$suite"/*/*/*; do
      echo " $(sha256 "$file") $(stat -c %s "$file") ${file#"$suite"/}"
    done
  } >"$SCRATCH/Release"
  rm "$suite"/*/*/Packages # Debian's archive also lists these and does not keep them.
  for key in $3; do signers+=(-u "<$key@example.invalid>"); done
  gpg_last_week "${signers[@]}" --digest-algo "${DIGEST:-SHA256}" --clearsign -o "$suite/InRelease" "$SCRATCH/Release"
}

# toy_mirror: the pack `toy` in a mirror of bookworm, which the key `archive` signs.
toy_mirror() {
  own_world
  make_key archive
  add_compiler debian 1:1.0+x one
  publish debian bookworm archive
  serve web
  printf '[payload]\napt = ["toy-cc"]\n' | toy_pack
  export XTC_MIRROR=http://127.0.0.1:$PORT/debian XTC_KEYRING=$SCRATCH/archive.gpg XDG_CONFIG_HOME=$SCRATCH/config
}

# through_apt COMMAND...: runs it with a cache, $SCRATCH/apt-cache, in which APT fetches each of
# Debian's releases alone, the host's too. Downloads are shared with the other tests.
through_apt() {
  mkdir -p "$SCRATCH/apt-cache" "$XTC_CACHE/downloads"
  ln -sfn "$XTC_CACHE/downloads" "$SCRATCH/apt-cache/downloads"
  # shellcheck disable=SC2016 # APT expands it.
  XTC_MIRROR=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p) \
    XTC_CACHE=$SCRATCH/apt-cache on_system other "$@"
}

# serve_what_apt_fetched: all that through_apt has fetched becomes the mirror in XTC_MIRROR, with
# Debian's own signatures.
serve_what_apt_fetched() {
  "$E2E/support/mirror_from_cache.py" "$SCRATCH/apt-cache" "$SCRATCH/www/debian"
  serve web
  export XTC_MIRROR=http://127.0.0.1:$PORT/debian no_proxy=127.0.0.1
}
