#pragma once

// Object files are read in place. Every offset in one may be wrong, so parsers reach the bytes only
// through a Reader, which checks each access.

#include <cstdint>
#include <functional>
#include <string_view>

#include "base/error.h"
#include "base/files.h"
#include "catalog/target.h"

namespace xtc::objfile {

using catalog::ByteOrder;

/// A view of bytes with a fixed byte order. Reading past its end throws an Error.
class Reader {
 public:
  Reader() = default;
  /// `what` names the bytes in errors, as in "the ELF header". It must outlive the reader.
  Reader(std::string_view bytes, ByteOrder order, std::string_view what)
      : bytes_(bytes), order_(order), what_(what) {}

  std::string_view bytes() const { return bytes_; }
  uint64_t size() const { return bytes_.size(); }

  bool has(uint64_t offset, uint64_t size) const {
    return offset <= bytes_.size() && size <= bytes_.size() - offset;
  }

  uint8_t u8(uint64_t offset) const { return static_cast<uint8_t>(number(offset, 1)); }
  uint16_t u16(uint64_t offset) const { return static_cast<uint16_t>(number(offset, 2)); }
  uint32_t u32(uint64_t offset) const { return static_cast<uint32_t>(number(offset, 4)); }
  uint64_t u64(uint64_t offset) const { return number(offset, 8); }
  /// An unsigned number of `width` bytes.
  uint64_t number(uint64_t offset, unsigned width) const;

  /// A part of these bytes, which errors call `what`.
  Reader part(uint64_t offset, uint64_t size, std::string_view what) const;
  /// The same for a table, whose size may not fit in 64 bits if the file is damaged.
  Reader table(uint64_t offset, uint64_t count, uint64_t entry_size, std::string_view what) const;
  /// The text from `offset` up to the next NUL.
  std::string_view c_string(uint64_t offset) const;

 private:
  std::string_view bytes_;
  ByteOrder order_ = ByteOrder::little;
  std::string_view what_;
};

/// Entries of a table may share the bytes of their names, so a small damaged file could cost any
/// amount of time and memory. This refuses names that are far larger in total than their file.
class NameBudget {
 public:
  static constexpr uint64_t most_bytes_per_byte = 64;

  explicit NameBudget(std::string_view file) : left_(file.size() * most_bytes_per_byte) {}
  void spend(uint64_t bytes);

 private:
  uint64_t left_;
};

/// Appends the low `width` bytes of `value`.
void append_number(std::string& to, uint64_t value, unsigned width, ByteOrder order);

/// The first multiple of 2^`exponent` that is not below `value`.
constexpr uint64_t align_up(uint64_t value, unsigned exponent) {
  const uint64_t mask = (uint64_t{1} << exponent) - 1;
  return (value + mask) & ~mask;
}

/// A regular file, mapped for reading. Only the pages that are looked at take memory.
class MappedFile {
 public:
  explicit MappedFile(const Path& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  const Path& path() const { return path_; }
  std::string_view bytes() const { return bytes_; }
  int fd() const { return fd_.get(); }
  /// The permission bits.
  mode_t mode() const { return mode_; }

  /// Gives back the memory of the pages read so far. Views stay valid.
  void release_pages() const;

  /// Hands a part of the file to `use` in pieces, and keeps none of them in memory.
  void stream(uint64_t offset, uint64_t size,
              const std::function<void(std::string_view)>& use) const;

 private:
  Path path_;
  Fd fd_;
  std::string_view bytes_;
  mode_t mode_ = 0;
};

/// Appends a part of `from` to the descriptor `to`, in constant memory. `name` is for errors.
void copy_part(const MappedFile& from, uint64_t offset, uint64_t size, int to, const Path& name);

/// Calls `parse`, and puts the name of the file on any Error that it throws.
template <typename Function>
auto in_file(const std::string& name, const Function& parse) {
  try {
    return parse();
  } catch (const Error& error) {
    throw error.at({name});
  }
}

}  // namespace xtc::objfile
