#pragma once

// GNU ld reads no universal file, so a link gets thin copies of them. Files named on the command
// line are simply replaced. For those that the linker finds by searching, a folder of copies goes
// just before the folder that holds them, which keeps the linker's own order of search.

#include "catalog/target.h"
#include "driver/arguments.h"
#include "driver/temporaries.h"

namespace xtc::driver {

/// A copy to be made before the link. One of a thin file is a symbolic link.
struct ThinCopy {
  Path from;
  Path to;
  bool optional = false;  ///< It is no error if the file lacks the slice.
};

/// Rewrites a link's arguments, whose relative paths start at `directory`. If no input is
/// universal, it changes nothing and asks for no temporary.
std::vector<ThinCopy> use_thin_inputs(ArgumentList& arguments, const Path& directory,
                                      Temporaries& temporaries);

void make_thin_copy(const ThinCopy& copy, const catalog::Target& target);

}  // namespace xtc::driver
