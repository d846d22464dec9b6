#pragma once

#include "base/process.h"
#include "catalog/toolchain.h"

namespace xtc::driver {

/// Puts the launcher's words, if there are any, before a command that only compiles.
void launch(Command& command, const Strings& launcher, const catalog::Toolchain& toolchain);

}  // namespace xtc::driver
