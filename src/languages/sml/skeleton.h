#pragma once

// What dependency analysis keeps of a source.
//
// Whether `B.x` after `open A` means the B of another file depends on whether A has a B, and A may
// be in another file too. So a source cannot be reduced to a set of names. It is reduced to its
// skeleton: its module declarations and its references to modules, in their scopes.
//
// A skeleton is a program for a machine with two stacks, one of scopes and one of shapes (a shape
// is the modules that a module holds). Unlike a tree, that is stored as it is, needs no recursion,
// and can be put aside halfway while another file's skeleton runs. See scope.h.

#include <vector>

#include "languages/sml/symbol.h"

namespace xtc::languages::sml {

enum class Operation : uint8_t {
  use,     ///< Looks a symbol up.
  find,    ///< Looks a symbol up and pushes its shape.
  select,  ///< Replaces the top shape by that of its member.
  bind,    ///< Pops a shape and binds a symbol to it in the innermost scope.
  open,    ///< Pops a shape and binds its members there.
  drop,    ///< Pops a shape.
  enter,   ///< Starts a scope.
  leave,   ///< Ends a scope.
  close,   ///< Ends a scope and pushes what it bound as a shape.
  merge,   ///< Pops two shapes and pushes one with the members of both; the upper one's win.
};

struct Instruction {
  Operation operation = Operation::use;
  uint32_t symbol = 0;  ///< An index into Skeleton::symbols, for the first four operations.
  uint32_t offset = 0;  ///< Where that symbol stands in the text.

  bool operator==(const Instruction&) const = default;
};

struct Skeleton {
  std::vector<Symbol> symbols;
  std::vector<Instruction> code;
  /// The `bind` and `open` instructions of the top level, each with its place.
  std::vector<Instruction> top_level;

  bool operator==(const Skeleton&) const = default;
};

/// How deep modules, `let` and `local` may nest.
inline constexpr int deepest_nesting = 1000;

/// `text` is as decode_text() gives it, and `name` is for errors. Only mistakes that hide the
/// modules are errors here; the others are left to the compiler.
Skeleton parse_skeleton(const std::string& name, const std::string& text);

}  // namespace xtc::languages::sml
