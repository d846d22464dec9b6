#pragma once

// Reading archives with libarchive: tar with any compression, zip, and Debian's packages, which
// are tar files within an ar file.

#include <functional>
#include <memory>
#include <optional>

#include "base/path.h"

struct archive;

namespace xtc::store {

/// Gives the next bytes of a stream, which stay valid until the next call; none at its end.
using ByteSource = std::function<std::string_view()>;

ByteSource file_source(const Path& file);

class ArchiveReader {
 public:
  struct Member {
    enum class Kind { file, folder, symbolic_link, hard_link, special };
    Kind kind = Kind::file;
    std::string name;
    std::string target;
    uint64_t size = 0;
    bool executable = false;
  };

  explicit ArchiveReader(ByteSource source);
  ArchiveReader(const ArchiveReader&) = delete;
  ~ArchiveReader();

  /// Moves on to the next member; nothing at the end.
  std::optional<Member> next();
  /// Where the current member's header lies in the uncompressed stream.
  uint64_t header_offset() const;

  /// The current member's next bytes, as a ByteSource gives them.
  std::string_view read();
  /// The whole current member, which may have at most `limit` bytes.
  std::string read_all(uint64_t limit);

 private:
  [[noreturn]] void fail() const;

  ByteSource source_;
  std::exception_ptr source_failure_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
  std::string buffer_;
};

}  // namespace xtc::store
