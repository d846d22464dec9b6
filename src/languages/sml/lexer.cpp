#include "languages/sml/lexer.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace xtc::languages::sml {
namespace {

enum CharacterClass : uint8_t { space = 1, letter = 2, digit = 4, in_name = 8, symbolic = 16 };

constexpr std::array<uint8_t, 256> classes = [] {
  std::array<uint8_t, 256> table{};
  const auto mark = [&](std::string_view characters, int bits) {
    for (const char c : characters) table[static_cast<uint8_t>(c)] = static_cast<uint8_t>(bits);
  };
  mark(" \t\n\r\f", space);
  mark("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", letter | in_name);
  mark("0123456789", digit | in_name);
  mark("_'", in_name);
  mark("!%&$#+-/:<=>?@\\~`^|*", symbolic);
  return table;
}();

bool is(char c, CharacterClass wanted) { return (classes[static_cast<uint8_t>(c)] & wanted) != 0; }

const char* skip(const char* at, CharacterClass wanted) {
  while (is(*at, wanted)) ++at;
  return at;
}

struct Keyword {
  std::string_view text;
  Kind kind = Kind::name;
};

constexpr Keyword keywords[] = {
    {"abstype", Kind::abstype}, {"and", Kind::and_},        {"datatype", Kind::core},
    {"end", Kind::end},         {"eqtype", Kind::core},     {"exception", Kind::core},
    {"fun", Kind::core},        {"functor", Kind::functor}, {"funsig", Kind::funsig},
    {"in", Kind::in},           {"include", Kind::include}, {"infix", Kind::core},
    {"infixr", Kind::core},     {"let", Kind::let},         {"local", Kind::local},
    {"nonfix", Kind::core},     {"open", Kind::open},       {"sharing", Kind::sharing},
    {"sig", Kind::sig},         {"struct", Kind::struct_},  {"signature", Kind::signature},
    {"type", Kind::type},       {"val", Kind::core},        {"structure", Kind::structure},
    {"where", Kind::where},     {"with", Kind::with},
};

constexpr size_t slot_of(std::string_view word) {
  return (static_cast<size_t>(word.front()) * 5 + static_cast<size_t>(word.back()) +
          word.size() * 31) %
         256;
}

/// An open-addressed table, so empty that most names are dismissed by their first probe.
constexpr std::array<Keyword, 256> keyword_table = [] {
  std::array<Keyword, 256> table{};
  table.fill({"", Kind::name});
  for (const Keyword& keyword : keywords) {
    size_t slot = slot_of(keyword.text);
    while (!table[slot].text.empty()) slot = (slot + 1) % table.size();
    table[slot] = keyword;
  }
  return table;
}();

Kind kind_of_word(std::string_view word) {
  size_t slot = slot_of(word);
  while (!keyword_table[slot].text.empty() && keyword_table[slot].text != word) {
    slot = (slot + 1) % keyword_table.size();
  }
  return keyword_table[slot].kind;
}

Kind kind_of_symbols(std::string_view text) {
  if (text == "=") return Kind::equals;
  if (text == ":") return Kind::colon;
  if (text == ":>") return Kind::seal;
  return text == "|" || text == "=>" || text == "->" || text == "#" ? Kind::other : Kind::name;
}

/// Digits, and what may follow them in `0wx1F` or `1.5`. A sign is a token of its own, which does
/// no harm here.
const char* skip_number(const char* at) {
  at = skip(at, digit);
  if (*at == '.' && is(at[1], digit)) return skip(at + 1, digit);
  if (at[-1] != '0') return at;
  const char* radix = *at == 'w' ? at + 1 : at;
  return *radix == 'x' ? radix + 1 + std::strspn(radix + 1, "0123456789abcdefABCDEF") : at;
}

}  // namespace

Location locate(const std::string& name, std::string_view text, size_t offset) {
  const std::string_view before = text.substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char c) { return (static_cast<uint8_t>(c) & 0xC0) != 0x80; };
  return {name, static_cast<int>(std::count(before.begin(), before.end(), '\n')) + 1,
          static_cast<int>(std::count_if(line.begin(), line.end(), starts_character)) + 1};
}

Error Lexer::error(size_t offset, std::string message) const {
  return {locate(*name_, *text_, offset), std::move(message)};
}

Token Lexer::next() {
  for (at_ = skip(at_, space); at_[0] == '(' && at_[1] == '*'; at_ = skip(at_, space)) {
    skip_comment();
  }
  const char* start = at_;
  const Kind kind = scan();
  return {kind, static_cast<uint32_t>(offset_of(start)), {start, at_}};
}

void Lexer::skip_comment() {
  const char* start = at_;
  at_ += 2;
  for (size_t depth = 1; depth > 0;) {
    const char* star = std::strchr(at_, '*');
    if (star == nullptr) {
      const bool one_line = start[2] == ')';
      throw error(offset_of(start), "this comment never ends")
          .with_help(one_line ? "Successor ML's line comment `(*)` is not in SML/NJ 110.79" : "");
    }
    if (star > at_ && star[-1] == '(') {
      ++depth;
    } else if (star[1] == ')') {
      --depth;
      ++star;
    }
    at_ = star + 1;
  }
}

void Lexer::skip_string() {
  const char* start = at_;
  for (++at_; *at_ != '"'; ++at_) {
    if (*at_ == '\\' && is(at_[1], space)) {
      at_ = skip(at_ + 1, space);
      if (*at_ != '\\') throw error(offset_of(at_), "expected `\\` to end the gap in this string");
    } else if (*at_ == '\\' && at_[1] != '\0') {
      // In `\^\`, the second backslash starts no escape.
      at_ += at_[1] == '^' && at_[2] == '\\' ? 2 : 1;
    } else if (*at_ == '\n' || *at_ == '\0') {
      throw error(offset_of(start), "this string does not end on its line");
    }
  }
  ++at_;
}

Kind Lexer::scan() {
  const char* start = at_;
  if (is(*at_, letter)) {
    at_ = skip(at_, in_name);
    return kind_of_word({start, at_});
  }
  if (is(*at_, symbolic)) {
    at_ = skip(at_, symbolic);
    return kind_of_symbols({start, at_});
  }
  if (is(*at_, digit)) {
    at_ = skip_number(at_);
    return Kind::other;
  }
  switch (*at_) {
    case '\0':
      if (offset_of(at_) == text_->size()) return Kind::end_of_text;
      break;
    case '"':
      skip_string();
      return Kind::other;
    case '\'':
      at_ = skip(at_, in_name);
      return Kind::other;
    case '.':
      at_ += std::strncmp(at_, "...", 3) == 0 ? 3 : 1;
      return at_ == start + 1 ? Kind::dot : Kind::other;
    case ',':
    case '_':
      ++at_;
      return Kind::other;
    case ';':
      ++at_;
      return Kind::semicolon;
    case '(':
      ++at_;
      return Kind::left_parenthesis;
    case ')':
      ++at_;
      return Kind::right_parenthesis;
    case '[':
    case '{':
      ++at_;
      return Kind::left_bracket;
    case ']':
    case '}':
      ++at_;
      return Kind::right_bracket;
    default:
      break;
  }
  throw error(offset_of(at_),
              format("Standard ML allows the byte {:#04x} only in comments and strings",
                     static_cast<uint8_t>(*at_)));
}

}  // namespace xtc::languages::sml
