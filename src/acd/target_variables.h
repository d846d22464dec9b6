#pragma once

#include "acd/evaluate.h"

namespace xtc::acd {

/// ARCH and the XTC_ variables of the current target. It is looked up only when a description reads
/// one of them, and only an XTC_ variable needs its pack to be installed.
/// XTC_HERE is the folder of `description`.
Predefined target_variables(const std::string& description);

}  // namespace xtc::acd
