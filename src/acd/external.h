#pragma once

// What a description takes from the system: programs, the environment, a file's first byte.

#include "acd/value.h"
#include "base/path.h"
#include "base/strings.h"

namespace xtc::acd {

/// A command that is no builtin, after implosion.
struct External {
  struct Redirection {
    Kind direction;
    Path file;
  };

  Strings arguments;
  std::vector<Redirection> redirections;
};

External parse_external(ItemSpan words);

/// Runs it with xtc's own streams. False if it failed and has presumably said why; an Error if it
/// could not.
bool run_external(const External& command);

/// The words of an environment variable, for `import`.
Strings split_imported(std::string_view value);

bool starts_with_hash(const std::string& file);

}  // namespace xtc::acd
