#include "describe/compact/version.h"

#include <climits>

#include "base/strings.h"

namespace xtc::describe::compact {
namespace {

using Pattern = VersionRange::Pattern;

constexpr std::string_view stages = "dabgl";
constexpr int release = stages.size();

std::optional<Pattern> parse_pattern(std::string_view text) {
  Pattern pattern;
  if (const size_t stage = text.empty() ? text.npos : stages.find(text[0]); stage != text.npos) {
    pattern.stage = static_cast<int>(stage);
    text.remove_prefix(1);
  }
  const Strings parts = split(text, '.');
  if (parts.size() != pattern.numbers.size()) return {};
  for (size_t i = 0; i < parts.size(); ++i) {
    if (parts[i] == "x") continue;
    const std::optional<int64_t> number = parse_integer(parts[i]);
    if (!number || *number < 0 || *number > INT_MAX) return {};
    pattern.numbers[i] = static_cast<int>(*number);
  }
  return pattern;
}

/// The pattern with `filler` for each open part.
Version bound(const Pattern& pattern, int filler) {
  Version version{pattern.numbers, pattern.stage == Pattern::any ? filler : pattern.stage};
  std::replace(version.numbers.begin(), version.numbers.end(), Pattern::any, filler);
  return version;
}

}  // namespace

std::optional<Version> Version::parse(std::string_view text) {
  const std::optional<Pattern> pattern = parse_pattern(text);
  if (!pattern || contains(pattern->numbers, Pattern::any)) return {};
  return bound(*pattern, release);
}

std::optional<VersionRange> VersionRange::parse(std::string_view text) {
  const size_t dash = text.find('-');
  const std::optional<Pattern> low = parse_pattern(text.substr(0, dash));
  if (!low) return {};
  VersionRange range;
  range.low_ = *low;
  if (dash == text.npos) return range;
  range.high_ = parse_pattern(text.substr(dash + 1));
  return range.high_ ? std::optional(range) : std::nullopt;
}

bool VersionRange::accepts(const Version& version) const {
  if (high_) return bound(low_, 0) <= version && version <= bound(*high_, INT_MAX);
  const auto fits = [](int wanted, int given) { return wanted == Pattern::any || wanted == given; };
  return fits(low_.stage, version.stage) &&
         std::equal(low_.numbers.begin(), low_.numbers.end(), version.numbers.begin(), fits);
}

}  // namespace xtc::describe::compact
