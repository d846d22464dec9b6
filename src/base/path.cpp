#include "base/path.h"

namespace xtc {

bool is_within(const Path& path, const Path& folder) {
  const Path relative = path.lexically_normal().lexically_relative(folder.lexically_normal());
  return !relative.empty() && *relative.begin() != "..";
}

Path display_path(const Path& path) {
  std::error_code ignored;
  const Path here = fs::current_path(ignored);
  return path.is_absolute() && is_within(path, here) ? path.lexically_relative(here) : path;
}

}  // namespace xtc
