# shellcheck shell=bash
# Installing, with the faults that happen on the way.

# shellcheck source=tests/e2e/support/store.sh
source "$E2E/support/store.sh"

toy_says() {
  prints "$1" xtc tool --target toy cc
}

no_pack_is_listed() {
  prints "" xtc list --installed
}

# ---- Real packs

test_ordinary_user_goes_from_nothing_to_a_running_program() {
  cmake --install "$BUILD" --prefix "$SCRATCH/a prefix" >/dev/null
  write_hello
  mkdir "$SCRATCH/a home"
  as_ordinary_user env -u XTC_HOME -u XTC_CACHE -u XDG_CACHE_HOME -u XDG_DATA_HOME "HOME=$SCRATCH/a home" \
    "PATH=$SCRATCH/a prefix/bin:/usr/bin:/bin" sh -ec '
      xtc retarget --cpu sparc --os unix
      xtc cc hello.c -o hello
      xtc run ./hello >greeting
      xtc doctor'
  equal "$(<greeting)" hello
  [[ -d "$SCRATCH/a home/.local/share/xtc/packs/sparc-unix" && -d "$SCRATCH/a home/.cache/xtc/downloads" ]]
  equal "$(find "$SCRATCH/a home" -printf '%u\n' | sort -u)" "$(as_ordinary_user id -un)"
}

test_real_pack_survives_a_kill_damage_and_a_move() {
  need_packs ppc-unix
  own_store
  write_hello
  "$BUILD/libexec/xtc/xtc-store" install --offline ppc-unix &
  eventually compgen -G "$XTC_HOME/packs/ppc-unix/.new-*/pack/root/usr"
  kill -KILL $!
  wait $! || true
  no_pack_is_listed
  xtc install --offline ppc-unix
  equal "$(find "$XTC_HOME/packs/ppc-unix" -mindepth 1 -maxdepth 1 | wc -l)" 2

  xtc install --offline rs6000-unix
  local cc1 twin
  cc1=$(xtc cc --target=ppc-unix -print-prog-name=cc1)
  twin=$(xtc cc --target=rs6000-unix -print-prog-name=cc1)
  [[ $cc1 != "$twin" && $cc1 -ef $twin ]] || fail "the packs do not share their compiler"
  equal "$(find "$XTC_HOME" -path '*/share/doc/*' -o -name '*lto-dump*' -o -name 'qemu-s390x*')" ""

  rm "$cc1"
  fails "/cc1 is missing" xtc verify
  contains "$OUTPUT" "rs6000-unix: ok"
  fails "FAILED ppc-unix" xtc doctor
  exits 0 xtc install --offline ppc-unix
  contains "$OUTPUT" "repaired ppc-unix"
  xtc verify
  xtc remove rs6000-unix

  mv "$XTC_HOME" "$SCRATCH/moved, with spaces"
  export XTC_HOME="$SCRATCH/moved, with spaces"
  xtc verify
  xtc cc --target=ppc-unix hello.c -o hello
  prints hello xtc run ./hello
}

test_ctrl_c_during_unpacking_leaves_nothing() {
  need_packs hppa-unix
  own_store
  set -m # Or the job would ignore SIGINT.
  xtc install --offline hppa-unix &
  eventually compgen -G "$XTC_HOME/packs/hppa-unix/.new-*/pack/root/usr"
  kill -INT $!
  local status=0
  wait $! || status=$?
  equal "$status" 130
  equal "$(ls -A "$XTC_HOME/packs/hppa-unix")" ""
}

# ---- APT

test_dead_third_party_sources_do_not_stop_apt() {
  apt_pack
  local good=http://127.0.0.1:$PORT/debian
  serve dead
  use_apt_sources "http://127.0.0.1:$PORT/gone" "http://127.0.0.1:$PORT/hang" "$good"
  XTC_TIMEOUT=1 xtc install toy
  contains "$(<"$SCRATCH/dead.log")" /hang/
  toy_says one
}

test_four_installs_at_once_download_once() {
  apt_pack
  local children=() child
  for child in 1 2 3 4; do
    xtc install toy &
    children+=($!)
  done
  for child in "${children[@]}"; do wait "$child"; done
  equal "$(grep -c '\.deb ' "$SCRATCH/web.log")" 1
  toy_says one
}

