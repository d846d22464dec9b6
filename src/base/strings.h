#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace xtc {

using Strings = std::vector<std::string>;

/// Every piece between separators, empty ones too. An empty text has no pieces.
Strings split(std::string_view text, char separator);
/// The runs of characters between white space.
Strings split_words(std::string_view text);
/// The lines, without their newlines.
std::vector<std::string_view> split_lines(std::string_view text);

std::string join(const Strings& parts, std::string_view separator);
std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// The whole text as a number, or nothing.
std::optional<int64_t> parse_integer(std::string_view text, int base = 10);

/// "57.3 MB".
std::string describe_size(uint64_t bytes);
/// "1 file", "2 files".
std::string count_of(size_t count, std::string_view noun);

/// The word as a POSIX shell must see it to keep it one literal word.
std::string shell_quote(std::string_view word);
std::string shell_join(const Strings& words);
/// Splits at white space, obeying a shell's quotes and backslashes and expanding nothing.
Strings shell_split(std::string_view text);

template <typename Range, typename Value>
bool contains(const Range& range, const Value& value) {
  return std::find(std::begin(range), std::end(range), value) != std::end(range);
}

template <typename T>
void append(std::vector<T>& to, const std::vector<T>& more) {
  to.insert(to.end(), more.begin(), more.end());
}

}  // namespace xtc
