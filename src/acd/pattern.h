#pragma once

#include "acd/value.h"

namespace xtc::acd {

struct Capture {
  Word variable;
  std::string text;
};

/// Matches the strings of an `arg` rule, one each, against the first of `arguments`. A subst takes
/// as little as it can, but at least one character unless it stands alone, and never the hyphen
/// that starts an argument.
std::optional<std::vector<Capture>> match_arguments(ItemSpan patterns, ItemSpan arguments);

}  // namespace xtc::acd
