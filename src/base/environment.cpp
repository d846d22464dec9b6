#include "base/environment.h"

#include <cstdlib>

#include "base/strings.h"

namespace xtc {

std::optional<std::string> get_variable(const char* name) {
  const char* value = std::getenv(name);
  if (value == nullptr || *value == '\0') return std::nullopt;
  return value;
}

std::vector<Path> get_path_variable(const char* name) {
  std::vector<Path> folders;
  for (std::string& folder : split(get_variable(name).value_or(""), ':')) {
    if (!folder.empty()) folders.emplace_back(std::move(folder));
  }
  return folders;
}

const Path& install_prefix() {
  static const Path prefix = [] {
    const Path above = fs::read_symlink("/proc/self/exe").parent_path().parent_path();
    return above.filename() == "libexec" ? above.parent_path() : above;
  }();
  return prefix;
}

Path xtc_program() { return install_prefix() / "bin/xtc"; }

}  // namespace xtc
