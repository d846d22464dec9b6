#include "base/temporary.h"

#include <cstdlib>

#include "base/environment.h"
#include "base/error.h"

namespace xtc {

TemporaryDirectory::TemporaryDirectory()
    : TemporaryDirectory(get_variable("TMPDIR").value_or("/tmp")) {}

TemporaryDirectory::TemporaryDirectory(const Path& parent, std::string_view stem) {
  std::string name = fs::absolute(parent / format("{}-XXXXXX", stem));
  if (mkdtemp(name.data()) == nullptr) {
    const int number = errno;
    throw system_error(format("cannot make a temporary folder in {}", parent), number);
  }
  path_ = name;
}

TemporaryDirectory::~TemporaryDirectory() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace xtc
