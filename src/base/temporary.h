#pragma once

#include "base/path.h"
#include "base/signals.h"

namespace xtc {

/// A folder that only this user can enter. It goes, with all in it, when the object does: also on
/// an error and on Ctrl-C.
class TemporaryDirectory {
 public:
  /// In TMPDIR, else /tmp.
  TemporaryDirectory();
  /// In `parent`, with a name that starts with `stem`.
  explicit TemporaryDirectory(const Path& parent, std::string_view stem = "xtc");
  TemporaryDirectory(const TemporaryDirectory&) = delete;
  TemporaryDirectory& operator=(const TemporaryDirectory&) = delete;
  ~TemporaryDirectory();

  /// Absolute.
  const Path& path() const { return path_; }

 private:
  DeferSignals defer_;
  Path path_;
};

}  // namespace xtc
