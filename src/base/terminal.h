#pragma once

#include <string_view>

namespace xtc {

/// True for a terminal that can move its cursor.
bool is_terminal(int fd);

/// True for such a terminal, unless NO_COLOR is set.
bool wants_colour(int fd);

/// Shows one line on the terminal `fd`, in place of the last one, cut to the terminal's width.
void show_status_line(int fd, std::string_view text);

/// Removes that line, if there is one, so that other output can follow.
void clear_status_line();

}  // namespace xtc
