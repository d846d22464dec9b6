#include "base/suggest.h"

#include <numeric>

#include "base/format.h"

namespace xtc {
namespace {

constexpr size_t most_suggestions = 3;
constexpr size_t longest_name = 200;

/// Insertions, deletions, replacements and swaps of neighbours that turn one text into the other.
size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<size_t> two_above(b.size() + 1), above(b.size() + 1), row(b.size() + 1);
  std::iota(above.begin(), above.end(), 0);
  for (size_t i = 1; i <= a.size(); ++i) {
    row[0] = i;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replace = above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, replace});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
    two_above.swap(above);
    above.swap(row);
  }
  return above[b.size()];
}

}  // namespace

Strings nearest_names(std::string_view name, const Strings& candidates) {
  if (name.size() > longest_name) return {};
  const std::string wanted = to_lower(name);
  const size_t tolerance = 1 + wanted.size() / 4;
  std::vector<std::pair<size_t, std::string>> ranked;
  for (const std::string& candidate : candidates) {
    const std::string lower = to_lower(candidate);
    if (wanted.size() >= 3 && lower.starts_with(wanted)) {
      ranked.emplace_back(lower.size() - wanted.size(), candidate);
    } else if (lower.size() <= wanted.size() + tolerance) {
      const size_t distance = edit_distance(wanted, lower);
      if (distance <= tolerance) ranked.emplace_back(distance, candidate);
    }
  }
  std::sort(ranked.begin(), ranked.end());
  Strings names;
  for (const auto& [distance, candidate] : ranked) {
    if (names.size() == most_suggestions || distance > ranked.front().first + 1) break;
    if (!contains(names, candidate)) names.push_back(candidate);
  }
  return names;
}

std::string did_you_mean(std::string_view name, const Strings& candidates, std::string otherwise) {
  const Strings names = nearest_names(name, candidates);
  if (names.empty()) return otherwise;
  return format("did you mean `{}`?", join(names, "` or `"));
}

}  // namespace xtc
