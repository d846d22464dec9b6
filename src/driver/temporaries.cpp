#include "driver/temporaries.h"

#include "base/files.h"

namespace xtc::driver {

Temporaries::~Temporaries() {
  for (const Path& file : elsewhere_) remove_if_regular(file);
}

Path Temporaries::folder() {
  if (!directory_) directory_.emplace();
  Path folder = directory_->path() / std::to_string(folders_++);
  make_directories(folder);
  return folder;
}

Path Temporaries::file_at(const Path& stem) {
  if (!directory_) directory_.emplace();
  return elsewhere_.emplace_back(format("{}.{}", stem, directory_->path().filename()));
}

}  // namespace xtc::driver
