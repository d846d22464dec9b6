#pragma once

// What a linker sees of a file. Names are as the file spells them: mangled, and with the leading
// underscore that Mach-O and 32-bit COFF add.

#include "base/hash.h"
#include "base/strings.h"

namespace xtc::objfile {

enum class Binding {
  strong,
  weak,    ///< A definition that yields to a strong one, or a need that may stay unmet.
  common,  ///< A tentative definition, which merges with others of its name.
};

struct Symbol {
  std::string name;
  Binding binding = Binding::strong;
  bool comdat = false;  ///< Many objects may define it, and the linker keeps one copy.
  bool hidden = false;  ///< Other objects see it, but a shared library does not export it.

  bool operator==(const Symbol&) const = default;
};

/// The global symbols of one object, each list sorted by name.
struct Symbols {
  std::vector<Symbol> defined;
  std::vector<Symbol> needed;
  /// False for LLVM bitcode and for a file that is no object: the empty lists then say nothing.
  bool known = true;
};

/// Of an ELF, Mach-O, COFF or WebAssembly object, also one that GCC made with -flto. Of an ELF or
/// Mach-O shared library, what it exports and imports. Damage is an Error.
Symbols symbols_of(std::string_view bytes);

struct ObjectSymbols {
  std::string member;  ///< Empty unless the file is an archive.
  Symbols symbols;
};

/// One entry for an object, and one for each member of an archive. Errors name the file. A
/// universal file is an Error: use symbols_of() on its slices.
std::vector<ObjectSymbols> read_symbols(const Path& path);

/// Changes whenever a program linked against this shared library might come out differently. For
/// ELF it covers the soname, the needed libraries, and the dynamic symbols with their versions,
/// types and data sizes, so a new function body leaves it alone. For other formats it covers every
/// byte.
Digest interface_digest(std::string_view bytes);
/// The same for a thin or universal file.
Digest read_interface_digest(const Path& path);

struct Section {
  std::string_view name;
  std::string_view bytes;  ///< Empty for a section that takes no room in the file.
  uint64_t size = 0;
};

/// The sections of an ELF file in order, as views of `bytes`. Other formats give none.
std::vector<Section> sections_of(std::string_view bytes);

/// Where two files first differ: "section .text", or "byte 1234" if no ELF section tells.
/// Nothing if they are equal.
std::optional<std::string> first_difference(std::string_view left, std::string_view right);

}  // namespace xtc::objfile
