#include <bit>

#include "base/suggest.h"
#include "objfile/lipo.h"
#include "objfile/universal.h"

namespace xtc::objfile {
namespace {

using Operation = LipoRequest::Operation;

enum class Setting { operation, output, arch, segalign, fat64 };

struct Option {
  std::string_view name;
  std::string_view values;  ///< Their names, which also give their number.
  Setting setting = Setting::operation;
  Operation operation = Operation::info;
};

constexpr Option options[] = {
    {"-create", "", Setting::operation, Operation::create},
    {"-thin", "ARCH", Setting::operation, Operation::thin},
    {"-extract", "ARCH", Setting::operation, Operation::extract},
    {"-remove", "ARCH", Setting::operation, Operation::remove},
    {"-replace", "ARCH FILE", Setting::operation, Operation::replace},
    {"-info", "", Setting::operation, Operation::info},
    {"-detailed_info", "", Setting::operation, Operation::detailed_info},
    {"-archs", "", Setting::operation, Operation::archs},
    {"-verify_arch", "ARCH", Setting::operation, Operation::verify},
    {"-output", "FILE", Setting::output},
    {"-o", "FILE", Setting::output},
    {"-arch", "ARCH FILE", Setting::arch},
    {"-segalign", "ARCH HEX", Setting::segalign},
    {"-fat64", "", Setting::fat64},
};

Error bad_usage(std::string message) {
  return usage_error(std::move(message)).with_help("run `xtc lipo --help`");
}

/// llvm-lipo also takes two dashes.
const Option& option_named(std::string_view word) {
  Strings names;
  for (const Option& option : options) {
    if (option.name == word.substr(word.starts_with("--") ? 1 : 0)) return option;
    names.emplace_back(option.name);
  }
  throw usage_error(format("unknown option {}", word))
      .with_help(did_you_mean(word, names, "run `xtc lipo --help`"));
}

unsigned parse_alignment(const std::string& word) {
  const std::string digits = to_lower(word);
  const int64_t value =
      parse_integer(digits.substr(digits.starts_with("0x") ? 2 : 0), 16).value_or(0);
  if (value <= 0 || value > 1 << largest_alignment || !std::has_single_bit<uint64_t>(value)) {
    throw usage_error(format("-segalign takes a hexadecimal power of two up to {:x}, not `{}`",
                             1 << largest_alignment, word));
  }
  return std::countr_zero<uint64_t>(value);
}

void apply(const Option& option, const Strings& values, LipoRequest& request) {
  switch (option.setting) {
    case Setting::operation:
      request.operation = option.operation;
      if (option.operation == Operation::replace) {
        request.replacements.push_back({values[1], values[0]});
      } else {
        append(request.archs, values);
      }
      break;
    case Setting::output:
      if (!request.output.empty()) throw bad_usage("more than one -output");
      request.output = values[0];
      break;
    case Setting::arch:
      request.inputs.push_back({values[1], values[0]});
      break;
    case Setting::segalign:
      request.alignments.push_back({values[0], parse_alignment(values[1])});
      break;
    case Setting::fat64:
      request.fat64 = true;
      break;
  }
}

void check(const LipoRequest& request, std::string_view name) {
  const Operation operation = request.operation;
  const bool lists = operation == Operation::info || operation == Operation::detailed_info;
  const bool writes = !lists && operation != Operation::archs && operation != Operation::verify;
  if (request.inputs.empty()) throw bad_usage(format("{} needs an input file", name));
  if (request.inputs.size() > 1 && !lists && operation != Operation::create) {
    throw bad_usage(format("{} takes one input file, not {}", name, request.inputs.size()));
  }
  if (writes && request.output.empty()) throw bad_usage(format("{} needs -output FILE", name));
  if (!writes && !request.output.empty()) throw bad_usage(format("{} writes no -output", name));
  if (operation == Operation::thin && request.archs.size() > 1) {
    throw usage_error("-thin takes one architecture").with_help("-extract keeps several");
  }
  if ((!writes || operation == Operation::thin) && (request.fat64 || !request.alignments.empty())) {
    throw bad_usage(format("-segalign and -fat64 do not go with {}", name));
  }
}

}  // namespace

LipoRequest parse_lipo_arguments(const Strings& arguments) {
  LipoRequest request;
  const Option* operation = nullptr;
  for (auto word = arguments.begin(); word != arguments.end();) {
    if (!word->starts_with('-')) {
      request.inputs.push_back({*word++});
      continue;
    }
    const Option& option = option_named(*word++);
    auto count = std::ssize(split_words(option.values));
    if (count > arguments.end() - word) {
      throw bad_usage(format("{} needs {}", option.name, option.values));
    }
    if (option.setting == Setting::operation) {
      if (operation != nullptr && operation != &option) {
        throw bad_usage(format("{} and {} do not go together", operation->name, option.name));
      }
      operation = &option;
      if (option.operation == Operation::verify) count = arguments.end() - word;
    }
    apply(option, {word, word + count}, request);
    word += count;
  }
  if (operation == nullptr) throw bad_usage("no operation, such as -create, -thin or -info");
  check(request, operation->name);
  return request;
}

}  // namespace xtc::objfile
