#include "languages/sml/program.h"

#include "base/suggest.h"
#include "languages/sml/declfile.h"

namespace xtc::languages::sml {
namespace {

struct Definition {
  Provider provider;
  const Shape* shape = nullptr;
  /// Another definition that reaches the same entity. That is an error only for one who uses it.
  std::optional<Provider> rival;
  bool from_library = false;
};

using Definitions = std::map<Symbol, Definition>;

/// A source whose skeleton is being run.
struct Visit {
  size_t source;
  Evaluation evaluation;
  std::vector<Import> imports;
  std::map<std::pair<const Library*, size_t>, size_t> import_of;
  /// The reference that it waits for.
  Symbol awaited;
  uint32_t awaited_at = 0;

  Import& import(const Provider& provider) {
    const auto [entry, is_new] =
        import_of.try_emplace({provider.library, provider.unit}, imports.size());
    return is_new ? imports.emplace_back(provider) : imports[entry->second];
  }
};

void add_definition(Definitions& definitions, const Symbol& symbol, const Definition& added) {
  const auto [entry, is_new] = definitions.try_emplace(symbol, added);
  if (is_new) return;
  Definition& present = entry->second;
  if (present.provider != added.provider) present.rival = added.provider;
  if (!present.rival) present.rival = added.rival;
  present.from_library = present.from_library && added.from_library;
}

class Analysis {
 public:
  explicit Analysis(const std::vector<Entity>& entities) : entities_(entities) {
    for (const auto& [symbol, shape] : basis().exports->members)
      base_[symbol] = {{&basis()}, shape};
  }

  Program run(const Boot& boot) {
    analyse_boot(boot);
    const size_t boot_units = program_.units.size();
    for (entity_ = 0; entity_ < entities_.size(); ++entity_) analyse_entity();
    for (const auto& [symbol, definition] : exports_.back()) {
      if (!definition.rival) program_.exports[symbol] = definition.provider;
    }
    choose_wanted(boot_units);
    tell_twins_apart();
    return std::move(program_);
  }

 private:
  struct Local {
    size_t source;
    uint32_t offset;
  };

  const Entity& entity() const { return entities_[entity_]; }

  std::string describe(const Provider& provider) const {
    return provider.library != nullptr ? provider.library->name
                                       : program_.units[provider.unit].source.native();
  }

  size_t add_unit(const Source& source, const Shape& defined, std::vector<Import> imports) {
    Unit unit{.source = source.path,
              .binfile = source.binfile,
              .listed_at = source.listed_at,
              .stable = source.stable,
              .name = source.path.filename(),
              .imports = std::move(imports)};
    for (const auto& member : defined.members) unit.defines.insert(member.first);
    program_.units.push_back(std::move(unit));
    shapes_of_units_.push_back(&defined);
    return program_.units.size() - 1;
  }

  Visit begin_visit(const Source& source, size_t index) {
    Visit visit{index, Evaluation(source.path, source.skeleton, shapes_)};
    // The Basis comes first, so that anything else masks it.
    visit.import({&basis()});
    for (const size_t unit : always_seen_) visit.import({.unit = unit}).whole = true;
    return visit;
  }

  static std::vector<Import> imports_of(Visit& visit) {
    if (visit.imports[0].symbols.empty()) visit.imports.erase(visit.imports.begin());
    return std::move(visit.imports);
  }

  void analyse_boot(const Boot& boot) {
    Definitions pervasive;
    for (const auto* sources : {&boot.files, &boot.pervasives}) {
      for (const Source& source : *sources) {
        Visit visit = begin_visit(source, 0);
        const Shape* defined = visit.evaluation.resume([&](const Symbol& symbol, uint32_t) {
          return import_from(base_, symbol, visit, [] { return Location(); });
        });
        const size_t unit = add_unit(source, *defined, imports_of(visit));
        always_seen_.push_back(unit);
        for (const auto& [symbol, shape] : defined->members) {
          base_[symbol] = {{.unit = unit}, shape};
          if (sources == &boot.pervasives) pervasive[symbol] = base_[symbol];
        }
      }
    }
    if (boot.pervasives.empty()) return;
    base_ = std::move(pervasive);
    always_seen_.erase(always_seen_.begin(), always_seen_.begin() + std::ssize(boot.files));
  }

  void analyse_entity() {
    gather_imports();
    gather_locals();
    unit_of_source_.assign(entity().sources.size(), std::nullopt);
    for (size_t source = 0; source < entity().sources.size(); ++source) {
      if (!unit_of_source_[source]) visit_from(source);
    }
    for (const auto& [symbol, local] : locals_) {
      const size_t unit = *unit_of_source_[local.source];
      imported_[symbol] = {{.unit = unit}, shapes_of_units_[unit]->member(symbol)};
    }
    exports_.push_back(entity().filter ? filtered_exports() : unfiltered_exports());
  }

