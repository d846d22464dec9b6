#include "describe/cm/description.h"

namespace xtc::describe::cm {
namespace {

constexpr std::string_view name_spaces[] = {"symbol", "structure", "signature", "functor",
                                            "funsig"};

}  // namespace

std::optional<NameSpace> name_space_called(std::string_view word) {
  const auto* found = std::find(std::begin(name_spaces), std::end(name_spaces), word);
  if (found == std::end(name_spaces)) return std::nullopt;
  return static_cast<NameSpace>(found - name_spaces);
}

std::string to_string(const Symbol& symbol) {
  return format("{} {}", name_spaces[static_cast<size_t>(symbol.space)], symbol.name);
}

std::string_view folder_of(std::string_view path) { return path.substr(0, path.rfind('/') + 1); }

std::string cache_file(std::string_view path, std::string_view binfile_directory,
                       std::string_view suffix) {
  const std::string_view folder = folder_of(path);
  std::string file;
  file.reserve(path.size() + binfile_directory.size() + suffix.size() + 1);
  file.append(folder).append(binfile_directory).append("/");
  file.append(path.substr(folder.size())).append(suffix);
  return file;
}

}  // namespace xtc::describe::cm
