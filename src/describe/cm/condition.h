#pragma once

// The expressions of `#if` and `#elif`.

#include <functional>

#include "describe/cm/description.h"

namespace xtc::describe::cm {

inline constexpr int deepest_expression = 200;

/// What the preprocessor can ask.
struct Conditions {
  /// The value of a symbol such as ARCH_X86, if it is defined.
  std::function<std::optional<int64_t>(const std::string&)> value;
  /// For `defined(structure X)`.
  std::function<bool(const Symbol&)> in_base;
};

/// `text` is the rest of the line, with comments blanked out, and starts at `location`.
int64_t evaluate_condition(std::string_view text, const Location& location,
                           const Conditions& conditions);

}  // namespace xtc::describe::cm
