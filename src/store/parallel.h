#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace xtc::store {

using Steps = std::vector<std::function<void()>>;

/// Runs each step on a thread of its own, for work that waits for programs or the network. When all
/// have ended, it throws what the first of them in the list threw.
void at_once(const Steps& steps);

/// Calls `body` for 0 to count - 1, starting them in that order on a few threads. After an
/// exception no further call starts, and one is thrown again here.
void parallel_for(size_t count, const std::function<void(size_t)>& body);

}  // namespace xtc::store
