#include "describe/compact/packages.h"

#include <set>

#include "base/environment.h"
#include "base/files.h"
#include "catalog/catalog.h"

namespace xtc::describe::compact {
namespace {

/// A copy of a package in a pool.
struct Candidate {
  Path root;
  std::string version;
};

bool satisfies(const std::string& version, const Import& import) {
  return version.empty() || import.range.accepts(*Version::parse(version));
}

class Loader {
 public:
  Loader(const Tpc& tpc, const Settings& settings) : tpc_(tpc), settings_(settings) {}

  const Package& load(const Path& file, std::string name, std::string version) {
    auto package = std::make_unique<Package>(
        Package{std::move(name), std::move(version), file.parent_path(), read(file)});
    if (package->version.empty()) package->version = stated_version(package->description);
    package->config = config_for(package->root);
    in_progress_.push_back(package->name);
    std::set<const Package*> needed;
    for (const Import& import : package->description.imports) {
      const Package& imported = resolve(import);
      needed.insert(&imported);
      needed.insert(imported.imports.begin(), imported.imports.end());
    }
    in_progress_.pop_back();
    for (auto other = loaded_.rbegin(); other != loaded_.rend(); ++other) {
      if (needed.contains(other->get())) package->imports.push_back(other->get());
    }
    return *loaded_.emplace_back(std::move(package));
  }

  std::vector<std::unique_ptr<Package>> take() { return std::move(loaded_); }

 private:
  PkgDesc read(const Path& file) const {
    return parse_pkgdesc(SourceText::read(display_path(file)), tpc_);
  }

  static std::string stated_version(const PkgDesc& description) {
    return description.version ? description.version->text : "";
  }

  std::shared_ptr<const Config> config_for(const Path& root) {
    std::vector<Path> folders = {root};
    append(folders, settings_.config_path);
    std::vector<Path> files;
    for (const Path& folder : folders) {
      const Path file = folder / "pkgconf.cbcl";
      if (is_file(file) && !contains(files, file)) files.push_back(file);
    }
    if (const auto own = catalog::find_data_file("toolchains/pkgconf.cbcl")) files.push_back(*own);
    std::shared_ptr<const Config>& config = configs_[files];
    if (!config) config = std::make_shared<const Config>(Config::read(files), tpc_);
    return config;
  }

  const Package& resolve(const Import& import) {
    const auto& [name, place] = import.package;
    if (contains(in_progress_, name)) {
      throw place.error("packages import each other: " + describe_cycle(in_progress_, name));
    }
    if (in_progress_.size() >= deepest_imports) {
      throw place.error(format("imports nest more than {} deep", deepest_imports));
    }
    if (const auto* chosen = find_named(chosen_, name)) {
      const auto& [package, first] = *chosen;
      if (satisfies(package->version, import)) return *package;
      throw with_link(place.error(format("`{}` is wanted in version {}, but {} is in use", name,
                                         import.version, package->version)),
                      "it was chosen at", first);
    }
    const Candidate best = find(import);
    try {
      const Package& package = load(fs::canonical(best.root) / "PkgDesc", name, best.version);
      chosen_[name] = {&package, place};
      return package;
    } catch (const Error& error) {
      throw with_link(error, "imported from", place);
    }
  }

  /// The highest version that fits, from the first pool that has one.
  Candidate find(const Import& import) const {
    Strings unfit;
    for (const Path& pool : settings_.pools) {
      std::optional<Candidate> best;
      for (const Candidate& candidate : candidates(pool / import.package.text, import)) {
        if (!satisfies(candidate.version, import)) {
          unfit.push_back(format("{} has version {}", candidate.root, candidate.version));
        } else if (!best || Version::parse(best->version) < Version::parse(candidate.version)) {
          best = candidate;
        }
      }
      if (best) return *best;
    }
    throw not_found(import, unfit);
  }

  std::vector<Candidate> candidates(const Path& folder, const Import& import) const {
    std::vector<Candidate> found;
    if (!is_folder(folder)) return found;
    if (is_file(folder / "PkgDesc")) {
      try {
        return {{folder, stated_version(read(folder / "PkgDesc"))}};
      } catch (const Error& error) {
        throw with_link(error, "imported from", import.package.place);
      }
    }
    for (const Path& entry : list_directory(folder)) {
      const std::string version = entry.filename();
      if (Version::parse(version) && is_file(entry / "PkgDesc")) found.push_back({entry, version});
    }
    return found;
  }

  Error not_found(const Import& import, const Strings& unfit) const {
    const auto& [name, place] = import.package;
    if (!unfit.empty()) {
      return place.error(format("no pool has `{}` in version {}", name, import.version))
          .with_note(join(unfit, "; "));
    }
    Strings known;
    Strings pools;
    for (const Path& pool : settings_.pools) {
      pools.push_back(pool);
      for (const Path& entry : list_directory(pool)) {
        if (is_folder(entry) && entry.filename() != name) known.push_back(entry.filename());
      }
    }
    return unknown_name("package", name, place, known,
                        format("a pool holds it as {0}/PkgDesc or {0}/VERSION/PkgDesc", name))
        .with_note("the pools are " + join(pools, ", "));
  }

  const Tpc& tpc_;
  const Settings& settings_;
  std::vector<std::unique_ptr<Package>> loaded_;
  ByName<std::pair<const Package*, Place>> chosen_;
  std::map<std::vector<Path>, std::shared_ptr<const Config>> configs_;
  Strings in_progress_;
};

/// A package lies in POOL/NAME or in POOL/NAME/VERSION.
Path named_folder(const Path& root) {
  return Version::parse(root.filename().native()) ? root.parent_path() : root;
}

}  // namespace

Settings Settings::read(const Toml& table, const Path& folder, const Path& root) {
  table.allow_only({"local_pool", "project_pool", "global_pool", "configpath"});
  const auto folders = [&](const char* variable, std::string_view key) {
    std::vector<Path> paths = get_path_variable(variable);
    if (paths.empty()) {
      for (const std::string& name : table.strings(key)) paths.push_back(folder / name);
    }
    for (Path& path : paths) path = fs::absolute(path).lexically_normal();
    return paths;
  };
  Settings settings{folders("PKG_LOCAL_POOL", "local_pool"),
                    folders("PKG_CONFIGPATH", "configpath")};
  if (settings.pools.empty()) settings.pools.push_back(named_folder(root).parent_path());
  append(settings.pools, folders("PKG_PROJECT_POOL", "project_pool"));
  append(settings.pools, folders("PKG_GLOBAL_POOL", "global_pool"));
  return settings;
}

std::vector<std::unique_ptr<Package>> load_packages(const Path& file, const Tpc& tpc,
                                                    const Settings& settings) {
  const Path root = file.parent_path();
  const Path named = named_folder(root);
  Loader loader(tpc, settings);
  loader.load(file, named.filename(), named == root ? "" : root.filename());
  return loader.take();
}

}  // namespace xtc::describe::compact
