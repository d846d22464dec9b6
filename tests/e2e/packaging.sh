# shellcheck shell=bash
# xtc as users get it: a .deb, a tarball, or a clone.

# does_its_main_job PREFIX
does_its_main_job() {
  export PATH=$1/bin:/usr/bin:/bin
  mkdir job
  cd job || exit
  write_hello
  # Without -s, strace cuts the paths that readlink returns, and the store's look like the checkout's.
  strace -f -s 4096 -o ../trace -e trace=%file sh -ec 'xtc retarget --cpu sparc --os unix; xtc cc hello.c -o hello'
  prints hello xtc run ./hello
  contains "$(<../trace)" "$1/share/xtc/packs/sparc-unix.toml"
  # The tests' store may lie in the build folder, and gcc resolves each folder on the way to it.
  equal "$(matching -F -e "\"$REPO/" -e "\"$BUILD/" ../trace | matching -vF -e "$XTC_HOME" -e "\"$BUILD\"")" ""
  [[ -s $1/share/man/man1/xtc.1 && -s $1/share/doc/xtc/commands.md ]]
}

make_package() {
  cpack --config "$BUILD/CPackConfig.cmake" -G "$1" -B "$PWD" >cpack.log 2>&1 || fail "$(<cpack.log)"
}

test_deb_works() {
  make_package DEB
  contains "$(dpkg-deb -f xtc_*.deb Depends)" libarchive
  dpkg-deb -x xtc_*.deb unpacked
  does_its_main_job "$PWD/unpacked/usr"
}

test_tarball_works_from_any_folder() {
  make_package TGZ
  mkdir "any folder"
  tar -C "any folder" --strip-components=1 -xf xtc-*.tar.gz
  does_its_main_job "$PWD/any folder"
}

test_tarball_needs_nothing_but_a_kernel() {
  # shellcheck source=tests/e2e/support/mirror.sh
  source "$E2E/support/mirror.sh"
  make_package TGZ
  toy_mirror
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out ca.pem -days 2 \
    -subj /CN=test -addext subjectAltName=DNS:mirror.test 2>/dev/null
  serve secure ca.pem key.pem
  python3 -c 'import sys, zipfile; zipfile.ZipFile(sys.argv[1], "w").writestr("caf\u00e9", "kept")' "$SCRATCH/www/more.zip"
  printf '[[payload.download]]\nurl = "https://mirror.test:%s/more.zip"\nsha256 = "%s"\n' "$PORT" \
    "$(sha256 "$SCRATCH/www/more.zip")" >>"$XTC_PACK_PATH/packs/toy.toml"

  # A host with no program and no library, which keeps its certificates where Fedora does.
  mkdir -p host/{opt/a:b,proc,dev,etc/pki/tls/certs}
  tar -C host/opt/a:b --strip-components=1 -xf xtc-*.tar.gz
  cp -r "$XTC_PACK_PATH" "$XTC_KEYRING" host
  echo '127.0.0.1 mirror.test' >host/etc/hosts
  echo 'hosts: module-of-its-own' >host/etc/nsswitch.conf
  on_bare_host() {
    # shellcheck disable=SC2016 # The inner shell expands it.
    unshare -rm sh -ec 'mount --rbind /proc host/proc; mount --rbind /dev host/dev; exec "$@"' - \
      env -i HOME=/home XTC_PACK_PATH=/data XTC_KEYRING=/archive.gpg "XTC_MIRROR=https://mirror.test:$PORT/debian" \
      /usr/sbin/chroot host /opt/a:b/bin/xtc "$@"
  }
  fails "no file of CA certificates" on_bare_host install toy
  cp ca.pem host/etc/pki/tls/certs/ca-bundle.crt
  on_bare_host install toy
  prints kept cat host/home/.local/share/xtc/packs/toy/current/root/café
  contains "$(<host/opt/a:b/share/doc/xtc/bundled/README)" $'libc6\tglibc='
  [[ -s host/opt/a:b/share/doc/xtc/bundled/gpgv.copyright ]]
}

test_cmake_names_a_library_that_is_too_old() {
  printf 'Name: liblzma\nDescription: old\nVersion: 5.2.5\n' >liblzma.pc
  PKG_CONFIG_PATH=$PWD fails "liblzma 5.2.5 is too old: xtc needs 5.4" cmake -S "$REPO" -B old -G Ninja
  contains "$OUTPUT" tarball
}

test_clone_works_once_the_checkout_is_gone() {
  git clone -q "file://$REPO" clone
  XDG_CACHE_HOME=$USER_CACHE clone/ci/build xtc >build.log || fail "$(tail -40 build.log)"
  cmake --install clone/build --prefix prefix >/dev/null
  rm -rf clone
  does_its_main_job "$PWD/prefix"
}

commands() {
  xtc --help | sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p'
}

test_each_command_has_help_with_an_example_and_is_in_the_manuals() {
  local command page
  page=$(MANWIDTH=200 man --warnings -l "$BUILD/src/xtc.1" 2>warnings)
  equal "$(<warnings)" ""
  (($(commands | wc -l) >= 20))
  for command in $(commands); do
    exits 0 xtc "$command" --help
    contains "${OUTPUT#*Example:}" "xtc $command"
    contains "$OUTPUT" "Example:"
    contains "$page" "Usage: xtc $command"
    contains "$(<"$REPO/docs/commands.md")" "xtc $command"
  done
}

test_bash_completes_commands_options_and_packs() {
  export XTC_HOME=$SCRATCH/store # Installed variants are offered too.
  # shellcheck source=src/cli/completion/xtc.bash
  source "$REPO/src/cli/completion/xtc.bash"
  completions() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _xtc
    echo "${COMPREPLY[*]}"
  }
  prints retarget completions xtc reta
  prints --offline completions xtc install --off
  prints "sparc sparc64" completions xtc retarget --cpu spa
  prints hppa-unix completions xtc cc --target = hp
  prints ppc-unix@gcc14+trixie completions xtc install ppc-unix@gcc14+tr
  prints musl completions xtc retarget --libc mu
}

test_zsh_completes_commands_options_and_packs() {
  cat >drive.zsh <<'END'
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=(${(q)1} \$fpath); autoload compinit; compinit -uD"
zpty -w shell $'xtc reta\t--off\t--cpu hp\t\C-aprint -r -- >typed '
zpty -w shell exit
zpty -r shell >/dev/null
END
  TERM=xterm EDITOR=emacs VISUAL=emacs zsh drive.zsh "$REPO/src/cli/completion"
  equal "$(<typed)" "xtc retarget --offline --cpu hppa"
}
