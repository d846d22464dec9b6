#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace xtc::store {

/// Shows how far a long step has come, on stderr: one moving line on a terminal, and elsewhere a
/// line at the start and every few seconds. Threads may share it.
class Meter {
 public:
  /// A `total` of 0 means that it is not known yet.
  Meter(std::string activity, uint64_t total);
  ~Meter();

  void add(uint64_t bytes);
  void set(uint64_t done, uint64_t total);
  bool knows_total() const { return total_ > 0; }

 private:
  using Clock = std::chrono::steady_clock;
  void show();

  std::mutex mutex_;
  std::string activity_;
  uint64_t total_;
  uint64_t done_ = 0;
  bool on_terminal_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point shown_ = start_;
};

/// "12.0 MB of 48.0 MB, 9 s left".
std::string describe_progress(uint64_t done, uint64_t total, double seconds_so_far);

}  // namespace xtc::store
