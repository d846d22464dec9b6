#pragma once

// Fast fingerprints (XXH3, 128 bits). They notice change; they do not resist an adversary, which
// is what SHA-256 in store/ is for.

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/path.h"

namespace xtc {

struct Digest {
  uint64_t high = 0;
  uint64_t low = 0;

  auto operator<=>(const Digest&) const = default;
  std::string hex() const;
};

Digest hash_bytes(std::string_view bytes);

/// The same as hash_bytes of the file's content, in constant memory.
Digest hash_file(const Path& path);

/// Hashes a sequence of values. Their boundaries count: ("ab", "c") differs from ("a", "bc").
class Hasher {
 public:
  Hasher& add(std::string_view text);
  Hasher& add(uint64_t number);
  Hasher& add(const Digest& digest) { return add(digest.high).add(digest.low); }
  Digest finish() const { return hash_bytes(bytes_); }

 private:
  std::string bytes_;
};

}  // namespace xtc
