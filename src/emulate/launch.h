#pragma once

#include "base/process.h"
#include "catalog/project.h"

namespace xtc::emulate {

struct Launch {
  Path program;  ///< A name without a slash is looked for here, then in PATH.
  Strings arguments;
  std::string architecture;  ///< The slice to run; empty for the best one.
  std::string target;        ///< Stands in for the current target.
  std::string argv0;         ///< Honoured where the runner can.
};

/// The command that runs a program of any target, told from its header. Of the packs that fit, the
/// current target is preferred, then the host, then any that is installed.
Command plan_launch(const catalog::Project& project, const Launch& launch);

}  // namespace xtc::emulate
