#pragma once

#include <chrono>
#include <mutex>
#include <string>

namespace xtc::store {

/// Shows how far a long step has come, on stderr: one moving line on a terminal, and elsewhere a
/// line at the start and every few seconds. Threads may share it.
class Meter {
 public:
  enum class Kind {
    step,
    download,
    /// While it lives it is the only one on show, and it counts the bytes of every download.
    all_downloads,
  };

  /// A `total` of 0 means that it is not known yet.
  Meter(const std::string& activity, uint64_t total, Kind kind = Kind::step);
  ~Meter();

  void add(uint64_t bytes);
  void set(uint64_t done, uint64_t total);
  void add_to_total(uint64_t bytes);
  bool knows_total() const { return total_ > 0; }

 private:
  using Clock = std::chrono::steady_clock;
  void show();

  std::mutex mutex_;
  Kind kind_;
  bool hidden_;
  uint64_t total_;
  uint64_t done_ = 0;
  bool on_terminal_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point shown_ = start_;
};

/// "12.0 MB of 48.0 MB, 4.0 MB/s, 9 s left".
std::string describe_progress(uint64_t done, uint64_t total, double seconds_so_far);

}  // namespace xtc::store
