#include "driver/launcher.h"

#include "base/environment.h"
#include "catalog/project.h"
#include "driver/settings.h"

namespace xtc::driver {

Strings find_launcher(const catalog::Project& project) {
  if (const auto variable = get_variable("XTC_LAUNCHER")) return shell_split(*variable);
  const Toml* key = project.settings.find("launcher");
  if (key == nullptr) return {};
  return key->is_string() ? shell_split(key->as_string()) : key->as_strings();
}

void launch(Command& command, const Strings& launcher, const catalog::Toolchain& /*toolchain*/) {
  command.arguments.insert(command.arguments.begin(), launcher.begin(), launcher.end());
}

}  // namespace xtc::driver
