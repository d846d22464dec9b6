#include "driver/input_types.h"

namespace xtc::driver {
namespace {

using enum Phase;

constexpr FileType types[] = {
    {"c", preprocess, "cpp-output", "c"},
    {"c++", preprocess, "c++-cpp-output", "cpp cc cp cxx c++ C CPP"},
    {"objective-c", preprocess, "objective-c-cpp-output", "m"},
    {"objective-c++", preprocess, "objective-c++-cpp-output", "mm M"},
    {"assembler-with-cpp", preprocess, "assembler", "S sx"},
    {"c-header", preprocess, "c-header-cpp-output", "h"},
    {"c++-header", preprocess, "c++-header-cpp-output", "hh H hp hxx hpp HPP h++ tcc"},
    {"objective-c-header", preprocess, "c-header-cpp-output"},
    {"objective-c++-header", preprocess, "c++-header-cpp-output"},
    {"cpp-output", compile, "assembler", "i"},
    {"c++-cpp-output", compile, "assembler", "ii"},
    {"objective-c-cpp-output", compile, "assembler", "mi"},
    {"objective-c++-cpp-output", compile, "assembler", "mii"},
    {"c-header-cpp-output", precompile, "precompiled-header", "i"},
    {"c++-header-cpp-output", precompile, "precompiled-header", "ii"},
    {"assembler", assemble, "object", "s"},
    {"object", link, "image", "o a so obj lib dylib tbd"},
    {"image", link, "image", "out"},
    {"precompiled-header", link, "", "gch"},
    {"dependencies", link, ""},
    {"none", link, ""},
    // Other languages of GCC and LLVM. This one comes last.
    {"source", compile, "assembler",
     "f for ftn F FOR f90 f95 f03 f08 F90 F95 F03 F08 ads adb d go ll bc"},
};

bool lists(std::string_view words, std::string_view word) {
  while (!words.empty()) {
    const size_t end = std::min(words.find(' '), words.size());
    if (words.substr(0, end) == word) return true;
    words.remove_prefix(std::min(end + 1, words.size()));
  }
  return false;
}

const FileType* find_by_suffix(std::string_view file) {
  const size_t dot = file.rfind('.');
  if (dot == std::string_view::npos) return nullptr;
  for (const FileType& type : types) {
    if (lists(type.suffixes, file.substr(dot + 1))) return &type;
  }
  return nullptr;
}

}  // namespace

const FileType& type_named(std::string_view name) {
  for (const FileType& type : types) {
    if (type.name == name) return type;
  }
  return types[std::size(types) - 1];
}

const FileType& type_of_language(std::string_view language) {
  const FileType& type = type_named(language);
  return type.phase == link ? type_named("source") : type;
}

const FileType& type_of_file(std::string_view file, Mode mode) {
  if (mode == Mode::cxx) {
    if (file.ends_with(".c")) return type_named("c++");
    if (file.ends_with(".h")) return type_named("c++-header");
    if (file.ends_with(".i")) return type_named("c++-cpp-output");
  }
  const FileType* type = find_by_suffix(file);
  return type != nullptr && type->phase != link ? *type : type_named("object");
}

bool has_known_suffix(std::string_view file) {
  return find_by_suffix(file) != nullptr || file.find(".so.") != std::string_view::npos;
}

}  // namespace xtc::driver
