#include "base/text.h"

#include <fcntl.h>

#include <algorithm>

#include "base/files.h"

namespace xtc {
namespace {

using namespace std::string_view_literals;

bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int continuations = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80 >> continuations) | (code >> (6 * continuations)));
  for (int i = continuations - 1; i >= 0; --i) {
    text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
  }
}

/// The length of the UTF-8 sequence that starts `text`, or 0 if there is none.
size_t sequence_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return 1;
  const size_t length = lead < 0xC2 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : lead < 0xF5 ? 4 : 0;
  if (length == 0 || length > text.size()) return 0;
  return std::all_of(text.begin() + 1, text.begin() + length, is_continuation) ? length : 0;
}

std::string from_latin1_where_needed(std::string bytes) {
  unsigned char all_bits = 0;
  for (const char byte : bytes) all_bits |= byte;
  if (all_bits < 0x80) return bytes;
  std::string text;
  for (std::string_view rest = bytes; !rest.empty();) {
    const size_t length = sequence_length(rest);
    if (length == 0) append_utf8(text, static_cast<unsigned char>(rest[0]));
    text += rest.substr(0, length);
    rest.remove_prefix(std::max<size_t>(length, 1));
  }
  return text;
}

std::string from_utf16(std::string_view bytes, bool big_endian, const std::string& name) {
  const auto unit = [&](size_t at) -> char32_t {
    const auto first = static_cast<unsigned char>(bytes[at]);
    const auto second = static_cast<unsigned char>(bytes[at + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  const auto damaged = [&] {
    const auto line = static_cast<int>(std::count(text.begin(), text.end(), '\n'));
    return Error({name, line + 1}, "the file is UTF-16, but a character in it is cut short")
        .with_help("save it as UTF-8");
  };
  for (size_t at = 0; at < bytes.size(); at += 2) {
    if (at + 2 > bytes.size()) throw damaged();
    char32_t code = unit(at);
    if ((code & 0xF800) == 0xD800) {
      at += 2;
      if (code >= 0xDC00 || at + 2 > bytes.size() || (unit(at) & 0xFC00) != 0xDC00) throw damaged();
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit(at) & 0x3FF);
    }
    append_utf8(text, code);
  }
  return text;
}

std::string to_utf8(std::string bytes, const std::string& name, OtherBytes other) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    throw Error({name}, "the file is UTF-32, which xtc does not read")
        .with_help("save it as UTF-8");
  }
  if (bytes.starts_with("\xFF\xFE")) return from_utf16(bytes, false, name);
  if (bytes.starts_with("\xFE\xFF")) return from_utf16(bytes, true, name);
  // Without a mark, UTF-16 shows in the zero half of its first two characters.
  if (bytes.size() >= 4 && bytes.size() % 2 == 0 && (bytes[0] == 0) != (bytes[1] == 0) &&
      (bytes[0] == 0) == (bytes[2] == 0) && (bytes[1] == 0) == (bytes[3] == 0)) {
    return from_utf16(bytes, bytes[0] == 0, name);
  }
  return other == OtherBytes::keep ? bytes : from_latin1_where_needed(std::move(bytes));
}

void unify_line_ends(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
}

std::string read_limited(const Path& path) {
  return read_all(open_file(path, O_RDONLY).get(), path, largest_text_file);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name, OtherBytes other) {
  std::string text = to_utf8(std::move(bytes), name, other);
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  unify_line_ends(text);
  if (const size_t nul = text.find('\0'); nul != std::string::npos) {
    const auto line = static_cast<int>(std::count(text.data(), text.data() + nul, '\n'));
    throw Error({name, line + 1}, "the file holds a NUL byte, so it is not text");
  }
  if (!text.empty() && text.back() != '\n') text += '\n';
  return text;
}

std::string read_text(const Path& path, OtherBytes other) {
  return decode_text(read_limited(path), path, other);
}

SourceText::SourceText(std::string name, std::string bytes)
    : name_(std::move(name)), text_(decode_text(std::move(bytes), name_)) {}

SourceText SourceText::read(const Path& path) { return {path, read_limited(path)}; }

Location SourceText::location(size_t offset) const {
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (size_t at = 0; (at = text_.find('\n', at)) < text_.size() - 1 && !text_.empty();) {
      line_starts_.push_back(++at);
    }
  }
  offset = std::min(offset, text_.size());
  const auto next = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  const auto column = std::count_if(text_.data() + next[-1], text_.data() + offset,
                                    [](char byte) { return !is_continuation(byte); });
  return {name_, static_cast<int>(next - line_starts_.begin()), static_cast<int>(column) + 1};
}

}  // namespace xtc
