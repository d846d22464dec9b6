#pragma once

// A CM project as a plain value: what is left of its description files once the preprocessor has
// chosen, aliases are followed, paths are resolved and tools are applied. It is the same for every
// language. Paths are normal, and absolute or relative to the current directory.

#include <compare>

#include "base/error.h"
#include "base/strings.h"

namespace xtc::describe::cm {

enum class NameSpace : uint8_t { symbol, structure, signature, functor, funsig };

std::optional<NameSpace> name_space_called(std::string_view word);

struct Symbol {
  NameSpace space = NameSpace::symbol;
  std::string name;

  auto operator<=>(const Symbol&) const = default;
};

/// As in an export filter: "structure Table".
std::string to_string(const Symbol& symbol);

struct Export {
  Symbol symbol;
  Location location;
};

/// The classes of members that need no tool.
enum class SourceClass : uint8_t {
  sml,
  c,
  cxx,
  assembler,
  header,
  object,
  archive,
  shared_library
};

using EntityId = uint32_t;
using SourceId = uint32_t;

struct Source {
  std::string path;
  SourceClass kind = SourceClass::sml;
  EntityId entity = 0;
  Location location;    ///< Of the member that it is, or that it was made from.
  std::string origin;   ///< If tools made it: "bison from parser.y, rcs from parser.y,v".
  std::string summary;  ///< In a stable entity, what FrontEnd::summary gave.
};

struct Import {
  EntityId entity = 0;
  Location location;
};

enum class Dialect : uint8_t { cm, sc_group, sc_library };

/// A group or a library.
struct Entity {
  std::string path;  ///< Its description file. For an external one, the member as it was written.
  Dialect dialect = Dialect::cm;
  bool library = false;
  /// Its binfiles are taken as they are, and its sources need not exist.
  bool stable = false;
  /// A library that Hooks::is_external claimed. It has no members and no filter here.
  bool external = false;
  std::optional<std::vector<Export>> filter;
  std::vector<SourceId> sources;  ///< In the order written.
  std::vector<Import> imports;    ///< Its subgroups and libraries, each once.
};

enum class Language : uint8_t { c, sml };

struct Description {
  std::vector<Entity> entities;  ///< Each comes after all that it imports, so the root is last.
  std::vector<Source> sources;   ///< Entity by entity.
  Language language = Language::c;
  Strings generated;  ///< Every file that a tool makes, and that can be made again.

  EntityId root() const { return entities.size() - 1; }
};

/// The folder part of a path with its slash, or nothing.
std::string_view folder_of(std::string_view path);

/// `DIR/<binfile_directory>/NAME<suffix>` for `DIR/NAME`.
std::string cache_file(std::string_view path, std::string_view binfile_directory,
                       std::string_view suffix = ".bin");

}  // namespace xtc::describe::cm
