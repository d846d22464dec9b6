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
  bool stable = false;  ///< Its binfile is taken as it is.
  size_t number = 0;    ///< For the caller's own use.
  Skeleton skeleton;
};

/// A group or a library.
struct Entity {
  Path description;
  std::vector<Source> sources;
  const Library* library = nullptr;  ///< Set for one of SML/NJ's own, which has no sources.
  /// Whether all its sources are part of the program, or only those that others use.
  bool used_in_full = false;
};

/// Entities, and who sees whose definitions: that is for the description language to say.
struct Hierarchy {
  /// Each after those that it imports from. The last is the root.
  std::vector<Entity> entities;
  /// The entity whose definition of a symbol reaches `client`, if any. `place` is for errors.
  std::function<std::optional<size_t>(size_t client, const Symbol& symbol,
                                      const std::function<Location()>& place)>
      origin;
  /// What the root exports, each with the entity that defines it.
  std::map<Symbol, size_t> exports;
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
  size_t number = 0;  ///< Source::number.
  /// How the binfile knows its source. It does not depend on where the project lies, nor on who
  /// uses it, and no other unit that defines the same modules has it.
  std::string name;
  std::set<Symbol> defines;
  std::vector<Import> imports;  ///< Later ones mask earlier ones.
};

struct Program {
  /// Every source, each after all that it depends on. Those of the Boot come first.
  std::vector<Unit> units;
  /// The units that make up the program, in order.
  std::vector<size_t> wanted;
  std::map<Symbol, Provider> exports;

  /// These units and all that they depend on, in order.
  std::vector<size_t> closure(std::vector<size_t> roots) const;
};

Program analyse(const Hierarchy& hierarchy, const Boot& boot = {});

}  // namespace xtc::languages::sml
