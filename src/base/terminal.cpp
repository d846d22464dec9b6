#include "base/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>

#include "base/environment.h"
#include "base/files.h"

namespace xtc {
namespace {

std::atomic<int> status_line_fd = -1;

}  // namespace

bool is_terminal(int fd) { return isatty(fd) == 1 && get_variable("TERM") != "dumb"; }

bool wants_colour(int fd) { return is_terminal(fd) && !get_variable("NO_COLOR"); }

void show_status_line(int fd, std::string_view text) {
  winsize size{};
  const size_t width = ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
  if (text.size() >= width) {
    size_t end = width - 1;
    while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // Never cut a UTF-8 sequence.
    text = text.substr(0, end);
  }
  try_write_all(fd, format("\r{}\033[K", text));
  status_line_fd = fd;
}

void clear_status_line() {
  const int fd = status_line_fd.exchange(-1);
  if (fd >= 0) try_write_all(fd, "\r\033[K");
}

}  // namespace xtc
