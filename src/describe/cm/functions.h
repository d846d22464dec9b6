#pragma once

// CM's functions, for any language.

#include "describe/cm/front_end.h"

namespace xtc::describe::cm {

enum class Listing { names, binfiles, strings };

/// One line for each source of the program, dependencies first.
Strings list_sources(FrontEnd& front_end, Listing listing);

/// The dependency graph in Graphviz's language.
std::string draw(const Description& description, const Graph& graph);

/// What each entity without a filter exports, in the words of a filter.
std::string describe_exports(FrontEnd& front_end);

void stabilize(Session& session, bool recursive);
void destabilize(Session& session, bool recursive);

/// Removes the binfiles, records and generated sources of every entity that is not stable.
void clean(Session& session);

}  // namespace xtc::describe::cm
