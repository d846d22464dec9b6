#pragma once

#include "base/files.h"

namespace xtc {

/// A kernel lock on a file, so a process that is killed leaves no stale lock behind.
class FileLock {
 public:
  enum class Mode { exclusive, shared };

  /// Waits for the lock. If it must wait, it says that another xtc is `activity`.
  FileLock(const Path& path, std::string_view activity, Mode mode = Mode::exclusive);

 private:
  Fd fd_;
};

}  // namespace xtc
