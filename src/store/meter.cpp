#include "store/meter.h"

#include <unistd.h>

#include <cmath>

#include "base/format.h"
#include "base/strings.h"
#include "base/terminal.h"

namespace xtc::store {

using namespace std::chrono_literals;

namespace {

/// The meter of all downloads, if there is one. Any thread's meters come and go while it lives.
std::mutex overall_mutex;
Meter* overall = nullptr;

}  // namespace

Meter::Meter(const std::string& activity, uint64_t total, Kind kind)
    : kind_(kind), total_(total), on_terminal_(is_terminal(STDERR_FILENO)) {
  const std::lock_guard lock(overall_mutex);
  hidden_ = overall != nullptr;
  if (hidden_) return;
  if (kind == Kind::all_downloads) overall = this;
  write_stderr(format("{}{}\n", activity, total > 0 ? " (" + describe_size(total) + ")" : ""));
}

Meter::~Meter() {
  const std::lock_guard lock(overall_mutex);
  if (overall == this) overall = nullptr;
  if (!hidden_) clear_status_line();
}

void Meter::add(uint64_t bytes) {
  if (hidden_) {
    const std::lock_guard lock(overall_mutex);
    if (kind_ == Kind::download && overall != nullptr) overall->add(bytes);
    return;
  }
  const std::lock_guard lock(mutex_);
  done_ += bytes;
  show();
}

void Meter::set(uint64_t done, uint64_t total) {
  const std::lock_guard lock(mutex_);
  done_ = done;
  total_ = total;
  show();
}

void Meter::add_to_total(uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  total_ += bytes;
}

void Meter::show() {
  const Clock::time_point now = Clock::now();
  if (hidden_ || now - shown_ < (on_terminal_ ? 100ms : 5000ms)) return;
  shown_ = now;
  const double seconds = std::chrono::duration<double>(now - start_).count();
  const std::string line = "  " + describe_progress(done_, total_, seconds);
  if (on_terminal_) {
    show_status_line(STDERR_FILENO, line);
  } else {
    write_stderr(line + '\n');
  }
}

std::string describe_progress(uint64_t done, uint64_t total, double seconds_so_far) {
  if (total == 0) return describe_size(done);
  done = std::min(done, total);
  std::string text = format("{} of {}", describe_size(done), describe_size(total));
  if (done == 0 || seconds_so_far <= 0) return text;
  text += format(", {}/s",
                 describe_size(static_cast<uint64_t>(static_cast<double>(done) / seconds_so_far)));
  const double left =
      seconds_so_far * static_cast<double>(total - done) / static_cast<double>(done);
  return text + (left < 100 ? format(", {} s left", std::ceil(left))
                            : format(", {} min left", std::ceil(left / 60)));
}

}  // namespace xtc::store
