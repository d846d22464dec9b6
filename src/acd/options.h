#pragma once

#include "base/path.h"
#include "base/strings.h"

namespace xtc::acd {

struct Options {
  std::string call_name = "acd";
  std::string description;  ///< As it was named; see find_description.
  std::string temporary_parent = "/tmp";
  int trace_level = 0;
  bool dry_run = false;
  Strings arguments;  ///< All that the driver did not take, for the description's `arg` rules.
};

/// Takes the driver's own options from anywhere in `arguments`.
Options parse_options(const std::string& call_name, const Strings& arguments);

/// A name that starts with `/`, `./` or `../` is a file. Any other, N, is /usr/lib/N/descr or else
/// toolchains/N.acd among the data files.
Path find_description(const std::string& name);

}  // namespace xtc::acd
