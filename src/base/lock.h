#pragma once

#include <memory>

#include "base/files.h"

namespace xtc {

/// A kernel lock on a file, so a process that is killed leaves no stale lock behind.
class FileLock {
 public:
  enum class Mode { exclusive, shared };

  /// Waits for the lock. If it must wait, it says that another xtc is `activity`, unless it is in
  /// line behind another thread.
  FileLock(const Path& path, std::string_view activity, Mode mode = Mode::exclusive);

 private:
  std::shared_ptr<const Path> claim_;  ///< Shared by all in this process that hold or await it.
  Fd fd_;
};

}  // namespace xtc
