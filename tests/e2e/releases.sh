# shellcheck shell=bash
# Another release's packages through APT, from a signed archive on loopback.

# shellcheck source=tests/e2e/support/store.sh
source "$E2E/support/store.sh"

# make_key NAME: a signing key, whose public part is $SCRATCH/NAME.gpg.
make_key() {
  gpg --quiet --batch --passphrase '' --quick-generate-key "$1" ed25519 sign never
  gpg --export "=$1" >"$SCRATCH/$1.gpg"
}

# add_package SUITE NAME VERSION FOLDER
add_package() {
  local pool=$SCRATCH/www/debian/pool/$1
  mkdir -p "$4/DEBIAN" "$pool"
  chmod 755 "$4/DEBIAN"
  printf 'Package: %s\nVersion: %s\nArchitecture: all\nMaintainer: none\nInstalled-Size: 1000\nDescription: toy\n' "$2" "$3" \
    >"$4/DEBIAN/control"
  dpkg-deb -Zgzip --root-owner-group -b "$4" "$pool" >/dev/null
}

# sign_suite SUITE KEY
sign_suite() {
  local top=$SCRATCH/www/debian index
  index=main/binary-$(dpkg --print-architecture)/Packages
  mkdir -p "$top/dists/$1/${index%/*}"
  env -C "$top" dpkg-scanpackages "pool/$1" >"$top/dists/$1/$index" 2>/dev/null
  printf 'Codename: %s\nDate: %s\nComponents: main\nSHA256:\n %s %s %s\n' "$1" "$(date -Ru)" \
    "$(sha256 "$top/dists/$1/$index")" "$(stat -c %s "$top/dists/$1/$index")" "$index" |
    gpg --clearsign --local-user "=$2" >"$top/dists/$1/InRelease"
}

# add_compiler SUITE VERSION: the package toy-cc, which prints the suite's name.
add_compiler() {
  toy_tree "$SCRATCH/cc" "$1"
  add_package "$1" toy-cc "$2" "$SCRATCH/cc"
}

# The host's own sources are those of apt_pack. The key "old" signs bullseye, and "new" signs sid.
two_releases() {
  apt_pack
  mkdir -m 700 "$SCRATCH/gnupg"
  export GNUPGHOME=$SCRATCH/gnupg XTC_MIRROR=http://127.0.0.1:$PORT/debian
  make_key old
  make_key new
  add_compiler bullseye 1
  add_compiler sid 2
  sign_suite bullseye old
  sign_suite sid new
}

teardown() {
  gpgconf --kill gpg-agent
}

test_release_is_installed_only_through_a_chain_of_keys() {
  two_releases
  fails "no trusted key has signed bullseye" xtc install toy@bullseye
  contains "$OUTPUT" XTC_KEYRING
  export XTC_KEYRING=$SCRATCH/old.gpg
  xtc install toy@bullseye
  prints bullseye xtc tool --target toy@bullseye cc
  fails "no trusted key has signed sid" xtc install toy@sid

  # Now bullseye vouches for the key of sid.
  mkdir -p keys/usr/share/keyrings
  cp "$SCRATCH/new.gpg" keys/usr/share/keyrings/debian-archive-keyring.gpg
  add_package bullseye debian-archive-keyring 1 keys
  sign_suite bullseye old
  touch -d '1 minute' "$SCRATCH/www/debian/dists/bullseye/InRelease"
  xtc install toy@sid
  prints sid xtc tool --target toy@sid cc

  # What was learned from a key goes with it.
  unset XTC_KEYRING
  fails "no trusted key has signed sid" xtc install --update toy@sid
  teardown
}

test_keys_and_mirror_come_from_the_users_config() {
  two_releases
  export XDG_CONFIG_HOME=$SCRATCH/config
  mkdir -p "$XDG_CONFIG_HOME/xtc"
  gpg --armor --export =new >"$XDG_CONFIG_HOME/xtc/my keys"
  printf 'mirror = "%s"\nkeyring = "my keys"\n' "$XTC_MIRROR" >"$XDG_CONFIG_HOME/xtc/config.toml"
  unset XTC_MIRROR
  XTC_CACHE="$SCRATCH/a cache" xtc install toy@sid
  echo 'miror = "x"' >>"$XDG_CONFIG_HOME/xtc/config.toml"
  fails "config.toml:3:9: unknown key \`miror\`" xtc install toy@bullseye
  rm -r "$XDG_CONFIG_HOME"
  fails "export XTC_MIRROR=" xtc install toy@bullseye
  teardown
}

