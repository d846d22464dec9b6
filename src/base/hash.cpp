#include "base/hash.h"

#include <fcntl.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <array>

#include "base/files.h"

namespace xtc {

std::string Digest::hex() const { return format("{:016x}{:016x}", high, low); }

Digest hash_bytes(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

Digest hash_file(const Path& path) {
  const Fd fd = open_file(path, O_RDONLY);
  std::array<char, 1 << 16> buffer;
  size_t count = read_some(fd.get(), buffer.data(), buffer.size(), path);
  if (count < buffer.size()) return hash_bytes({buffer.data(), count});
  XXH3_state_t state{};
  XXH3_128bits_reset(&state);
  for (; count > 0; count = read_some(fd.get(), buffer.data(), buffer.size(), path)) {
    XXH3_128bits_update(&state, buffer.data(), count);
  }
  const XXH128_hash_t hash = XXH3_128bits_digest(&state);
  return {hash.high64, hash.low64};
}

Hasher& Hasher::add(std::string_view text) {
  add(text.size());
  bytes_ += text;
  return *this;
}

Hasher& Hasher::add(uint64_t number) {
  // Most sequences are short, and this spares them three steps of growth.
  if (bytes_.empty()) bytes_.reserve(200);
  char bytes[8];
#pragma GCC unroll 8
  for (int i = 0; i < 8; ++i) bytes[i] = static_cast<char>(number >> (8 * i));
  bytes_.append(bytes, sizeof bytes);
  return *this;
}

}  // namespace xtc
