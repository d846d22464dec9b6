#pragma once

// Stage 5, execute.

#include "driver/compilation.h"

namespace xtc::driver {

/// The one command of a compilation that leaves nothing to be done after it, so that the caller may
/// become that command. Null otherwise.
const Command* sole_command(const Compilation& compilation);

/// Runs the tasks, shows what they print, and returns the exit status that gcc would. As in gcc, a
/// failure stops only the tasks that need it. Their results are removed too: they would be stale.
int execute(const Compilation& compilation);

}  // namespace xtc::driver
