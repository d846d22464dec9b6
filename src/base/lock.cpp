#include "base/lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <map>
#include <mutex>

#include "base/error.h"
#include "base/signals.h"

namespace xtc {
namespace {

/// Returns whether this process had no claim on the lock before.
bool join_claim(const Path& path, std::shared_ptr<const Path>& claim) {
  static std::mutex mutex;
  static std::map<Path, std::weak_ptr<const Path>> claims;
  const std::lock_guard lock(mutex);
  claim = claims[path].lock();
  if (claim) return false;
  claims[path] = claim = std::make_shared<const Path>(path);
  return true;
}

}  // namespace

FileLock::FileLock(const Path& path, std::string_view activity, Mode mode) {
  const bool is_first = join_claim(path, claim_);
  make_directories(path.parent_path());
  fd_ = open_file(path, O_RDWR | O_CREAT);
  const int operation = mode == Mode::exclusive ? LOCK_EX : LOCK_SH;
  if (flock(fd_.get(), operation | LOCK_NB) == 0) return;
  if (is_first) write_stderr(format("xtc: waiting for another xtc that is {}\n", activity));
  // Our own threads let go at a signal. Another xtc does not.
  const bool blocks = !is_first || signals_wake_this_thread();
  while (flock(fd_.get(), blocks ? operation : operation | LOCK_NB) != 0) {
    const int number = errno;
    if (number == EWOULDBLOCK) {
      usleep(20'000);
    } else if (number != EINTR) {
      throw system_error(format("cannot lock {}", path), number);
    }
    check_interrupt();
  }
}

}  // namespace xtc
