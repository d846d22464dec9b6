#pragma once

#include <cstddef>
#include <functional>

namespace xtc::store {

/// Calls `body` for 0 to count - 1, starting them in that order on a few threads. After an
/// exception no further call starts, and the first one is thrown again here.
void parallel_for(size_t count, const std::function<void(size_t)>& body);

}  // namespace xtc::store
