#pragma once

// The one diagnostic type. Code throws Error; the command line catches and prints it.

#include <cerrno>
#include <exception>
#include <string>
#include <vector>

#include "base/format.h"

namespace xtc {

/// A place in a user's file. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;

  bool operator==(const Location&) const = default;
};

/// `FILE:LINE:COL`, as far as it is known.
std::string to_string(const Location& location);

struct Diagnostic {
  Location location;
  std::string message;             ///< What and why.
  std::vector<std::string> notes;  ///< Context, such as the chain of includes.
  std::string help;                ///< The next step, where there is one.
};

enum class Severity { warning, error };

/// `xtc: error: FILE:LINE:COL: message`, then `note:` and `help:` lines.
std::string render(const Diagnostic& diagnostic, Severity severity, bool colour = false);

/// Prints a diagnostic on stderr and carries on.
void report(const Diagnostic& diagnostic, Severity severity);
void warn(std::string message, std::string help = {});

class Error : public std::exception {
 public:
  explicit Error(std::string message);
  Error(Location location, std::string message);

  /// These chain: `throw Error("...").with_help("...")`. Empty help is no help.
  Error with_help(std::string help) const;
  Error with_note(std::string note) const;
  /// Gives the error a place, unless it has one.
  Error at(Location location) const;

  const Diagnostic& diagnostic() const { return diagnostic_; }
  int exit_status() const { return exit_status_; }
  const char* what() const noexcept override { return diagnostic_.message.c_str(); }

  friend Error usage_error(std::string message);

 private:
  Diagnostic diagnostic_;
  int exit_status_ = 1;
};

/// An error in the command line, which ends xtc with status 2.
Error usage_error(std::string message);

/// "`action`: what errno says".
Error system_error(std::string_view action, int number = errno);

}  // namespace xtc
