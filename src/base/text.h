#pragma once

// The one reader for files that users write. Whatever an editor saved, parsers get UTF-8 with
// "\n" line ends, no byte-order mark, no NUL, and a newline after the last line.

#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/path.h"

namespace xtc {

inline constexpr size_t largest_text_file = 64'000'000;

/// What to do with bytes that are not UTF-8.
enum class OtherBytes {
  latin1,  ///< Read them as Latin-1.
  keep,    ///< Leave them, for text that is handed on to another program.
};

/// `name` is for errors.
std::string decode_text(std::string bytes, const std::string& name,
                        OtherBytes other = OtherBytes::latin1);
std::string read_text(const Path& path, OtherBytes other = OtherBytes::latin1);

/// Decoded text that can say where an offset lies. Lexers keep offsets and ask only on an error.
class SourceText {
 public:
  /// Decodes `bytes`.
  SourceText(std::string name, std::string bytes);
  static SourceText read(const Path& path);

  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }

  /// Columns count characters, not bytes.
  Location location(size_t offset) const;

 private:
  std::string name_;
  std::string text_;
  mutable std::vector<size_t> line_starts_;
};

}  // namespace xtc
