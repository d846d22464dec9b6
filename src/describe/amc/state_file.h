#pragma once

// A project's store of names and values, which keeps such things as message numbers for good.
//
// It is an input, not a cache, so no kill may tear it, and nothing that was generated from a value
// may outlive that value. Rewriting the file after each module would take quadratic time. Instead
// each module's changes go as one line to a journal beside it, where a line with no end does not
// count, and the file is replaced whole at the end of the build or at the start of the next.

#include "base/files.h"
#include "describe/amc/rows.h"
#include "describe/names.h"

namespace xtc::describe::amc {

class StateFile {
 public:
  struct Entry {
    std::string value;
    std::string writer;  ///< The module that set it last.
  };

  /// If it is `read_only`, changes stay in memory.
  StateFile(const Path& path, bool read_only);

  /// Whether there was no file.
  bool is_fresh() const { return is_fresh_; }
  const ByName<Entry>& entries() const { return entries_; }

  void set(const std::string& name, Entry entry);
  void unset(const std::string& name);
  /// From here on, the changes so far survive a kill: all of them or none.
  void commit();
  /// Commits, and folds the journal into the file.
  void save();

 private:
  void load(const SourceText& source);
  void write_whole();

  Path path_;
  Path journal_path_;
  bool read_only_;
  bool is_fresh_;
  bool exists_;
  ByName<Entry> entries_;
  std::string uncommitted_;
  Fd journal_;
};

}  // namespace xtc::describe::amc
