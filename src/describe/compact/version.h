#pragma once

// Versions of packages: major.minor.patch, after an optional letter for the stage of a release.

#include <array>
#include <compare>
#include <optional>
#include <string_view>

namespace xtc::describe::compact {

struct Version {
  std::array<int, 3> numbers{};
  int stage = 0;  ///< From `d` up to a plain release, which is the highest.

  static std::optional<Version> parse(std::string_view text);
  auto operator<=>(const Version&) const = default;
};

/// What an import accepts: `1.2.3`, `1.x.x`, `b1.2.x`, or a range such as `1.2.0-2.x.x`.
class VersionRange {
 public:
  /// Every version.
  VersionRange() = default;
  static std::optional<VersionRange> parse(std::string_view text);

  bool accepts(const Version& version) const;

  /// A version in which any part may be left open.
  struct Pattern {
    static constexpr int any = -1;
    std::array<int, 3> numbers{any, any, any};
    int stage = any;
  };

 private:
  Pattern low_;
  std::optional<Pattern> high_;
};

}  // namespace xtc::describe::compact
