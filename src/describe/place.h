#pragma once

// Where in a description something was written, and how an error says the way there.

#include "base/text.h"

namespace xtc::describe {

/// Cheap to keep in every syntax node: the line and column are worked out only for an error.
struct Place {
  const SourceText* source = nullptr;
  size_t offset = 0;

  Location location() const { return source ? source->location(offset) : Location{}; }
  Error error(std::string message) const { return {location(), std::move(message)}; }
};

/// Adds a link, such as "included from PLACE", to the chain that led to an error. Each level of an
/// evaluator calls this as the error passes. Repeats are dropped and a long chain is cut short.
Error with_link(const Error& error, std::string_view link, Place place);

/// "a -> b -> a": the cycle that `name` closes, given the names that are in progress.
std::string describe_cycle(const std::vector<std::string>& in_progress, std::string_view name);

/// Counts one level of recursion while it lives, and refuses to go past a limit.
class Nesting {
 public:
  /// `things` is the plural of what nests.
  Nesting(int& depth, int limit, std::string_view things, Place place) : depth_(depth) {
    if (depth >= limit) throw place.error(format("{} nest more than {} deep", things, limit));
    ++depth_;
  }
  Nesting(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  int& depth_;
};

}  // namespace xtc::describe
