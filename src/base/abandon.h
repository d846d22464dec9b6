#pragma once

#include <memory>
#include <vector>

namespace xtc {

/// Leaves an object for the end of the process, with no destructor run. Freeing a large build plan
/// piece by piece takes a tenth of a build with nothing to do.
template <typename T>
void abandon(std::unique_ptr<T> object) {
  // It stays reachable, so leak checkers pass over it.
  static auto* const kept = new std::vector<T*>;
  kept->push_back(object.release());
}

}  // namespace xtc
