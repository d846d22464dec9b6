#pragma once

#include "describe/request.h"

namespace xtc::describe::amc {

/// Builds the roots of an AMC project file.
void build_project(const Request& request);

}  // namespace xtc::describe::amc