test_release_that_has_moved_and_package_that_has_left_say_what_to_do() {
  two_releases
  cat "$SCRATCH"/{old,new}.gpg >both.gpg
  export XTC_KEYRING=$PWD/both.gpg
  cp -r "$SCRATCH/www/debian" "$SCRATCH/www/long-term"
  rm -r "$SCRATCH/www/debian/dists/bullseye"
  fails "long-term archive" xtc install toy@bullseye
  XTC_MIRROR+=" http://127.0.0.1:$PORT/long-term" xtc install toy@bullseye

  touch xtc.toml
  xtc install toy@sid
  rm -r "$XTC_HOME" "$XTC_CACHE" "$SCRATCH/www/debian/pool/sid"
  add_compiler sid 3
  sign_suite sid new
  fails "sid keeps only its newest packages" xtc install --locked
  contains "$OUTPUT" "xtc install --update"
  teardown
}

test_update_warns_when_the_lists_cannot_be_renewed() {
  apt_pack
  exits 0 xtc install --update toy
  lacks "$OUTPUT" warning
  local server
  server=$(jobs -p)
  kill "$server"
  wait "$server" || true
  exits 0 xtc install --update toy
  contains "$OUTPUT" "warning: some package lists could not be renewed"
}

test_optional_package_that_the_mirror_lacks_is_only_a_warning() {
  two_releases
  export XTC_KEYRING=$SCRATCH/old.gpg
  mkdir -p words/share
  touch words/share/words
  add_package bullseye words 1 words
  sign_suite bullseye old
  rm "$SCRATCH"/www/debian/pool/bullseye/words*
  local extra=$'[payload]\napt = ["toy-cc"]\n[[payload.extra]]\npackage = "words"\n'
  toy_pack <<<"$extra"
  fails "cannot download" xtc install toy@bullseye
  toy_pack <<<"${extra}optional = 'its words'"
  exits 0 xtc install toy@bullseye
  contains "$OUTPUT" "warning: the pack will lack its words"
  prints bullseye xtc tool --target toy@bullseye cc
  toy_pack <<<"${extra/toy-cc/no-such-cc}optional = 'its words'"
  fails no-such-cc xtc install toy@bullseye
  lacks "$OUTPUT" "will lack"
  teardown
}

test_packs_that_share_a_list_read_it_once_and_in_silence() {
  two_releases
  export XTC_KEYRING=$SCRATCH/old.gpg
  cp "$XTC_PACK_PATH"/packs/toy{,2}.toml
  exits 0 xtc install toy@bullseye toy2@bullseye
  lacks "$OUTPUT" "waiting for"
  equal "$(grep -c bullseye/InRelease "$SCRATCH/web.log")" 1
  prints bullseye xtc tool --target toy2@bullseye cc
  teardown
}

test_lists_are_read_at_once_and_a_signal_ends_each_reading() {
  two_releases
  export XTC_KEYRING=$SCRATCH/old.gpg XTC_MIRROR=http://127.0.0.1:$PORT/hang/debian XTC_TIMEOUT=600
  toy_pack <<<$'[payload]\napt = ["toy-cc"]\n[[payload.extra]]\npackage = "words"\nrelease = "sid"'
  xtc install toy@bullseye &
  local install=$! status=0
  eventually grep -q bullseye/InRelease "$SCRATCH/web.log"
  eventually grep -q sid/InRelease "$SCRATCH/web.log"
  kill "$install"
  eventually test ! -e "/proc/$install"
  wait "$install" || status=$?
  equal "$status" 143
  teardown
}

test_pack_that_cannot_be_resolved_leaves_those_before_it_installed() {
  two_releases
  export XTC_KEYRING=$SCRATCH/old.gpg
  sed s/toy-cc/no-such-cc/ "$XTC_PACK_PATH/packs/toy.toml" >"$XTC_PACK_PATH/packs/toy2.toml"
  cp "$XTC_PACK_PATH"/packs/toy{,3}.toml
  fails "cannot provide no-such-cc" xtc install toy{,2,3}@bullseye
  prints bullseye xtc tool --target toy@bullseye cc
  fails "xtc install toy3@bullseye" xtc tool --target toy3@bullseye cc
  teardown
}
