#include "store/parallel.h"

#include <atomic>
#include <future>

#include "base/process.h"

namespace xtc::store {

void at_once(const Steps& steps) {
  if (steps.size() == 1) return steps[0]();
  std::vector<std::future<void>> outcomes;
  for (const auto& step : steps) {
    outcomes.push_back(std::async(std::launch::async, [&step] {
      leave_signals_to_other_threads();
      step();
    }));
  }
  for (const auto& outcome : outcomes) outcome.wait();
  check_interrupt();
  for (auto& outcome : outcomes) outcome.get();
}

void parallel_for(size_t count, const std::function<void(size_t)>& body) {
  // Each thread may hold a decompressor's dictionary, and a few large packages decide the time.
  constexpr size_t most_threads = 8;
  std::atomic<size_t> next = 0;
  const auto work = [&] {
    try {
      for (size_t index = 0; (index = next++) < count;) {
        check_interrupt();
        body(index);
      }
    } catch (...) {
      next = count;
      throw;
    }
  };
  at_once(Steps(std::min({count, most_threads, static_cast<size_t>(available_cpus())}), work));
}

}  // namespace xtc::store
