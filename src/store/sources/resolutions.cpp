#include "store/sources/resolutions.h"

#include <chrono>
#include <optional>

#include "base/files.h"
#include "catalog/installed.h"

namespace xtc::store {
namespace {

std::optional<Packages> read_resolution(const Path& file) {
  try {
    const catalog::LockFile saved = catalog::LockFile::read(file);
    if (saved.packs.size() == 1) return saved.packs[0].packages;
  } catch (const Error&) {  // A damaged cache is an empty one.
  }
  return std::nullopt;
}

}  // namespace

Packages resolve_once(const Digest& question, const Strings& names, const Network& network,
                      const std::function<Packages()>& ask) {
  const Path file = catalog::cache_directory() / "resolved" / (question.hex() + ".toml");
  const auto saved = read_resolution(file);
  if (network.offline || !network.mirrors.empty()) {
    if (saved) return *saved;
    throw Error(format("nothing says which packages {} needs: no xtc.lock pins them, and they are "
                       "not in the cache",
                       join(names, ", ")))
        .with_help(network.offline ? "run the command once without --offline"
                                   : "--mirror only fetches what is pinned; to resolve packages "
                                     "from a mirror, name it in XTC_MIRROR");
  }
  const auto age = [&] { return fs::file_time_type::clock::now() - fs::last_write_time(file); };
  if (saved && !network.refresh && age() < std::chrono::hours(24)) return *saved;
  Packages packages = ask();
  const catalog::Pin pin{catalog::PackId::from("resolved"), "", "0", names, packages};
  make_directories(file.parent_path());
  write_file(file, catalog::LockFile{{pin}}.text());
  return packages;
}

}  // namespace xtc::store
