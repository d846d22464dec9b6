#include "base/process.h"

#include <fcntl.h>
#include <sched.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

#include "base/environment.h"
#include "base/error.h"

namespace xtc {
namespace {

/// The argv and envp arrays that exec wants.
class ExecArrays {
 public:
  explicit ExecArrays(const Command& command) {
    if (command.arguments.empty()) throw Error("cannot run an empty command");
    for (const std::string& word : command.arguments) {
      argv_.push_back(const_cast<char*>(word.data()));
    }
    argv_.push_back(nullptr);
    for (char** entry = environ; *entry != nullptr; ++entry) {
      const bool changed = !command.variables.empty() &&
                           command.variables.contains({*entry, std::strcspn(*entry, "=")});
      if (!changed) envp_.push_back(*entry);
    }
    for (const auto& [name, value] : command.variables) {
      if (value) assignments_.push_back(name + '=' + *value);
    }
    for (std::string& assignment : assignments_) envp_.push_back(assignment.data());
    envp_.push_back(nullptr);
  }

  char* const* argv() const { return argv_.data(); }
  char* const* envp() const { return envp_.data(); }

 private:
  Strings assignments_;
  std::vector<char*> argv_;
  std::vector<char*> envp_;
};

Error cannot_run(const Command& command, int number) {
  return system_error(format("cannot run {}", command.arguments.front()), number);
}

}  // namespace

std::string to_string(const Command& command) {
  std::string text;
  if (!command.directory.empty()) {
    text = format("cd {} && ", shell_quote(command.directory.native()));
  }
  for (const auto& [name, value] : command.variables) {
    if (value) text += format("{}={} ", name, shell_quote(*value));
  }
  return text + shell_join(command.arguments);
}

ExitStatus ExitStatus::from_wait(int status) {
  if (WIFSIGNALED(status)) return {128 + WTERMSIG(status), WTERMSIG(status)};
  return {WEXITSTATUS(status), 0};
}

std::string ExitStatus::describe() const {
  if (signal == 0) return format("exited with status {}", code);
  const char* name = sigabbrev_np(signal);
  return name != nullptr ? format("was killed by SIG{}", name)
                         : format("was killed by signal {}", signal);
}

Pipe make_pipe() {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) throw system_error("cannot make a pipe");
  return {Fd(ends[0]), Fd(ends[1])};
}

OutputBuffer::OutputBuffer() : fd_(memfd_create("xtc-output", MFD_CLOEXEC)) {
  if (!fd_) throw system_error("cannot make a buffer for a program's output");
  fcntl(fd(), F_SETFL, O_APPEND);
}

std::string OutputBuffer::text() const {
  if (lseek(fd(), 0, SEEK_END) == 0) return {};
  lseek(fd(), 0, SEEK_SET);
  return read_all(fd(), "a program's output");
}

pid_t spawn(const Command& command, const Streams& streams) {
  const ExecArrays arrays(command);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (streams.input >= 0) posix_spawn_file_actions_adddup2(&actions, streams.input, 0);
  if (streams.output >= 0) posix_spawn_file_actions_adddup2(&actions, streams.output, 1);
  if (streams.error >= 0) posix_spawn_file_actions_adddup2(&actions, streams.error, 2);
  if (!command.directory.empty()) {
    posix_spawn_file_actions_addchdir_np(&actions, command.directory.c_str());
  }
  // What the calling thread blocks is its own affair.
  sigset_t none;
  sigemptyset(&none);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  const int number =
      posix_spawnp(&child, arrays.argv()[0], &actions, &attributes, arrays.argv(), arrays.envp());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (number != 0) throw cannot_run(command, number);
  return child;
}

ExitStatus wait_for(pid_t child) {
  const int options = signals_wake_this_thread() ? 0 : WNOHANG;
  int status = 0;
  while (true) {
    if (pending_signal() != 0) kill(child, pending_signal());
    const pid_t ended = waitpid(child, &status, options);
    if (ended == child) break;
    if (ended < 0 && errno != EINTR) throw system_error("cannot wait for a program");
    if (ended == 0) usleep(5000);
  }
  check_interrupt();
  return ExitStatus::from_wait(status);
}

ExitStatus run(const Command& command, const Streams& streams) {
  const DeferSignals defer;
  return wait_for(spawn(command, streams));
}

Captured capture(const Command& command) {
  const Fd nothing = open_file("/dev/null", O_RDONLY);
  const OutputBuffer output;
  const OutputBuffer error;
  const ExitStatus status = run(command, {nothing.get(), output.fd(), error.fd()});
  return {status, output.text(), error.text()};
}

std::string output_of(const Command& command) {
  Captured captured = capture(command);
  if (captured.status.ok()) return std::move(captured.output);
  Error error(format("`{}` {}", to_string(command), captured.status.describe()));
  for (const std::string_view line : split_lines(captured.error)) {
    error = error.with_note(std::string(line));
  }
  throw Error(error);
}

void replace_process(const Command& command) {
  const ExecArrays arrays(command);
  if (command.directory.empty() || chdir(command.directory.c_str()) == 0) {
    execvpe(arrays.argv()[0], arrays.argv(), arrays.envp());
  }
  throw cannot_run(command, errno);
}

std::optional<Path> find_program(std::string_view name) {
  for (const Path& folder : get_path_variable("PATH")) {
    Path candidate = folder / name;
    if (is_file(candidate) && access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  return std::nullopt;
}

int available_cpus() {
  cpu_set_t set;
  return sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : 1;
}

}  // namespace xtc
