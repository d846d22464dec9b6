#pragma once

#include "base/path.h"

namespace xtc::store {

/// In lower-case hex.
std::string sha256_of_file(const Path& path);

}  // namespace xtc::store
