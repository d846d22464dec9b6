#pragma once

// A package's declarations, read in the light of its kinds.

#include <deque>

#include "describe/compact/evaluator.h"
#include "describe/compact/packages.h"
#include "describe/folder.h"

namespace xtc::describe::compact {

/// A file of a package, declared or derived.
struct Element {
  const Kind* kind = nullptr;
  /// Without the kind's prefix and suffix. What is derived from it gets the same name.
  std::string name;
  std::string path;                          ///< From the build folder. Empty for a dummy.
  const Declaration* declaration = nullptr;  ///< What it goes back to; null for a gathered file.
  int generation = 0;                        ///< How many derivations led to it.
  Strings depfiles;                          ///< What `makedepend` actions made of it.

  Place place() const { return declaration ? declaration->name.place : Place{}; }
};

struct Contents {
  const Package* package = nullptr;
  Folder build_folder;
  /// The declared sources, and later what is derived from them.
  std::deque<Element> files;
  /// What the PkgDesc asks to have made: programs, libraries, documents and instances.
  std::vector<Element> products;
  std::vector<Element> values;  ///< Declarations of virtual kinds, which have only a name.

  static Contents read(const Package& package, const Tpc& tpc);
};

/// The file of this kind and name in the build folder.
std::string derived_path(const Kind& kind, std::string_view name);

/// The name of the element that a file of this kind would be.
std::string element_name(const Kind& kind, std::string_view file);

/// The libraries of `imports`, as paths from the build folder of `contents`.
Strings imported_libraries(const Contents& contents, const std::vector<const Contents*>& imports);

/// The PKG_ variables that are the same for all of a package's actions.
Bindings package_variables(const Contents& contents, const std::vector<const Contents*>& imports,
                           const Tpc& tpc, const Settings& settings);

}  // namespace xtc::describe::compact
