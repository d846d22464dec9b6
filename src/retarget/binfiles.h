#pragma once

#include <map>

#include "base/error.h"
#include "base/path.h"

namespace xtc::retarget {

/// Names the binfiles of one batch build. They share a folder, so no two sources may share a name.
class Binfiles {
 public:
  explicit Binfiles(Path directory) : directory_(std::move(directory)) {}

  const Path& directory() const { return directory_; }

  /// `<source>.bin`, or with a CPU `for-<cpu>/<source>.bin`: relative to the folder. A different
  /// source with the same name is an error that names both.
  std::string name_for(const Path& source, std::string_view cross_cpu = {});

  /// Where a binfile of that name lies, as the engine should hear it.
  std::string path_of(std::string_view name) const { return directory_ / name; }

 private:
  Path directory_;
  std::map<std::string, Path> sources_;
};

}  // namespace xtc::retarget
