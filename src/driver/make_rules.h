#pragma once

#include "base/strings.h"

namespace xtc::driver {

/// Joins the rules that compilers and linkers write for make. Each target gets one rule, with every
/// prerequisite that any of `texts` gives it, in the order of first mention.
std::string merge_make_rules(const Strings& texts);

}  // namespace xtc::driver
