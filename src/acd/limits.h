#pragma once

// What a description may not exceed. docs/acd.md lists these.

#include <cstddef>

#include "base/error.h"

namespace xtc::acd {

/// Parentheses in the text, and running bodies inside one another.
inline constexpr size_t deepest_nesting = 200;
inline constexpr size_t deepest_include = 64;
/// Bytes of description, counting a file each time that it is included.
inline constexpr size_t largest_program = 8'000'000;
inline constexpr size_t most_includes = 10'000;
/// Lists, strings and variables inside one another.
inline constexpr size_t deepest_value = 1'000;
inline constexpr size_t longest_list = 1'000'000;
inline constexpr size_t longest_word = 1'000'000;
inline constexpr size_t most_alternatives = 100'000;
/// In one evaluation. A step visits an element or builds one byte of a word.
inline constexpr size_t most_evaluation_steps = 20'000'000;
/// In the search from one rule to the stop suffix.
inline constexpr size_t most_route_steps = 20'000'000;
inline constexpr size_t most_file_rules = 2'000;
/// While one rule of a route runs.
inline constexpr size_t most_applications = 10'000;
inline constexpr size_t most_errors = 100;

/// After an Error a description runs on, so that it can report more. This ends it at once.
struct Fatal {
  Error error;
};

}  // namespace xtc::acd
