#include "base/error.h"

#include <unistd.h>

#include <system_error>

#include "base/terminal.h"

namespace xtc {

std::string to_string(const Location& location) {
  std::string text = location.file;
  if (location.line > 0) text += format(":{}", location.line);
  if (location.line > 0 && location.column > 0) text += format(":{}", location.column);
  return text;
}

std::string render(const Diagnostic& diagnostic, Severity severity, bool colour) {
  const auto label = [colour](std::string_view word, int code) {
    return colour ? format("\033[1;{}m{}:\033[0m ", code, word) : format("{}: ", word);
  };
  std::string text = "xtc: ";
  text += severity == Severity::error ? label("error", 31) : label("warning", 35);
  if (!diagnostic.location.file.empty()) text += to_string(diagnostic.location) + ": ";
  text += diagnostic.message + '\n';
  for (const std::string& note : diagnostic.notes) text += label("note", 36) + note + '\n';
  if (!diagnostic.help.empty()) text += label("help", 32) + diagnostic.help + '\n';
  return text;
}

void report(const Diagnostic& diagnostic, Severity severity) {
  clear_status_line();
  write_stderr(render(diagnostic, severity, wants_colour(STDERR_FILENO)));
}

void warn(std::string message, std::string help) {
  report({.message = std::move(message), .help = std::move(help)}, Severity::warning);
}

Error::Error(std::string message) : diagnostic_{.message = std::move(message)} {}

Error::Error(Location location, std::string message)
    : diagnostic_{.location = std::move(location), .message = std::move(message)} {}

Error Error::with_help(std::string help) const {
  Error error = *this;
  error.diagnostic_.help = std::move(help);
  return error;
}

Error Error::with_note(std::string note) const {
  Error error = *this;
  error.diagnostic_.notes.push_back(std::move(note));
  return error;
}

Error Error::at(Location location) const {
  Error error = *this;
  if (diagnostic_.location.file.empty()) error.diagnostic_.location = std::move(location);
  return error;
}

Error usage_error(std::string message) {
  Error error(std::move(message));
  error.exit_status_ = 2;
  return error;
}

Error system_error(std::string_view action, int number) {
  return Error(format("{}: {}", action, std::generic_category().message(number)));
}

}  // namespace xtc
