#pragma once

#include "cli/command.h"

namespace xtc::cli {

/// What a link to xtc stands for, told from its name: `hppa-linux-gnu-gcc` is the driver for that
/// target, `hppa-linux-gnu-nm` one of its tools, and a name of no such form is acd's call name.
/// `words` is the whole command line.
Invocation invocation_through_link(const std::string& name, const Strings& words);

}  // namespace xtc::cli
