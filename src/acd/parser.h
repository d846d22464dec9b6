#pragma once

#include <list>

#include "acd/value.h"
#include "base/text.h"

namespace xtc::acd {

/// One reading of a description file.
struct Source {
  SourceText text;
  const Source* includer = nullptr;
  size_t include_offset = 0;  ///< Of the `include` in the includer.
};

/// One command. Blank lines and comments are kept, with no items: they end a run of guards.
struct Line {
  Items items;
  size_t indent = 0;
  const Source* source = nullptr;
  size_t offset = 0;

  Location location() const { return source->text.location(offset); }
};

/// A flat list and no tree: which lines make a body is only known at run time, and `include`
/// inserts more.
using Program = std::list<Line>;

/// The lines point to `source`.
Program parse(const Source& source, Dictionary& dictionary);

}  // namespace xtc::acd
