#include "describe/amc/lexer.h"

#include <charconv>

namespace xtc::describe::amc {
namespace {

constexpr std::string_view escape_letters = "abfnrtv\\'\"?";
constexpr std::string_view escaped_characters = "\a\b\f\n\r\t\v\\'\"?";

bool is_quote(char c) { return c == '"' || c == '\''; }

/// Adds to `text` what the escape after a backslash stands for, and returns its length.
size_t add_escape(std::string_view escape, Place place, std::string& text) {
  if (escape.starts_with('\n')) return 1;
  if (const size_t index = escape_letters.find(escape[0]); index != escape_letters.npos) {
    text += escaped_characters[index];
    return 1;
  }
  const bool is_hex = escape.starts_with('x');
  const std::string_view digits = is_hex ? escape.substr(1, 2) : escape.substr(0, 3);
  unsigned char byte = 0;
  const auto [end, failure] = std::from_chars(digits.begin(), digits.end(), byte, is_hex ? 16 : 8);
  if (failure != std::errc()) {
    throw place.error("unknown escape in a string").with_help("write `\\\\` for a backslash");
  }
  if (byte == 0) throw place.error("a string cannot hold NUL");
  text += static_cast<char>(byte);
  return end - escape.begin();
}

void add_string(Scanner& in, std::string& text) {
  const Place start = in.place();
  const std::string_view rest = in.rest();
  for (size_t at = 1; at + 1 < rest.size(); ++at) {
    if (rest[at] == rest[0]) {
      in.take(at + 1);
      return;
    }
    if (rest[at] == '\\') {
      at += add_escape(rest.substr(at + 1), {start.source, start.offset + at}, text);
    } else {
      text += rest[at];
    }
  }
  throw start.error("the string is never closed");
}

std::string integer(Scanner& in, bool is_unsigned) {
  const Place place = in.place();
  const bool negative = !is_unsigned && in.accept("-");
  if (!is_digit(in.peek())) throw in.expected("a number");
  const std::string_view rest = in.rest();
  const auto* end = std::find_if_not(rest.begin(), rest.end(),
                                     [](char c) { return is_digit(c) || starts_identifier(c); });
  const std::string_view token = in.take(end - rest.begin());
  const bool is_hex = token.starts_with("0x") || token.starts_with("0X");
  const int base = is_hex ? 16 : token[0] == '0' ? 8 : 10;
  uint64_t value = 0;
  const auto [stop, failure] = std::from_chars(token.begin() + (is_hex ? 2 : 0), end, value, base);
  if (failure == std::errc::invalid_argument || stop != end) {
    throw place.error(format("`{}` is not a number", token));
  }
  const uint64_t largest = is_unsigned ? UINT64_MAX : uint64_t{INT64_MAX} + (negative ? 1 : 0);
  if (failure != std::errc() || value > largest) {
    throw place.error(format("`{}` does not fit in 64 bits", token));
  }
  return (negative && value != 0 ? "-" : "") + std::to_string(value);
}

}  // namespace

size_t comment_length(std::string_view rest, Place place) {
  if (!rest.starts_with("/*")) return 0;
  size_t depth = 0;
  for (size_t at = 0; at < rest.size();) {
    const std::string_view pair = rest.substr(at, 2);
    at += pair == "/*" || pair == "*/" ? 2 : 1;
    if (pair == "/*") ++depth;
    if (pair == "*/" && --depth == 0) return at;
  }
  throw place.error("the comment is never closed")
      .with_help("comments nest: each `/*` inside one needs a `*/` of its own");
}

std::optional<std::string> accept_literal(Scanner& in) {
  if (in.accept("unsigned")) return integer(in, true);
  if (in.peek() == '-' || is_digit(in.peek())) return integer(in, false);
  if (!is_quote(in.peek())) return {};
  std::string text;
  while (is_quote(in.peek())) add_string(in, text);
  return text;
}

std::string expect_word(Scanner& in, std::string_view what) {
  if (std::optional<std::string> literal = accept_literal(in)) return std::move(*literal);
  return std::string(in.identifier(what));
}

std::string to_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (const size_t index = escaped_characters.find(c);
        index != text.npos && c != '\'' && c != '?') {
      literal += {'\\', escape_letters[index]};
    } else if (byte < ' ' || byte > '~') {
      literal += format("\\{:03o}", byte);
    } else {
      literal += c;
    }
  }
  return literal + '"';
}

}  // namespace xtc::describe::amc
