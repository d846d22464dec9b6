#pragma once

// A route is a sequence of rules, none of them twice, that ends in the stop suffix. Each step costs
// a little, and a preferred rule pays back much more, so the cheapest route may make a detour or
// even pass through the stop suffix. Of equals, the one whose rules were posted first wins.

#include <optional>

#include "base/strings.h"

namespace xtc::acd {

/// A `transform` or `combine`, as far as routes go.
struct Rule {
  enum class Type { unposted, transform, combine };

  Strings from;
  std::string to;
  Type type = Type::unposted;  ///< A `prefer` may come before its `transform`, or without one.
  bool preferred = false;
};

struct Route {
  std::vector<size_t> rules;
  int64_t cost = 0;
};

struct FileRoute {
  const Route* route;
  std::string stem;  ///< The value of `$<`.
};

class Router {
 public:
  Router(const std::vector<Rule>& rules, std::optional<std::string> stop);

  /// The way for an input file. A longer suffix outweighs any other cost.
  FileRoute route_file(const std::string& name, const std::optional<std::string>& treated_as);

  /// The cheapest route that starts with this rule, or null.
  const Route* route_from(size_t rule);

 private:
  class Search;

  void measure_distances();
  bool is_on_cycle(size_t rule) const;

  const std::vector<Rule>& rules_;
  std::optional<std::string> stop_;
  std::vector<std::vector<size_t>> successors_;
  std::vector<int64_t> distances_;  ///< The fewest further steps to the stop suffix.
  bool has_combine_cycle_ = false;
  std::vector<std::optional<Route>> routes_;  ///< Those found so far, by their first rule.
};

}  // namespace xtc::acd
