#pragma once

// The one job runner. It has no threads: callbacks run inside run(), one at a time, and may submit
// more jobs. That is how callers express dependencies.

#include <deque>
#include <list>
#include <memory>

#include "base/signals.h"
#include "jobs/job.h"

namespace xtc::jobs {

class Jobserver;
class RunningJob;

class Runner {
 public:
  using Callback = std::function<void(const Result&)>;

  /// Runs at most `parallelism` jobs at once. 0 means as many as make's jobserver grants, or
  /// without one, as many as there are CPUs.
  explicit Runner(int parallelism = 0);
  /// Stops the jobs that still run, and removes their results.
  ~Runner();

  /// Queues a job. Jobs start in the order given.
  void submit(Job job, Callback done);
  /// Queues it ahead of the others.
  void submit_first(Job job, Callback done);

  /// Forgets the jobs that have not started. Their callbacks are never called.
  void cancel_queued() { queue_.clear(); }

  /// Has run() call `tick` about ten times a second, to redraw a display.
  void call_while_waiting(std::function<void()> tick) { tick_ = std::move(tick); }

  /// Returns when no job is left. On Ctrl-C it stops them all and throws Interrupted.
  void run();

 private:
  struct Queued {
    Job job;
    Callback done;
  };
  struct Active {
    std::unique_ptr<RunningJob> job;
    Callback done;
  };

  bool take_slot();
  void return_spare_tokens();
  bool start_one();
  bool finish_one();
  bool finish_if_ended(std::list<Active>::iterator active);
  void wait_for_event();

  DeferSignals defer_;
  std::unique_ptr<Jobserver> jobserver_;
  size_t parallelism_;
  std::deque<Queued> queue_;
  std::list<Active> active_;
  std::function<void()> tick_;
};

/// Runs a single job to its end.
Result run_job(Job job);

}  // namespace xtc::jobs
