#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/path.h"

namespace xtc {

/// An environment variable. An empty one counts as unset.
std::optional<std::string> get_variable(const char* name);

/// A variable that holds folders separated by colons.
std::vector<Path> get_path_variable(const char* name);

/// The prefix that holds bin/xtc, libexec/xtc and share/xtc: wherever this program now lies.
const Path& install_prefix();

/// The `xtc` program itself.
Path xtc_program();

}  // namespace xtc
