#pragma once

// A folder that is being filled from archives, which are not trusted to stay inside it. The guard
// is an order of events: no symbolic link exists until every file has been written, so nothing can
// be written through one.

#include <functional>

#include "base/files.h"
#include "store/manifest.h"

namespace xtc::store {

/// An archive's name for an entry as a clean relative path; empty for the top folder. One that is
/// absolute or has `..` in it is an Error.
std::string safe_entry_name(std::string_view name);

/// The target for a link at `path` that leads to the same place wherever the tree is moved. An
/// absolute target counts from the tree's top. One that climbs out of the tree is an Error.
std::string relative_link_target(const std::string& path, const std::string& target);

/// Threads may add files at the same time. Paths have passed safe_entry_name.
class Tree {
 public:
  explicit Tree(Path top);

  const Path& top() const { return top_; }

  Entry add_folder(const std::string& path) const;
  /// Creates a file for the caller to write. A path that is taken is an Error.
  Fd create_file(const std::string& path) const;
  /// Makes a written file read-only, and describes it.
  Entry seal_file(const std::string& path, bool executable) const;
  Entry add_file(const std::string& path, std::string_view content, bool executable = false) const;

  /// Hard-links the files of a part that another pack has. False, with nothing added, if one of
  /// them is damaged or cannot be linked.
  bool share(const Part& part, const Path& other) const;

  /// The last step: creates the links and writes the manifest.
  void finish(const Manifest& manifest) const;

 private:
  Path top_;
};

/// Removes a file or folder, and returns the bytes that this frees.
uint64_t remove_and_measure(const Path& path);

}  // namespace xtc::store
