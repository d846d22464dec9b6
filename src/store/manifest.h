#pragma once

// What an installed pack holds, so that it can be verified, shared from and exported. The file is
// text, a record a line with tabs between the fields:
//
//   xtc-manifest  1  RECIPE
//   part  NAME  KEY  GLIBC       then that part's entries
//   f|x  PATH  SIZE  HASH        a plain or an executable file
//   l  PATH  TARGET
//   d  PATH
//   end

#include "base/path.h"
#include "base/strings.h"

namespace xtc::store {

struct Entry {
  enum class Kind : char { file = 'f', program = 'x', link = 'l', folder = 'd' };

  Kind kind = Kind::file;
  std::string path;  ///< Relative to the pack's folder.
  uint64_t size = 0;
  std::string value;  ///< A file's hash, or a link's target.

  bool is_file() const { return kind == Kind::file || kind == Kind::program; }
  bool operator==(const Entry&) const = default;
};

/// The files from one package.
struct Part {
  std::string name;
  /// Parts with equal keys have equal files, which packs then share. Empty if it is not shared.
  std::string key;
  int glibc = 0;  ///< Its host programs need glibc 2.this.
  std::vector<Entry> entries;

  bool operator==(const Part&) const = default;
};

struct Manifest {
  static constexpr const char* file_name = "manifest";

  std::string recipe;
  std::vector<Part> parts;

  static Manifest parse(std::string_view text, const std::string& name);
  static Manifest read(const Path& directory);
  std::string text() const;

  uint64_t size() const;
};

/// What is wrong with an entry on disk, such as "is missing"; empty if nothing is.
std::string check_entry(const Path& directory, const Entry& entry);

/// One line for each damaged entry of the pack or layer in `directory`.
Strings find_damage(const Path& directory);

}  // namespace xtc::store
