#pragma once

// Stage 2, pipeline: what must be done to each input, whatever the toolchain.

#include <optional>

#include "driver/arguments.h"
#include "driver/input_types.h"

namespace xtc::driver {

struct Input {
  std::string name;
  const FileType* type = nullptr;
  std::string language;  ///< The -x in force; empty if the suffix decides.
};

struct Action {
  enum class Kind {
    input,
    phase,
    bind_arch,  ///< All that lies below it is done for one architecture.
    lipo,
  };

  Kind kind = Kind::input;
  const FileType* type = nullptr;  ///< Of what it yields.
  std::vector<size_t> operands;    ///< Earlier actions.
  Phase phase = Phase::link;       ///< For Kind::phase.
  /// For an input, its place in ActionGraph::inputs; for bind-arch, in `architectures`.
  size_t index = 0;
};

struct ActionGraph {
  /// One for each input argument, in order. Those that the last phase does not reach have no
  /// action.
  std::vector<Input> inputs;
  Strings architectures;
  std::vector<Action> actions;
  /// One for each output. None if the command line is only a question for the compiler.
  std::vector<size_t> roots;

  size_t add(Action action);
  bool runs(Phase phase) const;
};

/// Where -E, -S, -c and the like stop the pipeline.
Phase last_phase(const ArgumentList& arguments);

ActionGraph build_actions(const ArgumentList& arguments, Mode mode);

/// Repeats each root for every architecture and joins the results with a lipo action. One
/// architecture needs no join. An output that no universal file can hold is an error.
ActionGraph bind_architectures(ActionGraph graph, Strings architectures);

/// What -ccc-print-phases shows.
std::string to_string(const ActionGraph& graph);

}  // namespace xtc::driver
