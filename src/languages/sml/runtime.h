#pragma once

// Running units. They get a process of their own, with xtc's standard streams.

#include "languages/sml/installation.h"
#include "languages/sml/session.h"

namespace xtc::languages::sml {

/// Thrown when the user's code ends its process, as OS.Process.exit does.
struct Exited {
  ExitStatus status;
};

class Runtime {
 public:
  Runtime(const Installation& installation, Session::Streams streams);

  enum class Again { no, yes };

  /// Runs these units, which are compiled, in order, and hold all that they import. An exception
  /// that one raises is an Error. With Again::no, a unit that has run with the same code and the
  /// same imports keeps its values.
  void run(const Program& program, const std::vector<size_t>& units, Again again);

  /// Makes symbols visible at the top level. Their units were part of the last run().
  void bind(const std::map<Symbol, Provider>& symbols);

  /// Runs a binfile in sight of all that this function was given before. Returns it as an import.
  std::string run_listed(const Path& binfile);

  /// Sends a request, and gives the text of its reply. A reply of failure is an Error with `what`.
  std::string request(const Strings& message, const std::string& what);

  Session& session() { return session_; }

 private:
  void declare_and_run(size_t id, const Path& binfile, const Strings& imports, const Path& label);

  DeferSignals until_stopped_;
  Session session_;
  size_t next_id_ = 0;
  std::map<Digest, size_t> has_run_;
  std::vector<size_t> ids_;  ///< By the position of a unit in the last program.
  Strings listed_;
};

/// Runs a program that is compiled. It is an Error if that does not end well.
void run_program(const Installation& installation, const Program& program);

}  // namespace xtc::languages::sml
