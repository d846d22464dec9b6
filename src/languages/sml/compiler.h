#pragma once

// Standard ML on the engine. A unit imports the interfaces of the units that analysis found, so a
// rebuild goes only as far as interfaces change. Workers start when there is work, and not before.

#include "build/engine.h"
#include "languages/sml/installation.h"
#include "languages/sml/session.h"

namespace xtc::languages::sml {

/// Everything but the program that decides what a build makes.
struct Compiler {
  /// `basis` is a folder with the platform's own libraries, or empty for those of the pack.
  Compiler(const catalog::Project& project, Platform platform, Path basis);

  Installation installation;
  Platform platform;
  Libraries libraries;
  bool has_own_basis = false;

  /// Brings these units' binfiles up to date. `units` is in order, and holds all that they import.
  void compile(build::Engine& engine, const Program& program,
               const std::vector<size_t>& units) const;
};

/// The folder that xtc.toml names for the platform's Basis; empty if it names none.
Path configured_basis(const catalog::Project& project, const Platform& platform);

}  // namespace xtc::languages::sml
