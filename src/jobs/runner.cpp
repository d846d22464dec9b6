// The runner sleeps until a child ends, a jobserver token is free, or the user presses Ctrl-C. A
// blocking wait() hears only of the first, and poll() only of the second. Checking the children and
// then calling poll() fails too: a child that ends between the two is never noticed. So the signals
// are blocked during the check, and ppoll() unblocks them and sleeps in one step.

#include "jobs/runner.h"

#include <poll.h>

#include <csignal>

#include "jobs/jobserver.h"
#include "jobs/running_job.h"

namespace xtc::jobs {
namespace {

/// Holds back the signals that should wake the runner, so that none slips in between looking at the
/// jobs and going to sleep. ppoll lets them through again.
class HeldSignals {
 public:
  HeldSignals() {
    static const bool handled = [] {
      struct sigaction action{};
      action.sa_handler = [](int) {};
      action.sa_flags = SA_RESTART | SA_NOCLDSTOP;
      return sigaction(SIGCHLD, &action, nullptr) == 0;
    }();
    static_cast<void>(handled);
    sigset_t set;
    sigemptyset(&set);
    for (const int signal : {SIGCHLD, SIGINT, SIGTERM, SIGHUP}) sigaddset(&set, signal);
    pthread_sigmask(SIG_BLOCK, &set, &before_);
  }
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

  void sleep(std::vector<pollfd> readable, const timespec* longest) const {
    sigset_t mask = before_;
    sigdelset(&mask, SIGCHLD);
    ppoll(readable.data(), readable.size(), longest, &mask);
  }

 private:
  sigset_t before_{};
};

}  // namespace

Runner::Runner(int parallelism) : jobserver_(Jobserver::from_environment()) {
  // As in GNU make, a number that the user gives wins over a jobserver that cannot be reached.
  if (parallelism > 0 && jobserver_ && jobserver_->fd() < 0) jobserver_.reset();
  parallelism_ = parallelism > 0 ? parallelism : jobserver_ ? SIZE_MAX : available_cpus();
  const HeldSignals installs_the_handler;
}

Runner::~Runner() { active_.clear(); }

void Runner::submit(Job job, Callback done) { queue_.push_back({std::move(job), std::move(done)}); }

void Runner::submit_first(Job job, Callback done) {
  queue_.push_front({std::move(job), std::move(done)});
}

void Runner::run() {
  while (!queue_.empty() || !active_.empty()) {
    if (pending_signal() != 0) {
      active_.clear();
      check_interrupt();
    }
    // Callbacks take time, so a free slot is filled before the next of them.
    if (start_one() || finish_one()) continue;
    return_spare_tokens();
    if (tick_) tick_();
    wait_for_event();
  }
  return_spare_tokens();
  check_interrupt();
}

bool Runner::take_slot() {
  if (active_.size() >= parallelism_) return false;
  return !jobserver_ || active_.size() <= jobserver_->held() || jobserver_->try_acquire();
}

void Runner::return_spare_tokens() {
  while (jobserver_ && jobserver_->held() > 0 && jobserver_->held() >= active_.size()) {
    jobserver_->release();
  }
}

bool Runner::start_one() {
  if (queue_.empty() || !take_slot()) return false;
  Queued next = std::move(queue_.front());
  queue_.pop_front();
  const bool has_programs = !next.job.pipeline.empty();
  active_.push_back({std::make_unique<RunningJob>(std::move(next.job)), std::move(next.done)});
  if (!has_programs) finish_if_ended(std::prev(active_.end()));
  return true;
}

bool Runner::finish_one() {
  for (auto active = active_.begin(); active != active_.end(); ++active) {
    if (finish_if_ended(active)) return true;
  }
  return false;
}

bool Runner::finish_if_ended(std::list<Active>::iterator active) {
  if (!active->job->poll() || pending_signal() != 0) return false;
  if (active->job->go_long_way()) return true;
  const Result result = active->job->finish();
  const Callback done = std::move(active->done);
  active_.erase(active);
  if (done) done(result);
  return true;
}

void Runner::wait_for_event() {
  const HeldSignals held;
  if (pending_signal() != 0) return;
  std::vector<pollfd> readable;
  for (const Active& active : active_) {
    if (active.job->poll()) return;
    if (active.job->awaited_fd() >= 0) readable.push_back({active.job->awaited_fd(), POLLIN, 0});
  }
  if (jobserver_ && !queue_.empty() && active_.size() < parallelism_) {
    readable.push_back({jobserver_->fd(), POLLIN, 0});
  }
  constexpr timespec between_ticks{0, 100'000'000};
  held.sleep(std::move(readable), tick_ ? &between_ticks : nullptr);
}

Result run_job(Job job) {
  Result outcome;
  Runner runner(1);
  runner.submit(std::move(job), [&](const Result& result) { outcome = result; });
  runner.run();
  return outcome;
}

}  // namespace xtc::jobs
