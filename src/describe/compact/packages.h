#pragma once

// Finds a package's configuration, and the packages that it imports.

#include "base/toml.h"
#include "describe/compact/config.h"
#include "describe/compact/pkgdesc.h"

namespace xtc::describe::compact {

inline constexpr size_t deepest_imports = 200;

/// What ComPact reads from its initialization file.
struct Settings {
  std::vector<Path> pools;  ///< Local, project, global.
  std::vector<Path> config_path;

  /// From the environment, else from `table`, whose paths start at `folder`. With no local pool
  /// set, that is the folder that holds the package at `root`.
  static Settings read(const Toml& table, const Path& folder, const Path& root);
};

struct Package {
  std::string name;
  std::string version;  ///< Empty if it has none.
  Path root;            ///< Absolute, and free of links.
  PkgDesc description;
  std::shared_ptr<const Config> config;
  /// Direct or not, each before those that it imports: the order for a linker.
  std::vector<const Package*> imports;
};

/// The package that `file` describes and all that it needs, each after those that it imports.
std::vector<std::unique_ptr<Package>> load_packages(const Path& file, const Tpc& tpc,
                                                    const Settings& settings);

}  // namespace xtc::describe::compact
