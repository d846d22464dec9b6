#pragma once

// The kinds of file that flow through a compilation, and the phases that turn one into the next.

#include <string_view>

#include "driver/settings.h"

namespace xtc::driver {

enum class Phase { preprocess, precompile, compile, assemble, link };

struct FileType {
  std::string_view name;  ///< As -x takes it and -ccc-print-phases shows it.
  /// The first phase that it needs, and the name of the type that this makes of it.
  Phase phase = Phase::link;
  std::string_view next;
  /// Separated by spaces. The first one names files that xtc makes.
  std::string_view suffixes;

  std::string_view suffix() const { return suffixes.substr(0, suffixes.find(' ')); }
};

const FileType& type_named(std::string_view name);

/// By the value of -x. One that xtc does not know is a source that is left to the compiler.
const FileType& type_of_language(std::string_view language);

/// By its suffix. A file with an unknown one is for the linker.
const FileType& type_of_file(std::string_view file, Mode mode = Mode::c);

bool has_known_suffix(std::string_view file);

}  // namespace xtc::driver
