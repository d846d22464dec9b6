#pragma once

// List files tell a loader or a linker which binfiles make a program, one name a line.

#include "retarget/language.h"

namespace xtc::retarget {

using Listed = std::vector<Graph::Node>;

/// What the root reaches, dependencies first. Units that need each other stand together, in the
/// order of the graph.
Listed reachable_in_order(const Graph& graph);

/// Each list file's name, with its lines.
using Lists = std::map<std::string, Strings>;

inline constexpr const char* boot_list = "BOOTLIST";
inline constexpr const char* main_list = "BINLIST";
std::string cross_list(std::string_view cpu);

Lists make_lists(const Listed& boot, const Programs& programs);

/// Also removes the list of any cross compiler that is no longer offered.
void write_lists(const Path& directory, const Lists& lists);

/// The files that a list names, as paths below its folder.
Strings read_list(const Path& file);

/// The CPUs that have a list in the folder.
Strings listed_cpus(const Path& directory);

}  // namespace xtc::retarget
