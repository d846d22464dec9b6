// libFuzzer's way into a program that has one target.

#include "support/fuzzing.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, size_t size) {
  xtc::fuzz::run(xtc::fuzz::targets().begin()->second, {bytes, size});
  return 0;
}
