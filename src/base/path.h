#pragma once

#include <filesystem>

#include "base/format.h"

namespace xtc {

namespace fs = std::filesystem;
using Path = fs::path;

/// True if `path` is `folder` or lies below it. Looks at the names only, not at the disk.
bool is_within(const Path& path, const Path& folder);

/// The path as users like to read it: relative if it is below the current directory.
Path display_path(const Path& path);

}  // namespace xtc

template <>
struct fmt::formatter<xtc::Path> {
  static constexpr auto parse(format_parse_context& context) { return context.begin(); }
  static auto format(const xtc::Path& path, format_context& context) {
    return std::copy(path.native().begin(), path.native().end(), context.out());
  }
};
