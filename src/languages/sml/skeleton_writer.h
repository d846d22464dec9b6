#pragma once

#include <array>
#include <unordered_map>

#include "languages/sml/lexer.h"
#include "languages/sml/skeleton.h"

namespace xtc::languages::sml {

/// Collects the parser's instructions, and leaves out the many that change nothing: a symbol used
/// again while it cannot have a new meaning, and the scope of a `let` that opens no structure.
class SkeletonWriter {
 public:
  void write(Operation operation);
  void write(Operation operation, Space space, const Token& name);
  void use_structure(const Token& name);
  /// Notes that the last instruction, a `bind` or an `open`, is at the top level.
  void mark_top_level(const Token& place);

  Skeleton finish() { return std::move(skeleton_); }

 private:
  uint32_t intern(Space space, std::string_view name);
  void enter_scopes();

  Skeleton skeleton_;
  std::array<std::unordered_map<std::string_view, uint32_t>, 4> indices_;
  /// A period is a stretch of code in which no name changes its meaning.
  uint32_t period_ = 1;
  std::vector<uint32_t> period_of_last_use_;
  /// Scopes that have begun and are still empty. They are entered once something is bound.
  size_t scopes_to_enter_ = 0;
};

}  // namespace xtc::languages::sml
