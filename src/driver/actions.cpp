#include "driver/actions.h"

#include <utility>

#include "base/error.h"

namespace xtc::driver {
namespace {

using Kind = Action::Kind;

std::vector<Input> find_inputs(const ArgumentList& arguments, Mode mode) {
  std::vector<Input> inputs;
  std::string language;
  for (const Argument& argument : arguments) {
    if (argument.id() == Id::language) {
      language = argument.value() == "none" ? "" : argument.value();
    }
    if (argument.id() != Id::input) continue;
    const std::string& name = argument.value();
    // Without -x, gcc takes standard input for C, and then only preprocesses it.
    const FileType& type = !language.empty() ? type_of_language(language)
                           : name == "-"     ? type_named("c")
                                             : type_of_file(name, mode);
    inputs.push_back({name, &type, language});
  }
  return inputs;
}

bool is_query(const ArgumentList& arguments) {
  const Strings words = arguments.values(Id::linker_words);
  return arguments.has(Id::query) || (last_phase(arguments) == Phase::link &&
                                      (contains(words, "--version") || contains(words, "--help")));
}

/// Adds the phases that one input goes through before any link. Nothing if there are none for it.
std::optional<size_t> add_chain(ActionGraph& graph, size_t input, const ArgumentList& arguments,
                                Phase last) {
  const FileType* type = graph.inputs[input].type;
  if (type->phase > last) return std::nullopt;
  size_t action = graph.add({.type = type, .index = input});
  while (type->phase <= last && type->phase != Phase::link) {
    const Phase phase = type->phase;
    type = &type_named(type->next);
    if (phase == Phase::preprocess) {
      if (last == phase && arguments.has(Id::rules_only)) type = &type_named("dependencies");
    } else if (last == Phase::compile && arguments.has(Id::syntax_only)) {
      type = &type_named("none");
    }
    action = graph.add({Kind::phase, type, {action}, phase});
  }
  return action;
}

void check_joinable(const FileType& type) {
  if (type.name == "object" || type.name == "image" || type.name == "dependencies") return;
  throw Error(
      format("cannot use '{}' output with multiple -arch options: no universal file holds it",
             type.name))
      .with_help(type.name == "precompiled-header"
                     ? "precompile for one -arch at a time, or include the header as it is"
                     : "give one -arch at a time");
}

class Printer {
 public:
  explicit Printer(const ActionGraph& graph) : graph_(graph), numbers_(graph.actions.size(), -1) {}

  /// Prints what the action needs and then the action, each only once. Returns its number.
  int print(size_t index) {
    if (numbers_[index] >= 0) return numbers_[index];
    const Action& action = graph_.actions[index];
    Strings operands;
    for (const size_t operand : action.operands) operands.push_back(std::to_string(print(operand)));
    text_ +=
        format("{}: {}, {}\n", count_, describe(action, join(operands, ", ")), action.type->name);
    return numbers_[index] = count_++;
  }

  const std::string& text() const { return text_; }

 private:
  std::string describe(const Action& action, const std::string& operands) const {
    constexpr std::string_view phases[] = {"preprocessor", "precompiler", "compiler", "assembler",
                                           "linker"};
    switch (action.kind) {
      case Kind::input:
        return format("input, \"{}\"", graph_.inputs[action.index].name);
      case Kind::phase:
        return format("{}, {{{}}}", phases[static_cast<size_t>(action.phase)], operands);
      case Kind::bind_arch:
        return format("bind-arch, \"{}\", {{{}}}", graph_.architectures[action.index], operands);
      case Kind::lipo:
        break;
    }
    return format("lipo, {{{}}}", operands);
  }

  const ActionGraph& graph_;
  std::vector<int> numbers_;
  int count_ = 0;
  std::string text_;
};

}  // namespace

size_t ActionGraph::add(Action action) {
  actions.push_back(std::move(action));
  return actions.size() - 1;
}

bool ActionGraph::runs(Phase phase) const {
  return std::any_of(actions.begin(), actions.end(), [phase](const Action& action) {
    return action.kind == Kind::phase && action.phase == phase;
  });
}

Phase last_phase(const ArgumentList& arguments) {
  if (arguments.has(Id::stop_after_preprocessor) || arguments.has(Id::rules_only)) {
    return Phase::preprocess;
  }
  if (arguments.has(Id::stop_after_compiler) || arguments.has(Id::syntax_only)) {
    return Phase::compile;
  }
  return arguments.has(Id::stop_after_assembler) ? Phase::assemble : Phase::link;
}

ActionGraph build_actions(const ArgumentList& arguments, Mode mode) {
  ActionGraph graph{.inputs = find_inputs(arguments, mode)};
  if (is_query(arguments)) return graph;
  const Phase last = last_phase(arguments);
  // add_chain asks only about these, and a long link line has many other arguments.
  ArgumentList stops;
  for (const Id id : {Id::rules_only, Id::syntax_only}) {
    if (const Argument* argument = arguments.last(id)) stops.push_back(*argument);
  }
  std::vector<size_t> to_link;
  for (size_t input = 0; input < graph.inputs.size(); ++input) {
    const auto end = add_chain(graph, input, stops, last);
    if (!end) continue;
    const bool is_linked = last == Phase::link && graph.actions[*end].type->next == "image";
    (is_linked ? to_link : graph.roots).push_back(*end);
  }
  const bool links_libraries_alone = graph.inputs.empty() && arguments.has(Id::library);
  if (!to_link.empty() || (last == Phase::link && links_libraries_alone)) {
    graph.roots.push_back(graph.add({Kind::phase, &type_named("image"), to_link, Phase::link}));
  }
  return graph;
}

ActionGraph bind_architectures(ActionGraph graph, Strings architectures) {
  graph.architectures = std::move(architectures);
  if (graph.architectures.empty()) return graph;
  for (const size_t root : std::exchange(graph.roots, {})) {
    const FileType* type = graph.actions[root].type;
    std::vector<size_t> slices;
    for (size_t index = 0; index < graph.architectures.size(); ++index) {
      slices.push_back(
          graph.add({.kind = Kind::bind_arch, .type = type, .operands = {root}, .index = index}));
    }
    if (slices.size() == 1 || type->name == "none") {
      append(graph.roots, slices);
    } else {
      check_joinable(*type);
      graph.roots.push_back(graph.add({Kind::lipo, type, slices}));
    }
  }
  return graph;
}

std::string to_string(const ActionGraph& graph) {
  Printer printer(graph);
  for (const size_t root : graph.roots) printer.print(root);
  return printer.text();
}

}  // namespace xtc::driver
