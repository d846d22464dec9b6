#include "describe/compact/config.h"

namespace xtc::describe::compact {
namespace {

constexpr size_t most_compound_members = 100;

constexpr std::string_view predefined = R"(kind declarations: default:
  derived kind "code_object_file" default extension "o";
  compilation target kind "library" default prefix "lib" default extension "a" library;
  compilation target kind "program" executable;
  unprocessed data kind "data_file";
  virtual kind "add_define";
  virtual kind "add_include";
end.)";

/// The names that a rule's action may have: the derivation's, then the manual's convention.
Strings action_names(const Rule& rule) {
  const std::string& kind = (rule.subject() ? rule.subject() : rule.targets[0].kind)->name;
  const std::string prefix = kind.substr(0, kind.rfind('_'));
  const std::string& own = rule.derivation->name;
  switch (rule.type) {
    case ActionType::compile:
      return {own, prefix + "_compilation"};
    case ActionType::generate:
      return {own, prefix + "_generation"};
    case ActionType::link:
    case ActionType::archive:
      return {own, prefix + "_linkage"};
    case ActionType::makedepend:
      return {own, kind + "_compilation"};
    case ActionType::instantiate:
      return {own, prefix + "_instantiate" + kind.substr(prefix.size())};
    case ActionType::format:
      return {own, prefix + "_format"};
    default:
      return {own};
  }
}

bool joins_objects(ActionType type) {
  return type == ActionType::link || type == ActionType::archive;
}

/// The manual uses `link` and `archive` each for the other, so either action serves.
bool serves(const Definition& action, ActionType type) {
  return !action.type || action.type == type ||
         (joins_objects(type) && joins_objects(*action.type));
}

}  // namespace

Phase Rule::phase() const {
  switch (type) {
    case ActionType::instantiate:
      return Phase::instantiate;
    case ActionType::generate:
    case ActionType::convert:
    case ActionType::translate:
      return Phase::generate;
    case ActionType::makedepend:
      return Phase::depend;
    case ActionType::format:
    case ActionType::index:
      return Phase::doc;
    default:
      return Phase::all;
  }
}

const Kind* Rule::subject() const {
  if (joins_objects(type) || targets[0].kind->role == Kind::Role::instance) return nullptr;
  for (const Operand& source : sources) {
    if (!source.starred) return source.kind;
  }
  return nullptr;
}

bool Rule::makes(const Kind& kind) const {
  return std::any_of(targets.begin(), targets.end(),
                     [&](const Operand& target) { return target.kind == &kind; });
}

std::vector<CbclFile> Config::read(const std::vector<Path>& paths) {
  std::vector<CbclFile> files;
  for (const Path& path : paths) {
    files.push_back(parse_cbcl(SourceText::read(display_path(path))));
    if (!files.back().inherit) return files;
  }
  if (files.empty()) throw Error("there is no pkgconf.cbcl, not even xtc's own");
  throw files.back().inherit->error("there is no further pkgconf.cbcl to inherit from");
}

Config::Config(std::vector<CbclFile> files, const Tpc& tpc) : files_(std::move(files)) {
  files_.push_back(parse_cbcl({"<predefined kinds>", std::string(predefined)}));
  std::vector<const Derivation*> derivations;
  for (CbclFile& file : files_) {
    for (CbclFile::Part& part : file.parts) {
      bool matches = false;
      for (const Word& pattern : part.patterns) matches |= tpc.matches(pattern.text, pattern.place);
      if (matches) adopt(part.declarations, derivations);
    }
    for (CbclFile::Part& part : file.parts) {
      if (part.patterns.empty()) adopt(part.declarations, derivations);
    }
  }
  for (const Derivation* derivation : derivations) rules_.push_back(resolve(*derivation));
  std::stable_sort(rules_.begin(), rules_.end(),
                   [](const Rule& a, const Rule& b) { return a.phase() < b.phase(); });
}

void Config::adopt(Declarations& part, std::vector<const Derivation*>& derivations) {
  const auto known = static_cast<ptrdiff_t>(derivations.size());
  for (const auto& [name, derivation] : part.derivations) {
    if (!declared_.derivations.contains(name)) derivations.push_back(&derivation);
  }
  std::sort(derivations.begin() + known, derivations.end(),
            [](const auto* a, const auto* b) { return a->place.offset < b->place.offset; });
  // merge() leaves a name that is taken, and moves no value in memory.
  declared_.kinds.merge(part.kinds);
  declared_.derivations.merge(part.derivations);
  declared_.variables.merge(part.variables);
  declared_.actions.merge(part.actions);
}

Rule Config::resolve(const Derivation& derivation) const {
  const auto resolve_all = [this](const std::vector<Derivation::Operand>& operands) {
    std::vector<Rule::Operand> resolved;
    for (const auto& [word, starred] : operands) {
      for (const Kind* kind : expand(word)) {
        if (kind->role == Kind::Role::value) {
          throw word.place.error(format("`{}` is a virtual kind, which has no files", kind->name));
        }
        resolved.push_back({kind, starred});
      }
    }
    return resolved;
  };
  const Definition* namesake = find_named(declared_.actions, derivation.name);
  const std::optional<ActionType> type =
      derivation.type || !namesake ? derivation.type : namesake->type;
  Rule rule{&derivation, type.value_or(ActionType::compile), resolve_all(derivation.sources),
            resolve_all(derivation.targets)};
  for (const std::string& name : action_names(rule)) {
    const Definition* action = find_named(declared_.actions, name);
    if (action && !rule.action && serves(*action, rule.type)) rule.action = action;
  }
  return rule;
}

std::vector<const Kind*> Config::expand(const Word& kind) const {
  Strings in_progress;
  std::vector<const Kind*> kinds;
  expand(kind, in_progress, kinds);
  return kinds;
}

void Config::expand(const Word& word, Strings& in_progress, std::vector<const Kind*>& into) const {
  const Kind& kind = lookup(kinds(), "kind", word.text, word.place);
  if (into.size() + in_progress.size() >= most_compound_members) {
    throw word.place.error(
        format("a compound kind has more than {} members", most_compound_members));
  }
  if (kind.role != Kind::Role::compound) return into.push_back(&kind);
  if (contains(in_progress, kind.name)) {
    throw word.place.error(format("compound kind `{}` contains itself: {}", kind.name,
                                  describe_cycle(in_progress, kind.name)));
  }
  in_progress.push_back(kind.name);
  for (const Word& member : kind.members) expand(member, in_progress, into);
  in_progress.pop_back();
}

bool Config::is_library(const Kind& kind) const {
  return kind.is_library || std::any_of(rules_.begin(), rules_.end(), [&](const Rule& rule) {
           return rule.type == ActionType::archive && rule.makes(kind);
         });
}

Error Config::missing_action(const Rule& rule) const {
  const Derivation& derivation = *rule.derivation;
  const Error error =
      derivation.place.error(format("derivation `{}` has no action", derivation.name));
  if (const Definition* namesake = find_named(declared_.actions, derivation.name)) {
    return with_link(error, "the action of that name has another type, at", namesake->place);
  }
  Strings names = action_names(rule);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return error.with_help(did_you_mean(derivation.name, names_in(declared_.actions),
                                      format("declare the action `{}`", join(names, "` or `"))));
}

}  // namespace xtc::describe::compact
