#pragma once

// An interface file holds all that a module shows to its users, who depend on it and not on the
// source. It has the digests of the interfaces that the module re-exports, so a change spreads
// along `public` and no further.

#include "describe/amc/project.h"

namespace xtc::describe::amc {

struct Interface {
  Fields records;   ///< Each with its type.
  Fields digests;   ///< Of the module's public files, and of the interfaces that it re-exports.
  Strings outputs;  ///< The files that were made of the module, for `clean_output`.

  std::string text() const;
  static Interface parse(const SourceText& source);
};

/// Removes the interface files of a location, and the files in its output folder that they list.
/// Whatever else lies there may be the user's own.
void clean_output(const Loc& loc, const World& world);

}  // namespace xtc::describe::amc