test_offline_fills_an_empty_store_from_the_cache() {
  apt_pack
  fails "--offline" xtc install --offline toy
  xtc install toy
  rm -rf "$XTC_HOME"
  : >"$SCRATCH/web.log"
  xtc install --offline toy
  toy_says one
  xtc gc --downloads
  xtc remove toy
  fails "toy-cc is not in the cache" xtc install --offline toy
  equal "$(<"$SCRATCH/web.log")" ""
}

test_locked_shows_both_hashes_of_a_changed_payload() {
  apt_pack
  touch xtc.toml
  fails "no xtc.lock pins toy" xtc install --locked toy
  xtc install toy
  contains "$(<xtc.lock)" 'name = "toy-cc", architecture = "all", version = "1:1.0+x", path = "pool/toy-cc_1.0+x_all.deb"'
  local locked
  locked=$(sha256 "$SCRATCH"/www/debian/pool/*.deb)
  cp xtc.lock before
  publish_deb 1:1.0+x evil
  rm -rf "$XTC_HOME" "$XTC_CACHE"
  fails "expected $locked" xtc install --locked
  contains "$OUTPUT" "received $(sha256 "$SCRATCH"/www/debian/pool/*.deb)"
  fails "expected $locked" xtc install
  no_pack_is_listed
  cmp xtc.lock before
}

test_projects_keep_their_own_versions_until_they_update() {
  apt_pack
  mkdir old new
  touch old/xtc.toml new/xtc.toml
  (cd old && xtc install toy)
  cp old/xtc.lock new/
  publish_deb 1:2.0 two
  (cd new && xtc install && toy_says one && xtc install --update && toy_says two)
  xtc gc
  (cd old && toy_says one)
  toy_says two
  mv old/xtc.lock pinned
  xtc gc
  equal "$(find "$XTC_HOME/packs/toy" -mindepth 1 -maxdepth 1 -type d | wc -l)" 1
  equal "$(find "$XTC_CACHE/downloads" -type f | wc -l)" 1

  # The archive has dropped version 1.
  mv pinned old/xtc.lock
  cd old || exit
  fails "in the version that xtc.lock pins" xtc tool --target toy cc
  fails "xtc install --update" xtc install --locked
  exits 0 xtc install
  contains "$OUTPUT" "no longer has the pinned packages"
  toy_says two
}

test_lists_that_the_archive_has_left_behind_are_renewed() {
  apt_pack
  xtc install toy
  xtc remove toy
  xtc gc
  publish_deb 1:2.0 two
  xtc install toy
  toy_says two
}

test_mirror_serves_a_lock_file_without_apt() {
  apt_pack
  touch xtc.toml
  xtc install toy
  rm -rf "$XTC_HOME" "$XTC_CACHE"
  fails "no apt-get" without_apt install --locked
  fails "more than the expected" without_apt install --locked --mirror "http://127.0.0.1:$PORT/endless/debian"
  without_apt install --locked --mirror "http://127.0.0.1:$PORT/gone" --mirror "http://127.0.0.1:$PORT/debian/"
  toy_says one
  rm -rf "$XTC_HOME" "$XTC_CACHE" xtc.lock
  fails "no xtc.lock pins them" without_apt install toy --mirror "http://127.0.0.1:$PORT/debian"
}

# ---- URLs

test_download_overcomes() { # each: cut-once busy-once
  own_world
  toy_archive toy.tgz one
  serve web
  url_pack toy.tgz "http://127.0.0.1:$PORT/$1/toy.tgz"
  xtc install toy
  toy_says one
  equal "$(wc -l <"$SCRATCH/web.log")" 2
  [[ $1 != cut-once ]] || contains "$(<"$SCRATCH/web.log")" "bytes=50"
}

test_next_source_is_tried_after_a_404_a_stall_and_a_wrong_file() {
  own_world
  toy_archive other.tgz other
  toy_archive toy.tgz one
  serve web
  local base=http://127.0.0.1:$PORT
  url_pack toy.tgz "$base/gone.tgz" "$base/hang/toy.tgz" "$base/other.tgz" "$base/toy.tgz"
  XTC_TIMEOUT=1 xtc install toy
  toy_says one
  equal "$(wc -l <"$SCRATCH/web.log")" 4
}

test_kill_during_a_download_lists_no_pack_and_the_retry_resumes() { # each: hang-halfway-once no-ranges
  own_world
  toy_archive toy.tgz one
  serve web
  url_pack toy.tgz "http://127.0.0.1:$PORT/hang-halfway-once/toy.tgz"
  xtc install toy &
  half_is_there() { [[ -n $(find "$XTC_CACHE" -name '*.part' -size +400k 2>/dev/null) ]]; }
  eventually half_is_there
  kill -KILL $!
  wait $! || true
  no_pack_is_listed
  url_pack toy.tgz "http://127.0.0.1:$PORT/$1/toy.tgz"
  xtc install toy
  toy_says one
  contains "$(<"$SCRATCH/web.log")" "bytes="
}

# Installs version one of `toy`, for a second install to leave untouched.
with_a_pack_installed() {
  own_world
  toy_archive one.tgz one
  serve web
  url_pack one.tgz "http://127.0.0.1:$PORT/one.tgz"
  xtc install toy
  find "$XTC_HOME/packs" | sort >"$SCRATCH/before"
}

it_is_untouched() {
  equal "$(find "$XTC_HOME/packs" | sort)" "$(<"$SCRATCH/before")"
  xtc verify
  toy_says one
}

test_wrong_hash_and_cut_download_change_nothing() {
  with_a_pack_installed
  toy_archive two.tgz two
  url_pack two.tgz "http://127.0.0.1:$PORT/one.tgz"
  fails "expected $(sha256 "$SCRATCH/www/two.tgz")" xtc install toy
  contains "$OUTPUT" "received $(sha256 "$SCRATCH/www/one.tgz")"
  url_pack two.tgz "http://127.0.0.1:$PORT/cut/two.tgz"
  fails "cannot fetch" xtc install toy
  head -c 500000 "$SCRATCH/www/two.tgz" >"$SCRATCH/www/half.tgz"
  url_pack half.tgz "http://127.0.0.1:$PORT/half.tgz"
  fails "cannot unpack half.tgz: the archive is damaged or cut short" xtc install toy
  printf '[[payload.download]]\nurl = "http://127.0.0.1:%s/two.tgz"\n' "$PORT" | toy_pack
  fails "toy.toml:6:1: the key \`sha256\` is missing" xtc install toy
  it_is_untouched
}

test_full_disk_changes_nothing() { # each: store cache
  with_a_pack_installed
  toy_archive two.tgz two
  url_pack two.tgz "http://127.0.0.1:$PORT/two.tgz"
  local folder=$XTC_HOME
  [[ $1 == store ]] || folder=$XTC_CACHE
  cp -a "$folder" "$SCRATCH/copy"
  export -f it_is_untouched toy_says fails exits contains equal prints fail
  unshare -rm bash -ec 'mount -t tmpfs -o size=1500k none "$1"
    cp -a "$SCRATCH/copy/." "$1"
    fails "No space left on device" xtc install toy
    it_is_untouched' - "$folder"
}

test_archive_that_would_escape_or_explode_changes_nothing() {
  with_a_pack_installed
  mkdir "$SCRATCH/outside"
  python3 - "$SCRATCH" <<'END'
import io, sys, tarfile
scratch = sys.argv[1]
def write(name, *entries):
    with tarfile.open(f"{scratch}/www/{name}.tgz", "w:gz", compresslevel=1) as archive:
        for path, kind, value in entries:
            entry = tarfile.TarInfo(path)
            entry.type = kind
            if kind == tarfile.REGTYPE:
                entry.size = value
            elif value:
                entry.linkname = value
            archive.addfile(entry, io.BytesIO(bytes(entry.size)))
FILE, LINK = tarfile.REGTYPE, tarfile.SYMTYPE
write("dots", ("a/../../../../../../../outside/x", FILE, 1))
write("absolute", (f"{scratch}/outside/x", FILE, 1))
write("through", ("door", LINK, f"{scratch}/outside"), ("door/x", FILE, 1))
write("link-through", ("door", LINK, "."), ("door/x", LINK, "y"))
write("climbing", ("door", LINK, "../../../../../../outside"))
write("hard", ("x", tarfile.LNKTYPE, "../../../../../../before"))
write("device", ("x", tarfile.CHRTYPE, None))
write("bomb", ("x", FILE, 100_000_000))
END
  local case
  for case in "dots:outside the pack" "absolute:outside the pack" "through:through the link" "link-through:through the link" \
    "climbing:outside the pack" "hard:outside the pack" "device:is a device" "bomb:far more than"; do
    url_pack "${case%%:*}.tgz" "http://127.0.0.1:$PORT/${case%%:*}.tgz"
    fails "${case#*:}" xtc install toy
  done
  equal "$(ls -A "$SCRATCH/outside")" ""
  it_is_untouched
}

test_proxies_and_a_private_ca_are_honoured() {
  own_world
  toy_archive toy.tgz one
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out ca.pem -days 2 \
    -subj /CN=test -addext subjectAltName=IP:127.0.0.1 2>/dev/null
  serve proxy
  local proxy=http://127.0.0.1:$PORT
  serve web ca.pem key.pem
  url_pack toy.tgz "https://127.0.0.1:$PORT/toy.tgz"
  unset CURL_CA_BUNDLE SSL_CERT_FILE SSL_CERT_DIR
  fails "SSL_CERT_FILE" xtc install toy
  no_pack_is_listed
  SSL_CERT_FILE=ca.pem https_proxy=$proxy no_proxy=127.0.0.1 xtc install toy
  equal "$(<"$SCRATCH/proxy.log")" ""
  rm -rf "$XTC_HOME" "$XTC_CACHE"
  CURL_CA_BUNDLE=ca.pem https_proxy=$proxy xtc install toy
  contains "$(<"$SCRATCH/proxy.log")" "CONNECT 127.0.0.1:$PORT"
  toy_says one
}

test_apt_honours_a_proxy() {
  apt_pack
  serve proxy
  http_proxy=http://127.0.0.1:$PORT xtc install toy
  contains "$(<"$SCRATCH/proxy.log")" "all.deb"
  equal "$(<"$SCRATCH/web.log")" ""
}

test_credentials_reach_only_the_server() {
  apt_pack
  touch xtc.toml
  use_apt_sources "http://user:hunter2@127.0.0.1:$PORT/debian"
  xtc install toy >shown 2>&1
  cp xtc.lock apt.lock
  toy_archive toy.tgz one
  url_pack toy.tgz "http://user:hunter2@127.0.0.1:$PORT/gone.tgz?token=hunter2"
  fails "404" xtc install toy
  echo "$OUTPUT" >>shown
  fails "404" xtc install --from "http://user:hunter2@127.0.0.1:$PORT/gone?token=hunter2"
  echo "$OUTPUT" >>shown
  url_pack toy.tgz "http://user:hunter2@127.0.0.1:$PORT/toy.tgz?token=hunter2"
  { xtc install toy && xtc info toy && xtc info --json toy; } >>shown 2>&1
  contains "$(<"$SCRATCH/web.log")" "Basic $(printf user:hunter2 | base64)"
  equal "$(matching -rl hunter2 shown xtc.lock apt.lock "$XTC_HOME")" ""
}

test_damaged_download_in_the_cache_is_fetched_again() {
  with_a_pack_installed
  xtc remove toy
  echo junk >>"$XTC_CACHE/downloads/$(sha256 "$SCRATCH/www/one.tgz")"
  xtc install toy
  toy_says one
}

test_terminal_shows_bytes_and_time_left() {
  own_world
  toy_archive toy.tgz one
  serve web
  url_pack toy.tgz "http://127.0.0.1:$PORT/hang-halfway-once/toy.tgz"
  TERM=xterm XTC_TIMEOUT=1 script -qec "xtc install toy" /dev/null </dev/null >screen
  grep -Eq '[0-9.]+ kB of 1.0 MB, [0-9.]+ [kM]B/s, [0-9]+ s left' screen
}

# numbered_packs ADDRESS...: the packs toy1, toy2 and so on, each from below its address.
numbered_packs() {
  local number=0 address
  for address; do
    toy_archive "$((++number)).tgz" "$number"
    url_pack "$number.tgz" "http://127.0.0.1:$PORT/$address$number.tgz"
    mv "$XTC_PACK_PATH/packs/toy.toml" "$XTC_PACK_PATH/packs/toy$number.toml"
  done
}

test_several_packs_have_one_display() {
  own_world
  serve web
  numbered_packs "" "" ""
  exits 0 xtc install toy1 toy2 toy3
  equal "$OUTPUT" $'downloading for 3 packs\ninstalled toy1\ninstalled toy2\ninstalled toy3'
  prints 2 xtc tool --target toy2 cc
}

test_a_pack_is_published_while_the_next_one_downloads() {
  own_world
  serve web
  numbered_packs "" hang/
  env --default-signal=INT xtc install toy1 toy2 &
  local install=$! status=0
  eventually xtc verify toy1
  eventually grep -q /hang/ "$SCRATCH/web.log"
  kill -INT "$install"
  wait "$install" || status=$?
  equal "$status" 130
  fails "xtc install toy2" xtc tool --target toy2 cc
}

test_a_pack_that_fails_leaves_those_before_it_installed() {
  own_world
  serve web
  numbered_packs "" missing/ ""
  fails 404 xtc install toy1 toy2 toy3
  prints 1 xtc tool --target toy1 cc
  fails "xtc install toy3" xtc tool --target toy3 cc
}

# ---- Exports

test_export_is_reproducible_and_installs_without_apt_or_recipe() {
  need_packs hppa-unix
  mkdir -p "$SCRATCH/www"
  xtc export hppa-unix -o "$SCRATCH/www/hppa.tar.zst"
  serve web
  export XTC_HOME="$SCRATCH/closed network" XTC_CACHE=$SCRATCH/own-cache
  without_apt install --from "http://127.0.0.1:$PORT/cut-once/hppa.tar.zst" --sha256 "$(sha256 "$SCRATCH/www/hppa.tar.zst")"
  without_apt retarget --cpu hppa --os unix
  write_hello
  xtc cc hello.c -o hello
  prints hello xtc run ./hello
  (umask 077 && TZ=Asia/Tokyo xtc export hppa-unix -o again.tar.zst)
  cmp again.tar.zst "$SCRATCH/www/hppa.tar.zst"
}

test_export_that_was_altered_is_refused() {
  with_a_pack_installed
  xtc export toy -o toy.tar.zst
  zstd -qd toy.tar.zst -o toy.tar
  sed 's/echo one/echo bad/' toy.tar >altered.tar
  fails "root/bin/cc is not as its manifest says" xtc install --from altered.tar
  head -c 600000 toy.tar.zst >cut.tar.zst
  fails "cut short" xtc install --from cut.tar.zst
  fails "not an exported pack" xtc install --from "$SCRATCH/www/one.tgz"
  fails "it holds toy, not hppa-unix" xtc install hppa-unix --from toy.tar.zst
  fails "expected 0000" xtc install --from toy.tar.zst --sha256 "$(printf '%064d' 0)"
  fails "xtc.lock pins none" xtc install --locked --from toy.tar.zst
  it_is_untouched
  rm -rf "$XTC_HOME" "$XTC_PACK_PATH"
  xtc install --from toy.tar.zst
  toy_says one
  xtc install toy
}

test_host_whose_libc_is_too_old_is_told_so() {
  apt_pack
  # A real program that asks for a glibc of the far future.
  echo 'void novelty(void) {}' >novelty.c
  echo 'GLIBC_2.999 { novelty; };' >versions
  gcc -shared novelty.c -Wl,--version-script=versions -o libnovelty.so
  echo 'void novelty(void); int main(void) { novelty(); }' | gcc -x c - -L. -lnovelty -o "$SCRATCH/deb/bin/cc"
  dpkg-deb -Zgzip --root-owner-group -b "$SCRATCH/deb" "$SCRATCH/www/debian/pool" >/dev/null
  (cd "$SCRATCH/www/debian" && dpkg-scanpackages pool >Packages 2>/dev/null)
  fails "C library is too old for toy: its tools need glibc 2.999, and the host has glibc 2." xtc install toy
  no_pack_is_listed
}

test_files_of_a_later_format_are_refused_and_kept() {
  with_a_pack_installed
  printf 'format = 3\n' | tee xtc.lock >xtc.toml
  fails "xtc.toml:1:10: the file has format 3" xtc install toy
  : >xtc.toml
  fails "xtc.lock:1:10: the file has format 3" xtc install toy
  equal "$(<xtc.lock)" "format = 3"
}
