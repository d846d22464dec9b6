#include "describe/cm/scopes.h"

#include "base/suggest.h"

namespace xtc::describe::cm {

Scopes::Scopes(std::span<const Entity> entities)
    : entities_(entities), clients_(entities.size()), filters_(entities.size()) {
  for (EntityId id = 0; id < entities.size(); ++id) {
    for (const Import& import : entities[id].imports) clients_[import.entity].push_back(id);
    if (!entities[id].filter) continue;
    for (const Export& listed : *entities[id].filter) filters_[id].insert(listed.symbol);
  }
}

void Scopes::define(EntityId entity, const Symbol& symbol) {
  entries_[symbol].definers.insert(entity);
}

std::set<EntityId> Scopes::offered(const Entry& entry, EntityId client, bool libraries_too) const {
  std::set<EntityId> origins;
  for (const auto& [exporter, from] : *entry.exporters) {
    if (entities_[exporter].library && !libraries_too) continue;
    const std::vector<EntityId>& clients = clients_[exporter];
    if (std::binary_search(clients.begin(), clients.end(), client)) {
      origins.insert(from.begin(), from.end());
    }
  }
  return origins;
}

// Follows a symbol up from its definitions. Lower ids come first, so an entity is judged after all
// that it imports.
const Scopes::Entry& Scopes::trace(const Symbol& symbol) {
  static const Entry undefined{{}, std::map<EntityId, std::set<EntityId>>()};
  const auto found = entries_.find(symbol);
  if (found == entries_.end()) return undefined;
  Entry& entry = found->second;
  if (entry.exporters) return entry;
  entry.exporters.emplace();
  for (std::set<EntityId> reached = entry.definers; !reached.empty();) {
    const EntityId id = reached.extract(reached.begin()).value();
    const bool filtered = entities_[id].filter.has_value();
    if (filtered && !filters_[id].contains(symbol)) continue;
    std::set<EntityId> origins =
        entry.definers.contains(id) ? std::set{id} : offered(entry, id, filtered);
    if (origins.empty()) continue;
    entry.exporters->emplace(id, std::move(origins));
    reached.insert(clients_[id].begin(), clients_[id].end());
  }
  return entry;
}

std::vector<EntityId> Scopes::imported(EntityId client, const Symbol& symbol) {
  const std::set<EntityId> origins = offered(trace(symbol), client, true);
  return {origins.begin(), origins.end()};
}

std::vector<EntityId> Scopes::visible(EntityId client, const Symbol& symbol) {
  if (trace(symbol).definers.contains(client)) return {client};
  return imported(client, symbol);
}

std::vector<EntityId> Scopes::exported(EntityId entity, const Symbol& symbol) {
  const auto& exporters = *trace(symbol).exporters;
  const auto found = exporters.find(entity);
  if (found == exporters.end()) return {};
  return {found->second.begin(), found->second.end()};
}

std::vector<Symbol> Scopes::exports_of(EntityId entity) {
  std::vector<Symbol> symbols;
  for (const auto& [symbol, entry] : entries_) {
    if (trace(symbol).exporters->contains(entity)) symbols.push_back(symbol);
  }
  return symbols;
}

void Scopes::check_filters() {
  for (EntityId id = 0; id < entities_.size(); ++id) {
    if (!entities_[id].filter) continue;
    for (const Export& listed : *entities_[id].filter) {
      const std::vector<EntityId> origins = visible(id, listed.symbol);
      if (origins.size() > 1) throw ambiguity(listed.symbol, origins, listed.location);
      if (origins.empty()) throw unknown_export(id, listed);
    }
  }
}

Error Scopes::unknown_export(EntityId entity, const Export& listed) {
  Strings candidates;
  for (const auto& [other, entry] : entries_) {
    if (other.space == listed.symbol.space && !visible(entity, other).empty()) {
      candidates.push_back(other.name);
    }
  }
  return Error(listed.location,
               format("unknown export: no member defines or exports {}", to_string(listed.symbol)))
      .with_help(did_you_mean(listed.symbol.name, candidates));
}

Error Scopes::ambiguity(const Symbol& symbol, std::span<const EntityId> origins,
                        const Location& location) const {
  Strings paths;
  for (const EntityId origin : origins) paths.push_back(entities_[origin].path);
  return Error(location, format("{} is ambiguous: it comes from both {}", to_string(symbol),
                                join(paths, " and ")))
      .with_help("hide one of them with an export filter");
}

}  // namespace xtc::describe::cm
