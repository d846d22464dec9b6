#include "objfile/archive.h"

namespace xtc::objfile {
namespace {

constexpr std::string_view magic = "!<arch>\n";
constexpr std::string_view thin_magic = "!<thin>\n";
constexpr uint64_t header_size = 60;
constexpr size_t longest_name = 4096;

uint64_t decimal(std::string_view field) {
  const std::optional<int64_t> value = parse_integer(trim(field));
  if (!value || *value < 0) throw Error("the header of an archive member is damaged");
  return *value;
}

/// The symbol index in its GNU and BSD forms.
bool is_index(std::string_view name) {
  return name == "/" || name == "/SYM64/" || name.starts_with("__.SYMDEF");
}

}  // namespace

bool is_archive(std::string_view bytes) {
  return bytes.starts_with(magic) || is_thin_archive(bytes);
}

bool is_thin_archive(std::string_view bytes) { return bytes.starts_with(thin_magic); }

ArchiveReader::ArchiveReader(std::string_view bytes)
    : archive_(bytes, ByteOrder::little, "the archive"),
      position_(magic.size()),
      thin_(is_thin_archive(bytes)) {}

std::optional<Member> ArchiveReader::next() {
  while (position_ < archive_.size()) {
    const std::string_view header = archive_.part(position_, header_size, "the archive").bytes();
    if (!header.ends_with("`\n")) throw Error("the header of an archive member is damaged");
    std::string_view name = trim(header.substr(0, 16));
    const bool held = !thin_ || is_index(name) || name == "//";
    const uint64_t size = held ? decimal(header.substr(48, 10)) : 0;
    Reader content = archive_.part(position_ + header_size, size, "the archive");
    position_ = align_up(position_ + header_size + size, 1);

    if (name == "//") {
      long_names_ = content.bytes();
      continue;
    }
    if (name.starts_with("#1/") && name.size() > 3) {
      const uint64_t length = decimal(name.substr(3));
      name = content.part(0, length, "an archive member").bytes();
      name = name.substr(0, name.find('\0'));
      content = content.part(length, size - length, "an archive member");
    }
    if (is_index(name)) continue;
    if (name.starts_with('/')) name = long_name(name.substr(1));
    if (name.ends_with('/')) name.remove_suffix(1);
    return Member{name, content.bytes()};
  }
  return std::nullopt;
}

std::string_view ArchiveReader::long_name(std::string_view field) const {
  // In a thin archive, `:OFFSET` may follow for a member of another archive.
  const uint64_t offset = decimal(field.substr(0, field.find_first_of(": ")));
  if (offset >= long_names_.size()) throw Error("the archive's table of names is cut short");
  const std::string_view rest = long_names_.substr(offset, longest_name);
  return rest.substr(0, rest.find_first_of(std::string_view("\n\0", 2)));
}

}  // namespace xtc::objfile
