#pragma once

#include <string>

#include "acd/trace.h"
#include "base/signals.h"

namespace xtc::acd {

/// The private folder `PARENT/acd<pid>`, and the names of the files in it: a to z, aa, ba, and so
/// on. Traces show these names, so they are the original acd's, and not base/temporary.h's.
class Temporaries {
 public:
  /// A dry run goes through the motions in the trace, and touches nothing.
  Temporaries(const std::string& parent, bool dry_run, Trace& trace);
  Temporaries(const Temporaries&) = delete;
  Temporaries& operator=(const Temporaries&) = delete;
  /// Removes the folder with whatever is left in it.
  ~Temporaries();

  const std::string& directory() const { return directory_; }

  std::string next_name(std::string_view suffix);

  /// Removes a file, which may lie anywhere. Never throws.
  void remove(const std::string& name);

 private:
  DeferSignals defer_;
  bool dry_run_;
  Trace& trace_;
  std::string directory_;
  std::string counter_;
};

}  // namespace xtc::acd
