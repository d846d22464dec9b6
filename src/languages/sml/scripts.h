#pragma once

// Programs in Standard ML that build a project on a plain SML/NJ.

#include "languages/sml/program.h"

namespace xtc::languages::sml {

/// A `use` for each source. It warns if one name space cannot hold the program.
std::string use_file(const Program& program);

/// A program that gives each source its own name space, and loads binfiles where it can.
std::string stand_alone(const Program& program);

}  // namespace xtc::languages::sml
