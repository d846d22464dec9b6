#pragma once

#include <optional>

#include "base/strings.h"
#include "base/temporary.h"

namespace xtc::driver {

/// Names for the files that pass between jobs. They go when this object does.
class Temporaries {
 public:
  Temporaries() = default;
  ~Temporaries();

  /// A new, empty folder. Most compilations never ask for one, and then none is made.
  Path folder();
  /// A file with this name in a folder of its own, because some tools record the name.
  Path file(const Path& name) { return folder() / name; }
  /// `stem` with a suffix that no other file has.
  Path file_at(const Path& stem);

  bool any() const { return directory_.has_value(); }

 private:
  std::optional<TemporaryDirectory> directory_;
  int folders_ = 0;
  std::vector<Path> elsewhere_;
};

}  // namespace xtc::driver
