#include "base/lock.h"

#include <fcntl.h>
#include <sys/file.h>

#include "base/error.h"

namespace xtc {

FileLock::FileLock(const Path& path, std::string_view activity, Mode mode) {
  make_directories(path.parent_path());
  fd_ = open_file(path, O_RDWR | O_CREAT);
  const int operation = mode == Mode::exclusive ? LOCK_EX : LOCK_SH;
  if (flock(fd_.get(), operation | LOCK_NB) == 0) return;
  write_stderr(format("xtc: waiting for another xtc that is {}\n", activity));
  while (flock(fd_.get(), operation) != 0) {
    const int number = errno;
    if (number != EINTR) throw system_error(format("cannot lock {}", path), number);
    check_interrupt();
  }
}

}  // namespace xtc
