#pragma once

// A fuzz target is a function of any bytes. It may refuse them with an Error; every other way out,
// such as another exception, a crash or a failed expect(), is a finding. A target never runs a
// command, and writes only in the scratch folder.

#include <map>

#include "base/error.h"
#include "base/strings.h"

namespace xtc::fuzz {

using Function = void(std::string_view input);

/// The targets in this program, by name.
std::map<std::string, Function*>& targets();

/// Each target's file defines one of these.
struct Target {
  Target(const char* name, Function* function) { targets()[name] = function; }
};

/// Runs a target in a scratch folder, which lasts as long as the program.
void run(Function* target, std::string_view input);

/// Calls `step`, and lets it refuse its input, so that the next step is tried too.
template <typename Step>
void attempt(const Step& step) {
  try {
    step();
  } catch (const Error& error) {
    render(error.diagnostic(), Severity::error);
  }
}

/// Aborts unless `claim` holds.
void expect(bool holds, std::string_view claim);

/// One input stands for several files, with a line `%%` between them. There are always `count`.
Strings split_files(std::string_view input, size_t count);

/// Writes a file in the scratch folder, far more quickly than write_file().
void put_file(const char* name, std::string_view bytes);

}  // namespace xtc::fuzz