  void gather_imports() {
    imported_.clear();
    for (const size_t below : entity().subentities) {
      for (auto [symbol, definition] : exports_[below]) {
        definition.from_library = entities_[below].is_library;
        add_definition(imported_, symbol, definition);
      }
    }
    for (const Library* library : entity().libraries) {
      if (library == &basis()) continue;
      for (const auto& [symbol, shape] : library->exports->members) {
        add_definition(imported_, symbol, {{library}, shape, {}, true});
      }
    }
    // Where the Basis is named it stays the last resort, as it is everywhere else.
    if (always_seen_.empty() || !contains(entity().libraries, &basis())) return;
    for (const auto& [symbol, shape] : basis().exports->members) {
      if (!base_.contains(symbol))
        imported_.try_emplace(symbol, Definition{{&basis()}, shape, {}, true});
    }
  }

  void gather_locals() {
    locals_.clear();
    for (size_t index = 0; index < entity().sources.size(); ++index) {
      const Source& source = entity().sources[index];
      if (const auto [other, is_new] = listed_.try_emplace(source.path, &source); !is_new) {
        throw Error(source.listed_at, format("{} is listed twice", source.path))
            .with_note(format("{}: it is also listed here", to_string(other->second->listed_at)))
            .with_help("a source belongs to one group or library, which others may then list");
      }
      for (const Instruction& top : source.skeleton.top_level) {
        if (top.operation != Operation::bind) {
          throw Error(place_in(source.path, top.offset), "`open` is not allowed at the top level")
              .with_help("write `local open ... in ... end`, or open it inside a structure");
        }
        const Symbol& symbol = source.skeleton.symbols[top.symbol];
        const Local& first = locals_.try_emplace(symbol, Local{index, top.offset}).first->second;
        if (first.source == index) continue;
        throw Error(place_in(source.path, top.offset),
                    format("{} is defined twice in {}", to_string(symbol), entity().description))
            .with_note(
                format("{}: it is also defined here",
                       to_string(place_in(entity().sources[first.source].path, first.offset))));
      }
    }
  }

  /// A depth-first search, on a stack of its own because a chain of sources may be very long.
  void visit_from(size_t start) {
    std::deque<Visit> stack;
    std::set<size_t> on_stack{start};
    stack.push_back(begin_visit(entity().sources[start], start));
    while (!stack.empty()) {
      Visit& visit = stack.back();
      const Shape* defined = visit.evaluation.resume(
          [&](const Symbol& symbol, uint32_t offset) { return import(visit, symbol, offset); });
      if (defined != nullptr) {
        finish(visit, *defined);
        stack.pop_back();
        continue;
      }
      const size_t next = locals_.at(visit.awaited).source;
      if (!on_stack.insert(next).second) throw cycle_error(stack, next);
      stack.push_back(begin_visit(entity().sources[next], next));
    }
  }

  void finish(Visit& visit, const Shape& defined) {
    const Source& source = entity().sources[visit.source];
    unit_of_source_[visit.source] = add_unit(source, defined, imports_of(visit));
    Unit& unit = program_.units.back();
    unit.entity = entity_;
    const Path name = source.path.lexically_relative(entity().description.parent_path() / ".");
    if (!name.empty()) unit.name = name;
  }

  const Shape* import(Visit& visit, const Symbol& symbol, uint32_t offset) {
    // A source's own definition is not in scope before it is made: `structure A = A`.
    const auto local = locals_.find(symbol);
    if (local == locals_.end() || local->second.source == visit.source) {
      return import_from(imported_.contains(symbol) ? imported_ : base_, symbol, visit,
                         [&] { return place_in(entity().sources[visit.source].path, offset); });
    }
    const std::optional<size_t> unit = unit_of_source_[local->second.source];
    if (!unit) {
      visit.awaited = symbol;
      visit.awaited_at = offset;
      return nullptr;
    }
    Import& import = visit.import({.unit = *unit});
    import.whole = true;
    import.symbols.insert(symbol);
    return shapes_of_units_[*unit]->member(symbol);
  }

  /// A symbol that nothing defines is left for the compiler to complain of.
  template <typename Place>
  const Shape* import_from(const Definitions& definitions, const Symbol& symbol, Visit& visit,
                           const Place& place) {
    const auto found = definitions.find(symbol);
    if (found == definitions.end()) return Shape::empty();
    if (found->second.rival) throw ambiguity_error(symbol, found->second, place());
    visit.import(found->second.provider).symbols.insert(symbol);
    return found->second.shape;
  }

