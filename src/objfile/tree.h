#pragma once

// Whole install trees. One run of `configure` cannot serve two ABIs, so a package is built and
// installed once for each CPU, and the installed trees are merged. The new tree appears whole or
// not at all, and `output` must be absent or an empty folder.

#include "objfile/universal.h"

namespace xtc::objfile {

/// Versions of a file that cannot be merged are called NAME, this, and the tree's architecture.
inline constexpr std::string_view version_marker = ".xtc-";

struct Tree {
  Path root;
  std::string arch;  ///< Empty for that of its binaries.
};

/// Merges the binaries, and copies files and links that are equal or in one tree alone. Returns the
/// relative names of the others. Of those it keeps every version, but none under the plain name,
/// where it would be wrong for some CPU.
std::vector<Path> merge_trees(const std::vector<Tree>& trees, const Path& output,
                              const WriteOptions& options = {});

/// Copies a tree with one slice of each universal file, and with that CPU's version of each file
/// that could not be merged. Returns the thin files for other CPUs, which it copies too.
std::vector<Path> thin_tree(const Path& tree, std::string_view arch, const Path& output);

}  // namespace xtc::objfile
