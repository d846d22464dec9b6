#pragma once

// What the driver adds to a compiler's command because its toolchain lies in the store, and not in
// the place that it was built for.

#include "base/path.h"
#include "catalog/toolchain.h"
#include "driver/arguments.h"

namespace xtc::driver {

/// What stands for the store's folder in debug information and in __FILE__.
inline constexpr std::string_view store_placeholder = "/xtc";

/// Whether any starts with -g.
bool has_debug_option(const ArgumentList& arguments);

/// Flags that keep the store's place out of what is compiled, so that every user gets the same
/// bytes.
Strings hide_store(const catalog::Toolchain& toolchain, const ArgumentList& arguments);

/// For -fuse-ld=lld or mold: flags that let a cross gcc find the host's, which serves every CPU.
Strings reach_host_linker(const catalog::Toolchain& toolchain, const ArgumentList& arguments);

/// Help for a link that failed with -fuse-ld=gold, if the pack has none. Otherwise empty.
std::string explain_missing_gold(const catalog::Toolchain& toolchain,
                                 const ArgumentList& arguments);

/// Where the archive of the pack's `runtime_sources` is kept. Empty if it has none.
Path runtime_library(const catalog::Toolchain& toolchain);
/// Builds that archive, unless it is there.
void build_runtime_library(const catalog::Toolchain& toolchain, const Path& archive);

}  // namespace xtc::driver
