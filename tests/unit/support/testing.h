#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <optional>
#include <string>

#include "base/temporary.h"

namespace xtc::testing {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// What the user would see of the Error that `body` throws; "no error" if it throws none.
std::string error_of(const std::function<void()>& body);

/// An empty folder that is the current directory while the object lives.
class Scratch {
 public:
  Scratch();
  ~Scratch();

  const Path& path() const { return directory_.path(); }

  /// Writes a file, with the folders above it, and returns its absolute path.
  Path write(const Path& name, std::string_view content) const;

 private:
  TemporaryDirectory directory_;
  Path previous_;
};

/// Sets or unsets an environment variable while the object lives.
class ScopedVariable {
 public:
  ScopedVariable(std::string name, const std::optional<std::string>& value);
  ~ScopedVariable();

 private:
  std::string name_;
  std::optional<std::string> previous_;
};

}  // namespace xtc::testing
