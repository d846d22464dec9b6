#pragma once

// CGL, the language inside AMC's project files. Every value is a string, and a program is a
// sequence of items whose results are joined: `"n=" add(1, 2)` is `n=3`.

#include "describe/amc/lexer.h"

namespace xtc::describe::amc {

inline constexpr int deepest_brackets = 200;

struct Item;
using Sequence = std::vector<Item>;

struct Item {
  enum class Form {
    literal,     ///< `text` itself.
    name,        ///< A variable, or a call without arguments.
    call,        ///< Of `text`. `@("X")` is a call of `@`.
    assignment,  ///< Of the one argument to the variable `text`.
  };

  Form form = Form::literal;
  Place place;
  std::string text;
  std::vector<Sequence> arguments;
};

/// Reads items up to, and not including, the `,` `;` `)` or `}` that ends them.
Sequence parse_sequence(Scanner& in);

/// A sequence between two brackets.
Sequence parse_enclosed(Scanner& in, std::string_view open, std::string_view close);

}  // namespace xtc::describe::amc
