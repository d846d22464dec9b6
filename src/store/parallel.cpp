#include "store/parallel.h"

#include <atomic>
#include <mutex>
#include <thread>

#include "base/process.h"

namespace xtc::store {

void parallel_for(size_t count, const std::function<void(size_t)>& body) {
  // Each thread may hold a decompressor's dictionary, and a few large packages decide the time.
  constexpr size_t most_threads = 8;
  std::atomic<size_t> next = 0;
  std::exception_ptr failure;
  std::once_flag first_failure;
  const auto work = [&] {
    for (size_t index = 0; (index = next++) < count;) {
      try {
        check_interrupt();
        body(index);
      } catch (...) {
        std::call_once(first_failure, [&] { failure = std::current_exception(); });
        next = count;
      }
    }
  };
  {
    const size_t threads = std::min({count, most_threads, static_cast<size_t>(available_cpus())});
    std::vector<std::jthread> helpers;
    for (size_t i = 1; i < threads; ++i) helpers.emplace_back(work);
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace xtc::store
