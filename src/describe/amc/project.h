#pragma once

// A project file, once its statements have run.

#include <deque>

#include "describe/amc/statements.h"
#include "describe/amc/world.h"

namespace xtc::describe::amc {

inline constexpr size_t deepest_includes = 100;
inline constexpr size_t most_includes = 10'000;

/// A named place for modules. Its folders are as the project spelled them.
struct Loc {
  std::string name;
  Place place;
  Strings sources;
  std::string interfaces;
  std::string outputs;
  bool makes_folders = false;
  std::optional<Sequence> fetcher;
};

struct Project {
  std::deque<SourceText> files;
  ByName<ModuleType> types;
  ByName<Loc> locs;
  std::vector<Root> roots;  ///< Each with its location filled in.
  std::vector<Final> finals;
};

/// Runs the statements of `file` and of what it includes. Procedures go to `machine`, and the rest
/// to `project`, where built-ins may look at it meanwhile.
void load_project(const Path& file, Machine& machine, World& world, Project& project);

}  // namespace xtc::describe::amc
