#pragma once

#include "base/strings.h"

namespace xtc {

/// The few candidates that `name` is most likely a slip for, best first; none if none is close.
Strings nearest_names(std::string_view name, const Strings& candidates);

/// "did you mean `a` or `b`?", for Error::with_help; `otherwise` if nothing is close.
std::string did_you_mean(std::string_view name, const Strings& candidates,
                         std::string otherwise = {});

}  // namespace xtc
