#pragma once

// A pack needs one file of the 370 MB in Debian's qemu package. Two facts spare it most of the
// decompression: dpkg writes xz in independent blocks with an index, and sorts the tar by name. So
// a binary search over the blocks finds where to start.

#include "store/archive.h"

namespace xtc::store {

/// The tar within the xz stream at `offset` in `file`, from a member that sorts at or before
/// `name`. Nothing if there is no later start than the beginning. If the tar is not sorted, the
/// member may be missed, and the caller then reads it all.
std::optional<ByteSource> seek_tar_xz(const Path& file, uint64_t offset, uint64_t size,
                                      const std::string& name);

}  // namespace xtc::store
