#pragma once

// What the engine keeps for a module as its unit's note. With it, a build that has nothing to do
// opens no module and runs no CGL.

#include "base/hash.h"
#include "describe/amc/machine.h"
#include "describe/amc/module_text.h"

namespace xtc::describe::amc {

/// A command that a block gave, and the files that the block said it would read and write. Paths
/// are absolute.
struct Recipe {
  std::string command;
  Strings inputs;
  Strings outputs;
  Strings depfiles;
};

struct Memo {
  static constexpr std::string_view version = "1";

  Digest source_digest;  ///< Of the text that has this header.
  Header header;         ///< Without places.
  Strings public_files;  ///< What `output_to` wrote.
  Recipe recipe;
  Table readings;

  std::string encode() const;
  /// Empty for a note of another version.
  static Memo decode(std::string_view note);
};

}  // namespace xtc::describe::amc
