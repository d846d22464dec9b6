#pragma once

// `@FILE` stands for the words in FILE. The rules are gcc's, which are not a shell's: a backslash
// escapes the next character even inside single quotes, a nested name is relative to the current
// directory, and a word that names no file stays as it is.

#include "base/strings.h"

namespace xtc::driver {

inline constexpr size_t deepest_response_file = 64;
inline constexpr size_t most_response_files = 2000;
inline constexpr size_t most_response_bytes = 64'000'000;
inline constexpr size_t most_response_words = 1'000'000;

Strings split_response_text(std::string_view text);

/// The text that split_response_text reads back as `words`.
std::string to_response_text(const Strings& words);

Strings expand_response_files(const Strings& words);

}  // namespace xtc::driver
