#include "acd/temporaries.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"
#include "base/files.h"

namespace xtc::acd {
namespace {

void increment(std::string& counter) {
  for (char& letter : counter) {
    if (letter++ != 'z') return;
    letter = 'a';
  }
  counter += 'a';
}

}  // namespace

Temporaries::Temporaries(const std::string& parent, bool dry_run, Trace& trace)
    : dry_run_(dry_run), trace_(trace) {
  // Others can guess the name, but a folder that exists already is never used.
  for (std::string extra;; increment(extra)) {
    directory_ = format("{}/acd{}{}", parent, getpid(), extra);
    if (dry_run || mkdir(directory_.c_str(), S_IRWXU) == 0) break;
    if (const int number = errno; number != EEXIST) {
      throw system_error(format("cannot make a temporary folder in {}", parent), number);
    }
  }
  trace_.add(Detail::commands, "mkdir " + directory_);
}

Temporaries::~Temporaries() {
  std::error_code ignored;
  if (!dry_run_ && rmdir(directory_.c_str()) != 0) fs::remove_all(directory_, ignored);
}

std::string Temporaries::next_name(std::string_view suffix) {
  increment(counter_);
  return format("{}/{}{}", directory_, counter_, suffix);
}

void Temporaries::remove(const std::string& name) {
  trace_.add(Detail::commands, "rm -f " + trace_quote(name));
  if (!dry_run_) remove_if_regular(name);
}

}  // namespace xtc::acd
