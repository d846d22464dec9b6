#pragma once

// Debian's tools expect their libraries (libbfd, libisl, libLLVM) in /usr/lib. In a pack, links to
// those libraries gather in one folder, and each tool gets a DT_RPATH that leads there from
// $ORIGIN. So a tool runs by its bare path, with no wrapper and no variable, wherever the store is.
// The host's C library is never among them: it must match the host's loader.

#include "store/manifest.h"

namespace xtc::store {

/// Relative to a pack's root.
inline constexpr const char* host_library_folder = "xtc/lib";

/// If `file`, at `path` below the root, is dynamically linked code for this host, makes it find the
/// pack's libraries. Returns N if it needs glibc 2.N, and 0 for any other file.
int relocate(const std::string& path, const Path& file);

/// Whether `file` is a shared object for this host.
bool is_host_library(const Path& file);

/// An Error if this host's glibc is older than the pack's tools need.
void check_host_libc(const Manifest& manifest, std::string_view pack);

}  // namespace xtc::store
