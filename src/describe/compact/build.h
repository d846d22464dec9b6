#pragma once

#include "describe/request.h"

namespace xtc::describe::compact {

/// Builds the package that a PkgDesc describes, after those that it imports. `tpc` may be empty.
void build_package(const Request& request, const std::string& tpc);

}  // namespace xtc::describe::compact
