#pragma once

// fmt's formatting code is compiled once, in format.cpp. That keeps every other file quick to
// compile and xtc free of shared libraries, so call xtc::format and never fmt::format.

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace xtc {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments);

namespace detail {

struct Format {
  template <typename... Args>
  std::string operator()(fmt::format_string<const Args&...> pattern, const Args&... args) const {
    return format_arguments(pattern, fmt::make_format_args(args...));
  }
};

}  // namespace detail

/// An object, so that argument-dependent lookup cannot prefer std::format.
inline constexpr detail::Format format;

/// Writes to stdout or stderr at once, unbuffered, so that text keeps its order with that of
/// child processes.
void write_stdout(std::string_view text);
void write_stderr(std::string_view text);

/// One line on stdout.
template <typename... Args>
void print_line(fmt::format_string<const Args&...> pattern, const Args&... args) {
  write_stdout(format_arguments(pattern, fmt::make_format_args(args...)) + '\n');
}

}  // namespace xtc
