#pragma once

#include <functional>
#include <optional>

#include "base/process.h"
#include "jobs/observation.h"

namespace xtc::jobs {

/// One piece of work for the Runner: programs, or a function inside xtc.
struct Job {
  /// Programs that run together, each one's stdout joined to the next one's stdin.
  std::vector<Command> pipeline;
  /// If set, the pipeline is only a short cut to this. Should it fail, what it printed is dropped,
  /// and this runs in its place.
  std::optional<Command> long_way;
  /// Runs when the job starts, before any program. It fails the job by throwing Error.
  std::function<void()> action;
  /// If set, the job lasts until this descriptor is readable. That gives a job slot to work that a
  /// resident process does.
  int awaited_fd = -1;

  /// Files that are removed if the job fails or is interrupted. Devices are left alone.
  std::vector<Path> results;

  /// Whether stdout and stderr are caught and handed back in the Result, so that the output of
  /// parallel jobs does not interleave. Otherwise the job has xtc's own streams, stdin too.
  bool capture = true;
  /// Holds back the stderr of the programs after the first, and drops it if the first one fails:
  /// they can then only complain of its unfinished output.
  bool first_failure_speaks = false;
  /// For compilers and linkers, which grow a heap of some megabytes and soon end. See base/heap.h.
  bool roomy_heap = false;
  /// Fills Result::observation. The pipeline must be one program.
  bool watch = false;
  Path maker;        ///< If set, an absolute path: the watch also follows this program's work.
  Path input_file;   ///< If set, stdin of the first program.
  Path output_file;  ///< If set, stdout of the last program.
};

struct Result {
  ExitStatus status;  ///< Of the first program that failed for a reason of its own.
  std::string output;
  std::string error;  ///< Also holds the message if a program could not start.
  double user_seconds = 0;
  double system_seconds = 0;
  Observation observation;

  bool ok() const { return status.ok(); }
};

}  // namespace xtc::jobs
