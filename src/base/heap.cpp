#include "base/heap.h"

#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "base/environment.h"
#include "base/format.h"

namespace xtc {
namespace {

constexpr size_t huge_page = 2 << 20;
constexpr size_t largest_threshold = 32 << 20;  // glibc's limit for M_MMAP_THRESHOLD.

}  // namespace

void expect_allocations(size_t bytes) {
  if (bytes < huge_page) return;
  bytes = std::min(bytes + 2 * huge_page, largest_threshold / 2);
  // Large blocks must come from the heap too, and what is freed must stay in it.
  mallopt(M_MMAP_THRESHOLD, largest_threshold);
  mallopt(M_TRIM_THRESHOLD, largest_threshold);
  void* const block = std::malloc(bytes);
  if (block == nullptr) return;
  const size_t gap = huge_page - reinterpret_cast<uintptr_t>(block) % huge_page;
  madvise(static_cast<char*>(block) + gap, bytes - gap, MADV_HUGEPAGE);
  // What lies before the first huge page is kept out of use.
  [[maybe_unused]] static void* volatile kept;
  kept = std::realloc(block, gap);
}

void ask_for_roomy_heap(Command& command) {
  constexpr const char* variable = "GLIBC_TUNABLES";
  if (get_variable(variable)) return;
  // With a step of our choosing, glibc no longer raises its threshold for large blocks by itself.
  command.variables[variable] =
      format("glibc.malloc.hugetlb=1:glibc.malloc.top_pad={}:glibc.malloc.mmap_threshold={}",
             4 * huge_page, largest_threshold);
}

}  // namespace xtc
