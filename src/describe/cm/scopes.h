#pragma once

// Who sees which definition: CM's rules of export and masking, for every language.
//
// An entity sees its own definitions, and behind them what its subgroups and libraries export. With
// a filter it exports just the symbols listed, wherever they come from. Without one it exports its
// own definitions and those of its subgroups that it does not mask, but nothing from a library.

#include <map>
#include <set>
#include <span>

#include "describe/cm/description.h"

namespace xtc::describe::cm {

class Scopes {
 public:
  /// The entities must outlive this object. An external one exports all that it is said to define.
  explicit Scopes(std::span<const Entity> entities);

  /// Says that a source of `entity` defines the symbol. All calls come before any question.
  void define(EntityId entity, const Symbol& symbol);

  /// The entities whose definitions reach `client` through its imports. Several are an ambiguity.
  std::vector<EntityId> imported(EntityId client, const Symbol& symbol);
  /// The same, but the client's own definition masks them.
  std::vector<EntityId> visible(EntityId client, const Symbol& symbol);
  /// The entities whose definitions `entity` exports.
  std::vector<EntityId> exported(EntityId entity, const Symbol& symbol);
  /// All that `entity` exports, sorted.
  std::vector<Symbol> exports_of(EntityId entity);

  /// Throws for an export that its entity does not see, or sees twice.
  void check_filters();
  Error unknown_export(EntityId entity, const Export& listed);
  /// The error for a use at `location` that sees several definitions.
  Error ambiguity(const Symbol& symbol, std::span<const EntityId> origins,
                  const Location& location) const;

 private:
  struct Entry {
    std::set<EntityId> definers;
    /// For each entity that exports the symbol, where its definition comes from.
    std::optional<std::map<EntityId, std::set<EntityId>>> exporters;
  };

  const Entry& trace(const Symbol& symbol);
  std::set<EntityId> offered(const Entry& entry, EntityId client, bool libraries_too) const;

  std::span<const Entity> entities_;
  std::vector<std::vector<EntityId>> clients_;  ///< Sorted.
  std::vector<std::set<Symbol>> filters_;
  std::map<Symbol, Entry> entries_;
};

}  // namespace xtc::describe::cm
