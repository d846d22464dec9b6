#include "driver/output_names.h"

#include "driver/actions.h"

namespace xtc::driver {

OutputNames::OutputNames(const ArgumentList& arguments, const catalog::Toolchain& toolchain)
    : output_(arguments.value(Id::output)),
      rule_file_(arguments.value(Id::rule_file)),
      writes_rules_(arguments.has(Id::rules_too)),
      links_(last_phase(arguments) == Phase::link),
      save_temps_(arguments.last(Id::save_temps)),
      program_suffix_(toolchain.system->program_suffix) {
  for (const Argument& argument : arguments) {
    if (const auto index = find_preprocessor_rule_file(argument)) {
      rule_file_ = argument.values[*index];
      writes_rules_ = true;
    }
  }
}

std::string OutputNames::result(const std::string& source, const FileType& type, Phase last) const {
  if (type.name == "none") return "";
  if (type.name == "dependencies" && !rule_file_.empty()) return rule_file_;
  if (last == Phase::link) {
    if (output_.empty()) return format("a{}", program_suffix_.empty() ? ".out" : program_suffix_);
    const bool as_it_is = Path(output_).has_extension() || is_within(output_, "/dev");
    return as_it_is ? output_ : format("{}{}", output_, program_suffix_);
  }
  if (!output_.empty()) return output_;
  if (last == Phase::preprocess) return "-";
  if (last == Phase::precompile) return source + ".gch";
  return format("{}.{}", Path(source).stem(), type.suffix());
}

Path OutputNames::side_stem(const std::string& source, const std::string& arch) const {
  const Path output = is_within(output_, "/dev") ? "" : output_;
  std::string stem = source == "-" ? "stdin" : Path(source).stem();
  if (!output.empty()) {
    const bool joined = links_ && output.stem() != stem;
    stem = joined ? format("{}-{}", output.filename(), stem) : output.stem().native();
  }
  if (!arch.empty()) stem += '-' + arch;
  const bool here = save_temps_ != nullptr && save_temps_->values == Strings{"cwd"};
  return here ? Path(stem) : output.parent_path() / stem;
}

std::string OutputNames::rule_file(const std::string& source) const {
  if (!writes_rules_) return "";
  if (!rule_file_.empty()) return rule_file_;
  return (output_.empty() ? Path(source).filename() : Path(output_)).replace_extension(".d");
}

std::optional<size_t> find_preprocessor_rule_file(const Argument& argument) {
  if (argument.id() != Id::preprocessor_words) return std::nullopt;
  for (size_t index = 1; index < argument.values.size(); ++index) {
    if (argument.values[index - 1] == "-MD" || argument.values[index - 1] == "-MMD") return index;
  }
  return std::nullopt;
}

std::string linker_rule_file(const ArgumentList& arguments) {
  const Strings words = arguments.values(Id::linker_words);
  std::string file;
  for (size_t index = 0; index < words.size(); ++index) {
    const std::string& word = words[index];
    if (word.starts_with("--dependency-file=")) file = word.substr(word.find('=') + 1);
    if (word == "--dependency-file" && index + 1 < words.size()) file = words[index + 1];
  }
  return file;
}

}  // namespace xtc::driver
