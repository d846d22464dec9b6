#pragma once

// acd is a compiler driver whose whole interface is a description: a small program that says what
// the options mean and which command turns one kind of file into another. docs/acd.md has the
// language.

#include "acd/evaluate.h"
#include "acd/options.h"
#include "base/text.h"

namespace xtc::acd {

/// What a run needs from the program around it.
struct Host {
  std::function<void(std::string_view)> write_trace;
  std::function<void(const Diagnostic&, Severity)> report;
  /// ARCH and the XTC_ variables. May be empty.
  Predefined predefined;
  /// The bytes of a description, and the name to give it in errors. The default finds and reads a
  /// file, or standard input for "-".
  std::function<SourceText(const std::string& name)> read_description;
};

/// Runs a description through its three phases. False if anything failed; all has been reported.
bool run(const Options& options, const Host& host);

}  // namespace xtc::acd
