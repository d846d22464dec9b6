#pragma once

// The tokens of Standard ML, told apart only as far as finding modules needs.

#include <cstdint>
#include <string>
#include <string_view>

#include "base/error.h"

namespace xtc::languages::sml {

enum class Kind : uint8_t {
  end_of_text,
  name,   ///< Alphanumeric or symbolic.
  other,  ///< A literal, a type variable, or a word or mark that bears on no module.
  // Marks.
  dot,
  semicolon,
  colon,
  seal,  ///< `:>`
  equals,
  left_parenthesis,
  right_parenthesis,
  left_bracket,  ///< `[` or `{`
  right_bracket,
  // Words within declarations.
  and_,
  end,
  in,
  let,
  sig,
  struct_,
  where,
  with,
  // Words that start a declaration or specification. They come last: see starts_declaration().
  abstype,
  core,  ///< `val`, `fun`, `datatype` and the others that cannot bind a module.
  functor,
  funsig,
  include,
  local,
  open,
  sharing,
  signature,
  structure,
  type,
};

inline bool starts_declaration(Kind kind) { return kind >= Kind::abstype; }

struct Token {
  Kind kind = Kind::end_of_text;
  uint32_t offset = 0;
  std::string_view text;
};

/// Cheap to copy, which is how the parser looks ahead.
class Lexer {
 public:
  /// Both must outlive the lexer. `text` has no NUL but the one that ends every std::string.
  Lexer(const std::string& name, const std::string& text)
      : name_(&name), text_(&text), at_(text.c_str()) {}

  Token next();
  Error error(size_t offset, std::string message) const;

 private:
  void skip_comment();
  void skip_string();
  Kind scan();
  size_t offset_of(const char* place) const { return static_cast<size_t>(place - text_->data()); }

  const std::string* name_;
  const std::string* text_;
  const char* at_;
};

/// The place of a byte in a source's text.
Location locate(const std::string& name, std::string_view text, size_t offset);

}  // namespace xtc::languages::sml
