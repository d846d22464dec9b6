#pragma once

#include "catalog/pack.h"

namespace xtc::retarget {

/// Proves a toolchain on a small program, as far as `depth` says, through the same commands that
/// the user will run. Returns what was proved; a failure is an Error.
std::string probe(const catalog::Toolchain& toolchain, catalog::Probe depth);

}  // namespace xtc::retarget
