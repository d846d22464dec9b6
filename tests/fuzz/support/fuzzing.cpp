#include "support/fuzzing.h"

#include <fcntl.h>

#include <cstdlib>

#include "base/files.h"

namespace xtc::fuzz {
namespace {

/// Not a TemporaryDirectory, which would take Ctrl-C away from libFuzzer.
class Scratch {
 public:
  Scratch() {
    expect(mkdtemp(path_.data()) != nullptr, "a scratch folder can be made");
    fs::current_path(path_);
    setenv("TMPDIR", path_.c_str(), 1);
  }
  Scratch(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

 private:
  std::string path_ = fs::absolute(fs::temp_directory_path() / "xtc-fuzz-XXXXXX");
};

}  // namespace

std::map<std::string, Function*>& targets() {
  static std::map<std::string, Function*> all;
  return all;
}

void run(Function* target, std::string_view input) {
  static const Scratch scratch;
  try {
    attempt([&] { target(input); });
  } catch (const Interrupted& interrupted) {
    die_of(interrupted.signal);
  }
}

void expect(bool holds, std::string_view claim) {
  if (holds) return;
  write_stderr(format("it is not true that {}\n", claim));
  std::abort();
}

Strings split_files(std::string_view input, size_t count) {
  constexpr std::string_view separator = "\n%%\n";
  Strings files;
  for (size_t end = 0; files.size() + 1 < count && (end = input.find(separator)) != input.npos;) {
    files.emplace_back(input.substr(0, end + 1));
    input.remove_prefix(end + separator.size());
  }
  files.emplace_back(input);
  files.resize(count);
  return files;
}

void put_file(const char* name, std::string_view bytes) {
  // ext4 flushes a file that is truncated and written again, but not a new one.
  remove_if_regular(name);
  write_all(open_file(name, O_WRONLY | O_CREAT).get(), bytes, name);
}

}  // namespace xtc::fuzz
