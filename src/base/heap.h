#pragma once

#include <cstddef>

#include "base/process.h"

namespace xtc {

/// Says that about so many bytes will soon be allocated. If that is a lot, the heap grows in one
/// step and asks for huge pages: a fault for each small one is a fifth of a large build with
/// nothing to do.
void expect_allocations(size_t bytes);

/// Has another program's heap grow in the same way, if it runs on glibc and the user has not tuned
/// that. Page faults are a sixth of a small link.
void ask_for_roomy_heap(Command& command);

}  // namespace xtc
