#pragma once

// lipo's command line as a value, and its effect. The options are Apple's, and docs/universal.md
// lists them.

#include "base/path.h"
#include "base/strings.h"

namespace xtc::objfile {

struct LipoRequest {
  enum class Operation {
    create,
    thin,
    extract,
    remove,
    replace,
    info,
    detailed_info,
    archs,
    verify
  };

  struct Input {
    Path path;
    std::string arch;  ///< What the user says that it is for, or empty.
  };
  struct Alignment {
    std::string arch;
    unsigned exponent = 0;
  };

  Operation operation = Operation::info;
  std::vector<Input> inputs;
  Path output;
  Strings archs;  ///< Those that the operation names.
  std::vector<Input> replacements;
  std::vector<Alignment> alignments;
  bool fat64 = false;
};

/// Bad usage is an Error with status 2. Looks at no file.
LipoRequest parse_lipo_arguments(const Strings& arguments);

struct LipoResult {
  std::string text;  ///< For stdout.
  bool ok = true;    ///< False if -verify_arch misses a slice.
};

LipoResult lipo(const LipoRequest& request);

}  // namespace xtc::objfile
