#pragma once

// The lexical rules that project files, CGL and modules share.

#include <optional>

#include "describe/scanner.h"

namespace xtc::describe::amc {

/// The length of the comment that `rest` starts with, or 0. Comments nest.
size_t comment_length(std::string_view rest, Place place);

inline Scanner scan(Place start) { return {start, comment_length}; }

/// Takes a string or an integer, if one is next. Neighbouring strings are joined, and an integer
/// is given in decimal.
std::optional<std::string> accept_literal(Scanner& in);

/// Takes a literal or an identifier. `what` says what it stands for, in case it is missing.
std::string expect_word(Scanner& in, std::string_view what);

/// The text as a string literal on one line.
std::string to_literal(std::string_view text);

}  // namespace xtc::describe::amc
