#pragma once

#include "catalog/toolchain.h"

namespace xtc::cli {

/// Prints the tool for each phase, the pack's flags, the runner and the binfile directory.
void print_pipeline(const catalog::Toolchain& toolchain);

}  // namespace xtc::cli
