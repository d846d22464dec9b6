#pragma once

#include "languages/c/compile.h"
#include "retarget/language.h"

namespace xtc::retarget {

/// The workshop's previous stage as a compiler of C. The pack's takes the sources that it does not
/// know. This runs the engine, and the arguments must outlive the result.
languages::c::OtherCompiler previous_stage_compiler(const Workshop& workshop,
                                                    const catalog::Toolchain& toolchain);

}  // namespace xtc::retarget
