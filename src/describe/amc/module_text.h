#pragma once

// A module's source. Only its header, `module type T uses (a, b in lib public);`, has a fixed
// syntax. The CGL of its type reads the rest, as keywords or as plain text.

#include "describe/amc/lexer.h"

namespace xtc::describe::amc {

struct Use {
  std::string module;
  std::string location;  ///< Empty if there is no `in`.
  bool is_public = false;
  Place place;
};

struct Header {
  std::string type;
  Place type_place;
  std::vector<Use> uses;
  Place body;
};

/// An identifier or, for a file with another sort of name, a string.
std::string parse_module_name(Scanner& in);
/// `(a, b in lib public)`.
std::vector<Use> parse_uses(Scanner& in);
Header parse_header(const SourceText& source);

/// Reads what follows the header. It looks at no text before it is asked to, because a body need
/// not follow AMC's lexical rules.
class BodyReader {
 public:
  explicit BodyReader(Place body) : start_(body) {}

  /// Where the unread text begins.
  Place place() const { return scanner_ ? scanner_->place() : start_; }
  Scanner& tokens();

  /// An identifier, the value of a literal, or one other character.
  std::string token();
  /// `(a, "b", 3)`; none if no bracket is next.
  Strings parameters();
  /// The text between the next `{` and the `}` that matches it.
  std::string_view block();
  std::string_view rest();

 private:
  Place start_;
  std::optional<Scanner> scanner_;
};

}  // namespace xtc::describe::amc
