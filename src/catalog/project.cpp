#include "catalog/project.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/environment.h"
#include "base/files.h"
#include "base/text.h"

namespace xtc::catalog {
namespace {

constexpr int settings_format = 1;

Project read_project(const Path& directory) {
  Project project{directory, Toml::read(directory / "xtc.toml")};
  project.settings.check_format(settings_format);
  return project;
}

/// The offset just past the string literal that starts at `start`.
size_t end_of_string(std::string_view text, size_t start) {
  const char quote = text[start];
  const std::string closer(text.substr(start, 3) == std::string(3, quote) ? 3 : 1, quote);
  size_t at = start + closer.size();
  while (text.substr(at, closer.size()) != closer) at += quote == '"' && text[at] == '\\' ? 2 : 1;
  return at + closer.size();
}

size_t offset_of(const std::string& text, const Location& place) {
  size_t at = 0;
  for (int line = 1; line < place.line; ++line) at = text.find('\n', at) + 1;
  for (int column = 1; column < place.column; ++column) {
    for (++at; (text[at] & 0xC0) == 0x80;) ++at;
  }
  return at;
}

/// Where a new top-level key goes: after the comments that open the file, unless they stand
/// directly above something else and so belong to that.
size_t insertion_point(const std::string& text) {
  size_t at = 0;
  while (at < text.size() && text[at] == '#') at = text.find('\n', at) + 1;
  if (at == text.size()) return at;
  return at > 0 && text[at] == '\n' ? at + 1 : 0;
}

void edit_key(std::string& text, const Path& file, const std::string& key,
              const std::string& value) {
  const Toml settings = Toml::parse(decode_text(text, file), file);
  const Toml* old = settings.find(key);
  if (old == nullptr) {
    if (!value.empty()) {
      text.insert(insertion_point(text), format("{} = {}\n", key, toml_quote(value)));
    }
    return;
  }
  if (old->as_string() == value) return;
  const size_t start = offset_of(text, old->location());
  const size_t end = end_of_string(text, start);
  if (!value.empty()) {
    text.replace(start, end - start, toml_quote(value));
    return;
  }
  const size_t line = text.rfind('\n', start) + 1;
  const size_t rest = text.find_first_not_of(" \t", end);
  text.erase(line, rest + (text[rest] == '\n' ? 1 : 0) - line);
}

}  // namespace

Project Project::find(const Path& start) {
  const Path first = fs::absolute(start).lexically_normal();
  for (Path directory = first;; directory = directory.parent_path()) {
    struct stat status{};
    if (stat((directory / "xtc.toml").c_str(), &status) == 0) {
      if (directory == first || status.st_uid == geteuid()) return read_project(directory);
      warn(format("{} is not obeyed: it belongs to another user", directory / "xtc.toml"),
           "run xtc in that folder if you trust it");
      break;
    }
    if (!directory.has_relative_path()) break;
  }
  const auto named = get_variable("XTC_PROJECT");
  return named ? read_project(fs::absolute(*named)) : Project{};
}

void edit_settings(const Path& file, const std::map<std::string, std::string>& values) {
  const std::string bytes = read_file_if_exists(file).value_or("");
  const std::string before = decode_text(bytes, file, OtherBytes::keep);
  std::string text = before;
  for (const auto& [key, value] : values) edit_key(text, file, key, value);
  if (text == before && is_file(file)) return;
  // UTF-16 comes back as UTF-8; a byte-order mark and CRLF line ends stay.
  if (contains(bytes, '\r') && contains(bytes, '\n')) text = replace_all(text, "\n", "\r\n");
  if (bytes.starts_with("\xEF\xBB\xBF")) text.insert(0, "\xEF\xBB\xBF");
  struct stat status{};
  write_file(file, text, stat(file.c_str(), &status) == 0 ? status.st_mode & 0777 : 0666);
}

}  // namespace xtc::catalog
