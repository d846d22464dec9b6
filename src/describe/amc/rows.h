#pragma once

// The text form of interface files and state files: a line that names the format and its version,
// and then rows such as `record "function", "int area(int, int)";` in AMC's own lexical rules.

#include "describe/amc/lexer.h"

namespace xtc::describe::amc {

struct Row {
  std::string verb;
  Strings fields;
  Place place;
};

std::string first_row(std::string_view format_name);
/// Without a newline.
std::string format_row(std::string_view verb, const Strings& fields);

/// The rows after the first. A file of another format or version is an Error.
std::vector<Row> parse_rows(const SourceText& source, std::string_view format_name);

}  // namespace xtc::describe::amc
