// The TOML files that users write. The input is read as each of them, and as the name of a pack.

#include <cstdlib>

#include "base/files.h"
#include "catalog/names.h"
#include "catalog/pack.h"
#include "catalog/recipe.h"
#include "matrix/row.h"
#include "support/fuzzing.h"

namespace xtc::fuzz {
namespace {

using catalog::PackId;

void read_rows(const Toml& settings) {
  for (const matrix::Row& row : matrix::select_rows(settings, {}, {})) {
    expect(!row.name.empty() && row.name != "." && row.name != ".." && !contains(row.name, '/'),
           "a row's name is that of one folder");
    matrix::describe_settings(row);
    matrix::is_excluded(row, "a test");
  }
}

void read_name(std::string_view word) {
  const PackId pack = catalog::pack_named(word);
  expect(catalog::pack_named(pack.text()) == pack, "a pack's name means that pack");
}

void fuzz(std::string_view input) {
  make_directories("packs");
  setenv("XTC_PACK_PATH", fs::current_path().c_str(), 1);
  setenv("XTC_HOME", fs::current_path().c_str(), 1);
  put_file("packs/sparc-unix-own.toml", input);
  if (input.size() < 80) attempt([&] { read_name(trim(input)); });

  const Toml table = Toml::read("packs/sparc-unix-own.toml");
  attempt([&] { read_rows(table); });
  attempt([&] { catalog::parse_recipe("own", table).digest(); });
  for (const char* name : {"sparc-unix-own", "sparc-unix-own@gcc14"}) {
    attempt([&] { catalog::read_pack(PackId::from(name)).recipe(); });
  }
}

const Target target("settings", fuzz);

}  // namespace
}  // namespace xtc::fuzz
