#pragma once

// One description file, parsed. Nothing here looks at the disk.

#include "base/text.h"
#include "describe/cm/condition.h"

namespace xtc::describe::cm {

struct Member {
  /// With `/` between folders. It starts with `$` only if it starts with an anchor.
  std::string name;
  std::string class_name;  ///< In lower case; empty if the name is to tell.
  Location location;
};

struct Syntax {
  enum class Kind : uint8_t { group, library, alias };

  Kind kind = Kind::group;
  std::optional<std::vector<Export>> filter;
  std::vector<Member> members;  ///< An alias has exactly one.
};

Syntax parse_description(const SourceText& source, Dialect dialect, const Conditions& conditions);

}  // namespace xtc::describe::cm
