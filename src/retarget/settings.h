#pragma once

#include <map>

#include "catalog/project.h"

namespace xtc::retarget {

/// The `[batch]` table of xtc.toml: all that xtc knows of the compiler that it builds.
struct Settings {
  /// What makes the compiler emit code for one CPU.
  struct Cpu {
    Strings flags;
    Strings link_flags;
  };

  Path directory;                     ///< The source directory, absolute.
  std::string compiler = "compiler";  ///< The program's name.
  std::string language;               ///< Empty to go by the sources.
  Path boot = "boot";
  std::optional<Strings> core;  ///< If not the language's usual files.
  Strings flags;
  Strings link_flags;
  /// How the built compiler is called, with placeholders; see compile_command.h.
  Strings command;
  bool emits_assembly = false;
  std::map<std::string, Cpu> cpus;  ///< By the target's name.

  /// Without an xtc.toml, the defaults for the current directory.
  static Settings of(const catalog::Project& project);
};

}  // namespace xtc::retarget
