#pragma once

// GNU make limits the jobs of a whole process tree with a pipe full of tokens. A process may run
// one job for free; for each further one it reads a byte, and it writes that byte back afterwards.

#include <memory>

#include "base/files.h"

namespace xtc::jobs {

class Jobserver {
 public:
  /// The jobserver that MAKEFLAGS names, or null if it names none.
  static std::unique_ptr<Jobserver> from_environment();
  ~Jobserver();

  /// Never blocks. Always false if make named a jobserver and did not hand it down, as it does for
  /// a recipe that is not marked with `+`: xtc then keeps to the one job that it is.
  bool try_acquire();
  void release();

  size_t held() const { return tokens_.size(); }
  /// Readable when a token may be free; -1 if none ever will be.
  int fd() const { return pipe_.get(); }

 private:
  Fd pipe_;
  std::string tokens_;
};

}  // namespace xtc::jobs
