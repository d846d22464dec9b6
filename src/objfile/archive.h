#pragma once

// ar archives. After the magic line, each member is a 60-byte text header and its data, padded to
// an even size. GNU ar keeps long names in a member called `//`; BSD ar puts a long name before the
// member's data. A thin archive has the headers alone, and its names are paths.

#include <optional>

#include "objfile/bytes.h"

namespace xtc::objfile {

struct Member {
  std::string_view name;
  std::string_view bytes;  ///< Empty in a thin archive.
};

bool is_archive(std::string_view bytes);
bool is_thin_archive(std::string_view bytes);

/// Goes through the members in order, passing over the symbol index and the table of names.
class ArchiveReader {
 public:
  explicit ArchiveReader(std::string_view bytes);

  /// Nothing at the end. A damaged or cut member is an Error.
  std::optional<Member> next();

 private:
  std::string_view long_name(std::string_view field) const;

  Reader archive_;
  std::string_view long_names_;
  uint64_t position_;
  bool thin_;
};

}  // namespace xtc::objfile
