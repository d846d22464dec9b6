#pragma once

#include <string>
#include <string_view>

namespace xtc::describe::cm {

/// `name` as seen from `folder`, in normal form. It drops `x/..` only where x is no symbolic link.
std::string join_path(std::string_view folder, std::string_view name);

}  // namespace xtc::describe::cm
