#pragma once

// The little that xtc reads of SML/NJ's binfiles:
//
//   16 bytes   the compiler's version in 8 characters, the CPU in 7, and a newline
//   9 numbers  big-endian, of 4 bytes: the second is 1 if the unit exports values, and the third
//              to the last are the sizes of the parts that follow
//   the imports; the export pid, if any; a list of pids; code to inline; a text that SML/NJ calls
//   the GUID; padding; the code; the static environment
//
// A pid is a hash of 16 bytes. The first in the list is that of the unit's interface and name, and
// the second that of the code to inline. xtc's worker adds one for the source's text, and the
// interface of each imported unit. Its GUID is the unit's name and then a line for each of SML/NJ's
// libraries that it imports, so that binfiles can be linked with no sources at hand.

#include <optional>

#include "base/hash.h"
#include "base/strings.h"

namespace xtc::languages::sml {

struct BinfileHeader {
  std::string arch;
  Digest interface;
  std::vector<Digest> imports;
  Strings libraries;  ///< As import_field() spells them.
};

/// Nothing unless these are the bytes of a whole binfile.
std::optional<BinfileHeader> parse_binfile(std::string_view bytes);

/// A file that is missing, damaged or for another CPU is an error.
BinfileHeader read_binfile(const Path& path, std::string_view arch);

}  // namespace xtc::languages::sml
