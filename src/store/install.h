#pragma once

#include <functional>
#include <vector>

#include "catalog/pack.h"
#include "store/sources/source.h"

namespace xtc::store {

struct InstallOptions {
  Network network;
  bool locked = false;  ///< Install exactly what is pinned, or fail.
  bool update = false;  ///< Ignore what is pinned or installed, and resolve again.
  Strings with;         ///< Optional parts, beside those that the pack has already.
};

struct Installed {
  enum class Outcome { present, installed, repaired };

  catalog::Pin pin;
  Path directory;
  Outcome outcome = Outcome::present;
};

/// Makes sure that a pack is installed and whole: the version in `pinned` if that is not null, else
/// the current one, else what the archive has today. A pack that is whole needs no network.
Installed install_pack(const catalog::PackId& name, const catalog::Pin* pinned,
                       const InstallOptions& options);

struct PackRequest {
  catalog::PackId name;
  const catalog::Pin* pinned = nullptr;
};

/// The same for several, each of which is handed to `done` in turn. Their resolving, downloading
/// and unpacking overlap. An Error ends the work at the pack that has it.
void install_packs(const std::vector<PackRequest>& requests, const InstallOptions& options,
                   const std::function<void(const Installed&)>& done);

/// Installs a copy of the user's own toolchain as the pack's payload.
Installed install_from_folder(const catalog::PackId& name, const Path& folder);

}  // namespace xtc::store