  Error ambiguity_error(const Symbol& symbol, const Definition& definition, Location place) const {
    return Error(std::move(place),
                 format("{} is ambiguous: {} imports it from both {} and {}", to_string(symbol),
                        entity().description, describe(definition.provider),
                        describe(*definition.rival)))
        .with_help("hide one of them with an export filter");
  }

  Error cycle_error(const std::deque<Visit>& stack, size_t again) const {
    const auto path = [&](size_t source) { return entity().sources[source].path; };
    Strings names;
    Strings steps;
    Location start;
    for (const Visit& visit : stack) {
      if (names.empty() && visit.source != again) continue;
      const Location place = place_in(path(visit.source), visit.awaited_at);
      if (names.empty()) start = place;
      names.push_back(path(visit.source));
      steps.push_back(format("{}: uses {} of {}", to_string(place), to_string(visit.awaited),
                             path(locals_.at(visit.awaited).source)));
    }
    Error error(start, format("a cycle of dependencies: {} -> {}", join(names, " -> "), names[0]));
    for (std::string& step : steps) error = error.with_note(std::move(step));
    return error;
  }

  Definitions unfiltered_exports() {
    std::erase_if(imported_, [](const auto& entry) { return entry.second.from_library; });
    return std::move(imported_);
  }

  Definitions filtered_exports() const {
    Definitions exports;
    for (const auto& [symbol, location] : *entity().filter) {
      const Definitions& from = imported_.contains(symbol) ? imported_ : base_;
      const auto found = from.find(symbol);
      if (found == from.end()) {
        Strings known;
        for (const auto& entry : imported_) known.push_back(to_string(entry.first));
        throw Error(location, format("{} is exported, but no member defines it", to_string(symbol)))
            .with_help(did_you_mean(to_string(symbol), known));
      }
      if (found->second.rival) throw ambiguity_error(symbol, found->second, location);
      exports.insert(*found);
    }
    return exports;
  }

  void choose_wanted(size_t boot_units) {
    std::vector<bool> in_full(entities_.size());
    in_full.back() = true;
    for (size_t client = entities_.size(); client-- > 0;) {
      for (const size_t below : entities_[client].subentities) {
        if (in_full[client] && !entities_[below].is_library) in_full[below] = true;
      }
    }
    std::vector<size_t> roots;
    for (size_t unit = 0; unit < program_.units.size(); ++unit) {
      if (unit < boot_units || in_full[*program_.units[unit].entity]) roots.push_back(unit);
    }
    for (const auto& [symbol, provider] : program_.exports) {
      if (provider.library == nullptr) roots.push_back(provider.unit);
    }
    program_.wanted = program_.closure(std::move(roots));
  }

  /// SML/NJ takes two units with one name and one interface for the same unit.
  void tell_twins_apart() {
    std::map<std::pair<std::string, std::set<Symbol>>, std::vector<Unit*>> alike;
    for (Unit& unit : program_.units) alike[{unit.name, unit.defines}].push_back(&unit);
    for (const auto& [key, twins] : alike) {
      if (twins.size() == 1) continue;
      const Path root = fs::absolute(entities_.back().description).parent_path();
      for (Unit* twin : twins)
        twin->name = "." / fs::absolute(twin->source).lexically_relative(root);
    }
  }

  const std::vector<Entity>& entities_;
  Program program_;
  Shapes shapes_;
  std::vector<const Shape*> shapes_of_units_;
  std::map<Path, const Source*> listed_;
  Definitions base_;
  std::vector<size_t> always_seen_;   ///< The boot units that make up the base environment.
  std::vector<Definitions> exports_;  ///< Of each entity that is done.

  // The entity in hand.
  size_t entity_ = 0;
  Definitions imported_;
  std::map<Symbol, Local> locals_;
  std::vector<std::optional<size_t>> unit_of_source_;
};

}  // namespace

std::vector<size_t> Program::closure(std::vector<size_t> roots) const {
  std::set<size_t> reached;
  while (!roots.empty()) {
    const size_t unit = roots.back();
    roots.pop_back();
    if (!reached.insert(unit).second) continue;
    for (const Import& import : units[unit].imports) {
      if (import.provider.library == nullptr) roots.push_back(import.provider.unit);
    }
  }
  return {reached.begin(), reached.end()};
}

Program analyse(const std::vector<Entity>& entities, const Boot& boot) {
  return Analysis(entities).run(boot);
}

}  // namespace xtc::languages::sml
