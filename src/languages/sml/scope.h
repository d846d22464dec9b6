#pragma once

// The machine that runs skeletons.

#include <deque>
#include <functional>
#include <map>

#include "languages/sml/skeleton.h"

namespace xtc::languages::sml {

/// The modules within a module; for a functor, those within its result.
struct Shape {
  std::map<Symbol, const Shape*> members;

  /// An unknown member is an empty module: the compiler will complain of it.
  const Shape* member(const Symbol& symbol) const;
  static const Shape* empty();
};

/// Owns the shapes of one analysis. They share their members freely, and none owns another.
using Shapes = std::deque<Shape>;

/// How many bindings the `open`s and `include`s of one source may copy in all.
inline constexpr size_t most_opened_bindings = 2'000'000;

class Evaluation {
 public:
  /// The shape of a symbol that the source uses and does not bind; null if it is not known yet.
  using Import = std::function<const Shape*(const Symbol& symbol, uint32_t offset)>;

  /// `name` is the source's, for errors.
  Evaluation(std::string name, const Skeleton& skeleton, Shapes& shapes);

  /// Returns what the source binds at its top level. If `import` gives null, so does this, and the
  /// next call goes on by asking for the same symbol.
  const Shape* resume(const Import& import);

 private:
  const Shape* look_up(const Instruction& instruction, const Import& import) const;
  const Shape* pop();
  const Shape* close_scope();
  void copy_members(const Shape& from, Shape& to);

  std::string name_;
  const Skeleton& skeleton_;
  Shapes& shapes_;
  size_t next_ = 0;
  size_t copied_ = 0;
  std::vector<Shape> scopes_{1};
  std::vector<const Shape*> stack_;
};

}  // namespace xtc::languages::sml
