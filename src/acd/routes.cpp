#include "acd/routes.h"

#include <limits>

#include "acd/limits.h"

namespace xtc::acd {
namespace {

constexpr int64_t cost_of_stem_character = 10'000;
constexpr int64_t reward_for_preferred = 100;
constexpr int64_t unreachable = std::numeric_limits<int64_t>::max() / 2;

std::string describe(const Rule& rule) {
  return format("`combine ({}) {}`", join(rule.from, " "), rule.to);
}

/// How much of `base` is left by the first of the rule's suffixes that fits.
std::optional<size_t> stem_length(std::string_view base, const Rule& rule) {
  for (const std::string& suffix : rule.from) {
    if (base.size() > suffix.size() && base.ends_with(suffix)) return base.size() - suffix.size();
  }
  return std::nullopt;
}

}  // namespace

/// Depth first, since rewards rule out the usual shortest-path methods. A branch is dropped when
/// even all the rewards that are left could not make it the best.
class Router::Search {
 public:
  explicit Search(const Router& router) : router_(router), in_use_(router.rules_.size()) {
    for (size_t i = 0; i < router.rules_.size(); ++i) {
      if (router.distances_[i] != unreachable) rewards_left_ += reward(i);
    }
  }

  Route from(size_t rule) {
    visit(rule, 0);
    return best_;
  }

 private:
  int64_t reward(size_t rule) const {
    return router_.rules_[rule].preferred ? reward_for_preferred : 0;
  }

  bool is_hopeless(size_t rule, int64_t cost) const {
    // Whether a cycle through a combine is reached shows only in a search of everything.
    if (router_.has_combine_cycle_) return false;
    const int64_t distance = router_.distances_[rule];
    return distance == unreachable || cost + distance - rewards_left_ >= best_.cost;
  }

  void visit(size_t index, int64_t cost) {
    const Rule& rule = router_.rules_[index];
    if (++steps_ > most_route_steps) {
      throw Fatal{Error(
          format("the rules allow too many routes to compare in {} steps", most_route_steps))};
    }
    if (in_use_[index] && rule.type == Rule::Type::combine) {
      throw Error(format("the output of {} leads back to its input", describe(rule)));
    }
    if (in_use_[index] || is_hopeless(index, cost)) return;
    in_use_[index] = true;
    path_.push_back(index);
    rewards_left_ -= reward(index);
    cost -= reward(index);
    for (const size_t next : router_.successors_[index]) visit(next, cost + 1);
    if (rule.to == router_.stop_ && cost < best_.cost) best_ = {path_, cost};
    rewards_left_ += reward(index);
    path_.pop_back();
    in_use_[index] = false;
  }

  const Router& router_;
  std::vector<bool> in_use_;
  std::vector<size_t> path_;
  Route best_{{}, unreachable};
  int64_t rewards_left_ = 0;
  size_t steps_ = 0;
};

Router::Router(const std::vector<Rule>& rules, std::optional<std::string> stop)
    : rules_(rules), stop_(std::move(stop)), successors_(rules.size()), routes_(rules.size()) {
  for (size_t i = 0; i < rules.size(); ++i) {
    for (size_t next = 0; next < rules.size(); ++next) {
      if (rules[next].type != Rule::Type::unposted && contains(rules[next].from, rules[i].to)) {
        successors_[i].push_back(next);
      }
    }
  }
  measure_distances();
  for (size_t i = 0; i < rules.size() && !has_combine_cycle_; ++i) {
    has_combine_cycle_ = rules[i].type == Rule::Type::combine && is_on_cycle(i);
  }
}

void Router::measure_distances() {
  distances_.assign(rules_.size(), unreachable);
  std::vector<size_t> queue;
  const auto reach = [&](size_t rule, int64_t distance) {
    if (distances_[rule] != unreachable || rules_[rule].type == Rule::Type::unposted) return;
    distances_[rule] = distance;
    queue.push_back(rule);
  };
  for (size_t i = 0; i < rules_.size(); ++i) {
    if (rules_[i].to == stop_) reach(i, 0);
  }
  for (size_t done = 0; done < queue.size();) {
    const size_t rule = queue[done++];
    for (size_t i = 0; i < rules_.size(); ++i) {
      if (contains(rules_[rule].from, rules_[i].to)) reach(i, distances_[rule] + 1);
    }
  }
}

bool Router::is_on_cycle(size_t rule) const {
  std::vector<bool> seen(rules_.size());
  for (std::vector<size_t> stack{rule}; !stack.empty() && !seen[rule];) {
    const size_t current = stack.back();
    stack.pop_back();
    for (const size_t next : successors_[current]) {
      if (!seen[next]) stack.push_back(next);
      seen[next] = true;
    }
  }
  return seen[rule];
}

const Route* Router::route_from(size_t rule) {
  if (!stop_) {
    throw Error("the description sets no stop suffix")
        .with_help("add a line such as `stop .o` to it");
  }
  std::optional<Route>& route = routes_[rule];
  if (!route) route = Search(*this).from(rule);
  return route->rules.empty() ? nullptr : &*route;
}

FileRoute Router::route_file(const std::string& name,
                             const std::optional<std::string>& treated_as) {
  const std::string base = name.substr(name.rfind('/') + 1);
  FileRoute best{};
  int64_t least = unreachable;
  for (size_t i = 0; i < rules_.size(); ++i) {
    if (rules_[i].type == Rule::Type::unposted) continue;
    if (treated_as && !contains(rules_[i].from, *treated_as)) continue;
    const std::optional<size_t> length = treated_as ? 0 : stem_length(base, rules_[i]);
    const Route* route = length ? route_from(i) : nullptr;
    if (!length || route == nullptr) continue;
    const int64_t cost = (cost_of_stem_character * static_cast<int64_t>(*length)) + route->cost;
    if (cost >= least) continue;
    least = cost;
    best = {route, treated_as ? name : base.substr(0, *length)};
  }
  if (best.route != nullptr) return best;
  const std::string goal = stop_ ? format(" to `{}`", *stop_) : "";
  throw Error(format("cannot compile {}: no rule leads from its suffix{}", name, goal));
}

}  // namespace xtc::acd
