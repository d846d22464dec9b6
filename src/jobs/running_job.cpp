#include "jobs/running_job.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <cassert>
#include <csignal>
#include <utility>

#include "base/error.h"
#include "base/heap.h"

namespace xtc::jobs {
namespace {

double seconds(const timeval& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
}

/// Signals a process and all below it. Jobs stay in xtc's process group so that they can use the
/// terminal, and gcc does not pass a signal on to cc1, which would write its output after we left.
void signal_tree(pid_t process, int signal) {
  const Fd list(open(format("/proc/{0}/task/{0}/children", process).c_str(), O_RDONLY | O_CLOEXEC));
  char children[4096];
  const ssize_t size = list ? read(list.get(), children, sizeof children) : 0;
  kill(process, signal);
  for (const std::string& child :
       split_words({children, size > 0 ? static_cast<size_t>(size) : 0})) {
    if (const auto id = parse_integer(child)) signal_tree(static_cast<pid_t>(*id), signal);
  }
}

}  // namespace

RunningJob::RunningJob(Job job) : job_(std::move(job)) { start(); }

void RunningJob::start() {
  std::optional<Command> long_way = std::exchange(job_.long_way, {});
  try {
    if (job_.action) job_.action();
    job_.long_way = std::move(long_way);  // It is no way round a failed action.
    if (!job_.pipeline.empty()) start_pipeline();
  } catch (const Error& error) {
    stop();
    processes_.clear();
    result_.status.code = 1;
    result_.error = render(error.diagnostic(), Severity::error);
  }
}

RunningJob::~RunningJob() {
  if (finished_) return;
  stop();
  remove_results();
}

void RunningJob::start_pipeline() {
  Fd input;
  Fd output;
  if (job_.capture || job_.long_way) {
    output_.emplace();
    error_.emplace();
  }
  if (job_.capture || !job_.input_file.empty()) {
    input = open_file(job_.input_file.empty() ? "/dev/null" : job_.input_file, O_RDONLY);
  }
  if (!job_.output_file.empty()) output = open_file(job_.output_file, O_WRONLY | O_CREAT | O_TRUNC);
  const int last_output = output ? output.get() : output_ ? output_->fd() : -1;
  for (Command& command : job_.pipeline) {
    if (job_.roomy_heap) ask_for_roomy_heap(command);
    Pipe next = &command == &job_.pipeline.back() ? Pipe{} : make_pipe();
    if (job_.first_failure_speaks && processes_.size() == 1) held_error_.emplace();
    const std::optional<OutputBuffer>& error = held_error_ ? held_error_ : error_;
    const Streams streams{input.get(), next.write ? next.write.get() : last_output,
                          error ? error->fd() : -1};
    assert(!job_.watch || job_.pipeline.size() == 1);
    processes_.push_back({job_.watch ? watch_.emplace(command, streams, job_.maker).program()
                                     : spawn(command, streams)});
    input = std::move(next.read);
  }
}

bool RunningJob::poll() {
  bool all_ended = true;
  for (Process& process : processes_) {
    int status = 0;
    rusage usage{};
    if (!process.status && wait4(process.id, &status, WNOHANG, &usage) == process.id) {
      process.status = ExitStatus::from_wait(status);
      result_.user_seconds += seconds(usage.ru_utime);
      result_.system_seconds += seconds(usage.ru_stime);
    }
    all_ended = all_ended && process.status;
  }
  pollfd awaited{job_.awaited_fd, POLLIN, 0};
  return all_ended && (awaited.fd < 0 || !result_.ok() || ::poll(&awaited, 1, 0) > 0);
}

bool RunningJob::go_long_way() {
  const auto succeeded = [](const Process& process) { return process.status->ok(); };
  if (!job_.long_way || (result_.ok() && std::ranges::all_of(processes_, succeeded))) return false;
  job_.pipeline = {*std::exchange(job_.long_way, {})};
  output_.reset();
  error_.reset();
  processes_.clear();
  result_ = {};
  job_.action = nullptr;
  start();
  return true;
}

Result RunningJob::finish() {
  finished_ = true;
  for (const Process& process : processes_) {
    assert(process.status);
    // A program that died of SIGPIPE only followed the one after it.
    if (!process.status->ok() && (result_.ok() || result_.status.signal == SIGPIPE)) {
      result_.status = *process.status;
    }
  }
  if (watch_) result_.observation = watch_->finish();
  if (output_) result_.output = output_->text();
  if (error_) result_.error.insert(0, error_->text());
  if (held_error_ && !processes_.empty()) {
    const ExitStatus& first = *processes_.front().status;
    if (first.ok() || first.signal == SIGPIPE) result_.error += held_error_->text();
  }
  if (!result_.ok()) remove_results();
  return std::move(result_);
}

void RunningJob::stop() {
  const int signal = pending_signal() == SIGINT ? SIGINT : SIGTERM;
  for (const Process& process : processes_) {
    if (!process.status) signal_tree(process.id, signal);
  }
  for (Process& process : processes_) {
    int status = 0;
    // A second signal while we wait means that the user has lost patience.
    while (!process.status && waitpid(process.id, &status, 0) < 0 && errno == EINTR) {
      signal_tree(process.id, SIGKILL);
    }
    if (!process.status) process.status = ExitStatus::from_wait(status);
  }
}

void RunningJob::remove_results() const {
  for (const Path& result : job_.results) remove_if_regular(result);
}

}  // namespace xtc::jobs
