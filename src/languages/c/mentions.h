#pragma once

// A quick look through C text for what -MD does not tell. It ignores conditionals and comments, so
// it may find too much, which costs only a file more to watch.

#include "base/strings.h"

namespace xtc::languages::c {

/// An #include, #import or __has_include.
struct HeaderName {
  std::string name;
  bool quoted = false;
  bool next = false;  ///< #include_next, which starts somewhere along the search path.
};

struct Mentions {
  std::vector<HeaderName> headers;
  bool computed_include = false;  ///< #include MACRO
  bool computed_test = false;     ///< __has_include(MACRO)
  bool assembler_files = false;   ///< .incbin or .include, perhaps in an asm statement.
  bool columns = false;           ///< Something that makes the columns of tokens matter.
};

Mentions find_mentions(std::string_view text);

/// Whatever stands between quotes or angle brackets on one line, and might be the name of a file.
Strings quoted_names(std::string_view text);

}  // namespace xtc::languages::c
