#pragma once

#include "base/toml.h"
#include "catalog/lock_file.h"

namespace xtc::catalog {

/// A folder with an xtc.toml. Each part of xtc reads its own table of the settings.
struct Project {
  Path directory;  ///< Empty if there is no xtc.toml.
  Toml settings;

  /// The nearest xtc.toml at or above `start`. One above `start` that belongs to another user is
  /// passed over with a warning, because settings can name programs to run. With none there,
  /// the folder in XTC_PROJECT serves: `xtc exec` sets it for builds outside the source tree.
  static Project find(const Path& start = fs::current_path());

  /// The `target` key, or empty.
  std::string target() const { return settings.string("target"); }

  /// Empty if there is no project.
  Path lock_path() const { return directory.empty() ? Path() : directory / "xtc.lock"; }
  LockFile read_lock() const { return LockFile::read(lock_path()); }
};

/// Sets top-level string keys in `file`, which need not exist, and keeps every other byte of its
/// text. A key with an empty value is removed.
void edit_settings(const Path& file, const std::map<std::string, std::string>& values);

}  // namespace xtc::catalog
