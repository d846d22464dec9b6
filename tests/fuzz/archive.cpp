// What a Debian archive serves: a suite's index, its lists, and the files of packages that xtc
// reads or changes.

#include <utility>

#include "store/libraries/alternatives.h"
#include "store/libraries/anchor.h"
#include "store/relocate.h"
#include "store/sources/apt_get.h"
#include "store/sources/mirror/package_pool.h"
#include "store/sources/mirror/release_index.h"
#include "store/sources/source_list.h"
#include "support/fuzzing.h"

namespace xtc::fuzz {
namespace {

using namespace store;

/// In pieces of a few bytes, so that each thing comes to lie across a seam.
ByteSource trickle(std::string_view text) {
  return [text]() mutable {
    const std::string_view piece = text.substr(0, 7);
    text.remove_prefix(piece.size());
    return piece;
  };
}

void expect_safe(const Packages& packages) {
  for (const Package& package : packages) {
    expect(catalog::is_sha256(package.sha256), "a package has a SHA-256");
    expect(!package.path.starts_with('/') && !contains(split(package.path, '/'), ".."),
           "a package's path stays in the archive");
  }
}

void read_index(std::string_view input) {
  const ReleaseIndex index = ReleaseIndex::parse(input, "the index");
  attempt([&] { index.check("suite", 2'000'000'000); });
  index.lists("amd64");
}

void resolve(std::string_view input) {
  condense_list(trickle(input), "list");
  PackagePool pool({"list"}, "amd64", "the list");
  attempt([&] { expect_safe(pool.resolve({.packages = {"a"}, .alone = true})); });
  expect_safe(pool.resolve({.packages = {"a"}, .provided = {"b"}}));
}

void find_source(std::string_view input) {
  NewestSource newest("a");
  for_each_paragraph(trickle(input), [&](const Paragraph& one) { newest.consider(one); });
  expect_safe(newest.files("the list"));
}

void change_program(std::string_view input) {
  for (const bool own_libc : {false, true}) {
    put_file("program", input);
    attempt([&] { relocate("usr/bin/program", "program", {own_libc, {"*"}}); });
  }
}

void fuzz(std::string_view input) {
  if (input.starts_with("\177ELF")) return change_program(input);
  attempt([&] { read_index(input); });
  attempt([&] { resolve(input); });
  attempt([&] { find_source(input); });
  if (input.starts_with('\'')) attempt([&] { parse_uri_line(input, {"http://mirror/"}); });
  attempt([&] { alternative_links(parse_alternatives(input), {}); });
  attempt([&] { anchor_package_config("usr/lib/pkgconfig/a.pc", input); });
  attempt([&] { anchor_cmake_file("usr/lib/cmake/a/a.cmake", input, "hppa-linux-gnu"); });
}

const Target target("archive", fuzz);

}  // namespace
}  // namespace xtc::fuzz
