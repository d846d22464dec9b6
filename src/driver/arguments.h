#pragma once

// Stage 1, parse: words become arguments, each an option with its values.

#include "base/strings.h"
#include "driver/options.h"

namespace xtc::driver {

struct Argument {
  const Option* option = nullptr;
  Strings values;
  Strings words;  ///< As the user spelled it.

  Id id() const { return option->id; }
  const std::string& value() const { return values.front(); }
};

struct ArgumentList : std::vector<Argument> {
  /// The one that counts when an option is repeated; null if there is none.
  const Argument* last(Id id) const;
  bool has(Id id) const { return last(id) != nullptr; }
  /// The value of the last one; empty if there is none.
  std::string value(Id id) const;
  /// The values of all of them.
  Strings values(Id id) const;

  Strings words() const;

  /// Parses `words` onto the end.
  void add(const Strings& words);
  /// Adds a file, even one whose name looks like an option.
  void add_input(const std::string& name);
};

/// Response files must have been expanded. An -Xarch_ that would change the pipeline is an error.
ArgumentList parse_arguments(const Strings& words);

/// What -ccc-print-options shows.
std::string to_string(const ArgumentList& arguments);

}  // namespace xtc::driver
