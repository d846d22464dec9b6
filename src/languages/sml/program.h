#pragma once

// Dependency analysis: from groups and libraries of sources to the order in which to compile them,
// and what each must be compiled against.

#include <set>

#include "base/error.h"
#include "languages/sml/system.h"

namespace xtc::languages::sml {

struct Source {
  Path path;
  Path binfile;
  Location listed_at;
  Skeleton skeleton;
  bool stable = false;  ///< Its binfile is taken as it is.
};

struct Export {
  Symbol symbol;
  Location location;
};

/// A group or a library.
struct Entity {
  Path description;
  bool is_library = false;
  std::optional<std::vector<Export>> filter;
  std::vector<Source> sources;
  std::vector<size_t> subentities;  ///< Positions in the list of entities, before this one's.
  std::vector<const Library*> libraries;
};

/// The sources that a batch build compiles first, each in sight of all those before it.
struct Boot {
  std::vector<Source> files;
  /// If there are any, what they define takes the place of the Basis for all other sources.
  std::vector<Source> pervasives;
};

/// Where a symbol comes from: a unit, or one of SML/NJ's libraries.
struct Provider {
  const Library* library = nullptr;
  size_t unit = 0;

  bool operator==(const Provider&) const = default;
};

struct Import {
  Provider provider;
  std::set<Symbol> symbols;  ///< Those that the source mentions.
  /// Whether the source also sees the provider's top-level types, values and fixities.
  bool whole = false;
};

struct Unit {
  Path source;
  Path binfile;
  Location listed_at;
  bool stable = false;
  /// How the binfile knows its source. It does not depend on where the project lies, nor on who
  /// uses it, and no other unit that defines the same modules has it.
  std::string name;
  std::optional<size_t> entity;  ///< None for a boot file.
  std::set<Symbol> defines;
  std::vector<Import> imports;  ///< Later ones mask earlier ones.
};

struct Program {
  /// Every source, each after all that it depends on.
  std::vector<Unit> units;
  /// The units of the root and its groups, and those of libraries that they reach. In order.
  std::vector<size_t> wanted;
  /// What the root exports, but for symbols that two of its subgroups define differently.
  std::map<Symbol, Provider> exports;

  /// These units and all that they depend on, in order.
  std::vector<size_t> closure(std::vector<size_t> roots) const;
};

/// The last entity is the root.
Program analyse(const std::vector<Entity>& entities, const Boot& boot = {});

}  // namespace xtc::languages::sml
