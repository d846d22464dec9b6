#pragma once

// The entry point of each subcommand, defined in the file of its name.

#include "cli/command.h"

namespace xtc::cli {

// Targets and packs
int run_list(const Invocation& invocation);

// Compiling

// Universal files

// Running

// Building

// Other drivers
int run_acd(const Invocation& invocation);

}  // namespace xtc::cli
