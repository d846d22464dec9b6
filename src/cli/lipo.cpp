#include "objfile/lipo.h"

#include "cli/parser.h"
#include "cli/subcommands.h"

namespace xtc::cli {

int run_lipo(const Invocation& invocation) {
  offer_help(invocation, R"(
INPUT... OPERATION [OPTION...]

Operations:
  -create               Merge files, or whole install trees, into one
  -thin ARCH            Copy one slice out of a file, or out of each file of a tree
  -extract ARCH         Keep only this slice; may be repeated
  -remove ARCH          Drop this slice; may be repeated
  -replace ARCH FILE    Put FILE in place of this slice; may be repeated
  -info                 Name the slices of each input
  -detailed_info        Show the table of slices of each input
  -archs                Print only the names of the slices
  -verify_arch ARCH...  Succeed if the input has all these slices; must come last

Options:
  -output FILE, -o FILE  Where to write
  -arch ARCH FILE        An input, with the CPU that it is for
  -segalign ARCH HEX     Align this slice to so many bytes
  -fat64                 Write Mach-O's table with 64-bit offsets
)");
  const objfile::LipoResult result =
      objfile::lipo(objfile::parse_lipo_arguments(invocation.arguments));
  write_stdout(result.text);
  return result.ok ? 0 : 1;
}

}  // namespace xtc::cli
