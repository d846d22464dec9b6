#include "support/testing.h"

#include <cstdlib>

#include "base/environment.h"
#include "base/error.h"
#include "base/files.h"

namespace xtc::testing {
namespace {

void assign(const std::string& name, const std::optional<std::string>& value) {
  if (value) {
    setenv(name.c_str(), value->c_str(), 1);
  } else {
    unsetenv(name.c_str());
  }
}

}  // namespace

std::string error_of(const std::function<void()>& body) {
  try {
    body();
  } catch (const Error& error) {
    return render(error.diagnostic(), Severity::error);
  }
  return "no error";
}

Scratch::Scratch() : previous_(fs::current_path()) { fs::current_path(path()); }

Scratch::~Scratch() { fs::current_path(previous_); }

Path Scratch::write(const Path& name, std::string_view content) const {
  Path file = path() / name;
  make_directories(file.parent_path());
  write_file(file, content);
  return file;
}

ScopedVariable::ScopedVariable(std::string name, const std::optional<std::string>& value)
    : name_(std::move(name)), previous_(get_variable(name_.c_str())) {
  assign(name_, value);
}

ScopedVariable::~ScopedVariable() { assign(name_, previous_); }

}  // namespace xtc::testing
