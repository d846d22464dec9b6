#define FMT_HEADER_ONLY
#include "base/format.h"

#include <fmt/format.h>
#include <unistd.h>

#include "base/error.h"
#include "base/files.h"

namespace xtc {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments) {
  return fmt::vformat(pattern, arguments);
}

void write_stdout(std::string_view text) {
  if (!try_write_all(STDOUT_FILENO, text)) throw system_error("cannot write to standard output");
}

void write_stderr(std::string_view text) {
  try_write_all(STDERR_FILENO, text);  // There is nowhere left to report a failure.
}

}  // namespace xtc
