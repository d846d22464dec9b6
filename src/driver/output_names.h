#pragma once

// What gcc calls the files that it writes when it is not told.

#include "catalog/toolchain.h"
#include "driver/arguments.h"
#include "driver/input_types.h"

namespace xtc::driver {

class OutputNames {
 public:
  OutputNames(const ArgumentList& arguments, const catalog::Toolchain& toolchain);

  /// What the user gets of `source` after the phase `last`: "-" for stdout, empty for nothing.
  std::string result(const std::string& source, const FileType& type, Phase last) const;

  /// The stem of the files beside the result, such as kept temporaries. `arch` may be empty.
  Path side_stem(const std::string& source, const std::string& arch) const;

  /// Where -MD puts the rules for `source`; empty if there are to be none.
  std::string rule_file(const std::string& source) const;

  bool saves_temps() const { return save_temps_ != nullptr; }

 private:
  std::string output_;
  std::string rule_file_;
  bool writes_rules_;
  bool links_;
  const Argument* save_temps_;
  std::string_view program_suffix_;
};

/// The file of `-Wp,-MD,FILE`, as the index of its value in that argument.
std::optional<size_t> find_preprocessor_rule_file(const Argument& argument);

/// The file that the linker's --dependency-file names; empty if there is none.
std::string linker_rule_file(const ArgumentList& arguments);

}  // namespace xtc::driver
