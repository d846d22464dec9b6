#pragma once

// From a member's name to its file. `folder` is that of the description which names it.

#include "describe/cm/settings.h"
#include "describe/cm/syntax.h"

namespace xtc::describe::cm {

/// The file, as seen from the current directory. An anchor that is not bound is an error.
std::string locate(std::string_view folder, const Member& member, const Settings& settings);

/// Where a description of this name may be, best first: `folder`, and then the search path.
Strings places_for_description(std::string_view folder, const std::string& name,
                               const Settings& settings);

/// "did you mean ...?" from the files beside a missing one; `otherwise` if none is close.
std::string suggest_sibling(const std::string& path, std::string otherwise = {});

}  // namespace xtc::describe::cm
