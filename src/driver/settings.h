#pragma once

#include "base/strings.h"

namespace xtc::catalog {
struct Project;
}

namespace xtc::driver {

/// Which of gcc's two drivers to be. g++ reads `.c` files as C++ and links the C++ library.
enum class Mode { c, cxx };

/// What shapes a compilation besides its arguments and its toolchains.
struct Settings {
  Mode mode = Mode::c;
  /// Words such as `ccache`, put before commands that only compile.
  Strings launcher;
  /// Whether diagnostics that a job captures will be shown on a terminal that wants colour.
  bool colour = false;
};

/// The variable XTC_LAUNCHER, else the project's `launcher` key.
Strings find_launcher(const catalog::Project& project);

}  // namespace xtc::driver
