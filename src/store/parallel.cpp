#include "store/parallel.h"

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <future>
#include <thread>

#include "base/process.h"

namespace xtc::store {

void at_once(const Steps& steps) {
  if (steps.size() == 1) return steps[0]();
  std::vector<std::future<void>> outcomes;
  std::vector<std::jthread> threads;
  for (const auto& step : steps) {
    std::packaged_task<void()> task(step);
    outcomes.push_back(task.get_future());
    threads.emplace_back(std::move(task));
  }
  for (const auto& outcome : outcomes) {
    while (outcome.wait_for(std::chrono::milliseconds(50)) == std::future_status::timeout) {
      // A signal wakes only the thread that takes it.
      if (pending_signal() == 0) continue;
      for (std::jthread& thread : threads) pthread_kill(thread.native_handle(), pending_signal());
    }
  }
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
