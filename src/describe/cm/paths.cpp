#include "describe/cm/paths.h"

#include "base/path.h"

namespace xtc::describe::cm {
namespace {

void add_steps(std::string& path, std::string_view steps) {
  while (!steps.empty()) {
    const std::string_view step = steps.substr(0, steps.find('/'));
    steps.remove_prefix(std::min(step.size() + 1, steps.size()));
    if (step.empty() || step == ".") continue;
    if (step == "..") {
      const size_t last = path.rfind('/') + 1;
      std::error_code missing;
      if (last < path.size() && path.substr(last) != ".." && !fs::is_symlink(path, missing)) {
        path.erase(last > 1 ? last - 1 : last);
        continue;
      }
    }
    if (!path.empty() && path.back() != '/') path += '/';
    path += step;
  }
}

}  // namespace

std::string join_path(std::string_view folder, std::string_view name) {
  if (name.starts_with('/')) folder = "/";
  std::string path = folder.starts_with('/') ? "/" : "";
  add_steps(path, folder);
  add_steps(path, name);
  return path.empty() ? "." : path;
}

}  // namespace xtc::describe::cm
