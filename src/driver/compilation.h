#pragma once

#include <memory>

#include "base/error.h"
#include "base/temporary.h"
#include "jobs/job.h"

namespace xtc::driver {

/// A job, and its place among the others.
struct Task {
  jobs::Job job;
  /// The earlier tasks, by index, that must succeed before this one starts.
  std::vector<size_t> needs;
  /// The slice that it works on, for diagnostics. Empty unless there are several.
  std::string architecture;
  /// The `xtc` command that does what `job.action` does, for -###. Empty if there is none.
  Strings action_command;
};

/// All that one command line asks for, ready to run.
struct Compilation {
  std::vector<Task> tasks;
  /// The files that the user is left with. Those of a failed task are in its `job.results`.
  std::vector<Path> results;
  /// Holds every temporary, and goes with the last copy of this value. Null if none is needed.
  std::shared_ptr<TemporaryDirectory> temporaries;

  /// To be shown before the tasks run.
  std::vector<Diagnostic> warnings;
  /// The arguments that no task uses, as the user wrote them.
  Strings unused_arguments;
};

}  // namespace xtc::driver
