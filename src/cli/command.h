#pragma once

#include <span>

#include "base/strings.h"

namespace xtc::cli {

struct Subcommand;

/// One use of a subcommand.
struct Invocation {
  const Subcommand& command;
  Strings arguments;  ///< Those after its name.
  /// When xtc was reached through a link: the link's name, and the target that the name holds.
  std::string call_name;
  std::string call_target;
};

struct Subcommand {
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  /// Returns the exit status. Null for a command that the xtc-store program runs.
  int (*run)(const Invocation&);
};

/// Every subcommand, in the order of `xtc --help`.
std::span<const Subcommand> subcommands();
/// An unknown name is a usage error.
const Subcommand& subcommand_named(std::string_view name);

/// Runs `body` and turns whatever it throws into a message and an exit status.
int run_guarded(int (*body)(const Strings& arguments), int argc, char** argv);

}  // namespace xtc::cli
