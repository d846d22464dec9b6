#pragma once

// Filling a folder with a pack.

#include "catalog/lock_file.h"
#include "catalog/pack.h"
#include "store/unpack.h"

namespace xtc::store {

/// An installed pack or library layer keeps its own pin, in the lock file's format.
inline constexpr const char* pin_file_name = "pin.toml";
catalog::Pin read_pin(const Path& directory);
Entry write_pin(const Tree& tree, const catalog::Pin& pin);

/// Names a set of packages.
std::string id_of(const std::vector<catalog::Package>& packages);

/// A package to unpack.
struct PartPlan {
  catalog::Package package;
  UnpackRules rules;
  std::string key;          ///< For Part::key.
  bool host_tools = false;  ///< Whether to relocate the host's programs in it.
};

/// Unpacks cached packages in parallel, or links their files from packs that have them.
std::vector<Part> unpack_packages(const std::vector<PartPlan>& plans, const Tree& tree,
                                  const std::string& what);

/// From packages that are in the cache.
void assemble_pack(const catalog::Pack& pack, const catalog::Pin& pin, const Path& directory);

/// From a toolchain in the user's own folder. Returns its pin.
catalog::Pin assemble_pack_from_folder(const catalog::Pack& pack, const Path& folder,
                                       const Path& directory);

}  // namespace xtc::store
