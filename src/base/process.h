#pragma once

// Starting programs. A command is a list of words and never passes through a shell. To run many at
// once, see jobs/.

#include <map>

#include "base/files.h"
#include "base/strings.h"

namespace xtc {

/// Changes to the environment: a value sets the variable, nothing unsets it.
using Variables = std::map<std::string, std::optional<std::string>>;

struct Command {
  Strings arguments;  ///< The first is the program, looked up in xtc's PATH unless it has a slash.
  Path directory;     ///< Empty for the current one.
  Variables variables;
};

/// The command as one could type it.
std::string to_string(const Command& command);

struct ExitStatus {
  int code = 0;    ///< As a shell would report it: 128 + signal for a killed program.
  int signal = 0;  ///< 0 unless it was killed.

  static ExitStatus from_wait(int status);
  bool ok() const { return code == 0; }
  /// "exited with status 1" or "was killed by SIGSEGV".
  std::string describe() const;
};

/// Descriptors for a child's standard streams; -1 inherits ours.
struct Streams {
  int input = -1;
  int output = -1;
  int error = -1;
};

struct Pipe {
  Fd read;
  Fd write;
};
Pipe make_pipe();

/// A nameless file in memory to catch a child's output. Unlike a pipe, it never blocks the child.
class OutputBuffer {
 public:
  OutputBuffer();
  int fd() const { return fd_.get(); }
  std::string text() const;

 private:
  Fd fd_;
};

pid_t spawn(const Command& command, const Streams& streams = {});

/// Waits for a child. A deferred signal is passed on to it, and then thrown as Interrupted.
ExitStatus wait_for(pid_t child);

ExitStatus run(const Command& command, const Streams& streams = {});

struct Captured {
  ExitStatus status;
  std::string output;
  std::string error;
};
/// Runs a command with no input.
Captured capture(const Command& command);
/// Its stdout. If it fails, the Error holds its stderr.
std::string output_of(const Command& command);

/// Becomes the command, which thus gets our signals and gives our exit status.
[[noreturn]] void replace_process(const Command& command);

/// Looks for a program in PATH.
std::optional<Path> find_program(std::string_view name);

/// The number of CPUs that this process may use.
int available_cpus();

}  // namespace xtc
