#pragma once

#include <string>

namespace xtc::cli {

/// The man page, in roff. It is made from each command's --help, so the two cannot differ.
std::string manual_page();

}  // namespace xtc::cli
