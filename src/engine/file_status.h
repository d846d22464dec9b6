#pragma once

// What stat says about a file, and a way to ask it early.

#include <fcntl.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <latch>
#include <optional>
#include <span>
#include <thread>
#include <vector>

#include "base/files.h"

namespace xtc::engine {

struct FileStatus {
  enum class Kind : uint8_t { missing, file, folder, other };

  /// Sums up device, inode, size, mode, and the times of modification and of status change. Not 0.
  uint64_t stamp = 0;
  int64_t changed_before = 0;  ///< In nanoseconds: a time that its last change is sure to precede.
  Kind kind = Kind::missing;

  static FileStatus of(const char* path, int folder = AT_FDCWD);
};

/// Most of a stat is the walk to the file's folder, and files that are named together share a few.
class RecentFolders {
 public:
  /// The path must outlive this.
  FileStatus status_of(const char* path);

 private:
  struct Folder {
    std::string_view name;
    Fd fd;  ///< Opened for its second file.
  };

  std::array<Folder, 6> folders_;
  size_t oldest_ = 0;
};

/// Calls stat on a second CPU ahead of need, since that is most of the time of a large build with
/// nothing to do.
class StatPrefetcher {
 public:
  /// Null paths are passed over, and the others must outlive this. It starts from the last, to meet
  /// a caller who starts from the first. Throws std::system_error if no thread is to be had.
  explicit StatPrefetcher(std::span<const char* const> paths);

  /// What it saw of that path, if it has got so far. Each answer is given only once.
  std::optional<FileStatus> take(size_t index);

 private:
  enum class Progress : uint8_t { wanted, seen, over };

  struct Entry {
    const char* path = nullptr;
    FileStatus status;  ///< The thread's until `progress` is `seen`.
    std::atomic<Progress> progress = Progress::wanted;
  };

  void look(const std::stop_token& stop);

  std::vector<Entry> entries_;
  std::latch placed_{1};
  std::jthread thread_;
};

}  // namespace xtc::engine
