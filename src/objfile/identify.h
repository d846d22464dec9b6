#pragma once

// What a file is, told from its header.

#include "base/path.h"
#include "catalog/target.h"

namespace xtc::objfile {

enum class Format { unknown, elf, macho, coff, wasm };

enum class Kind { other, object, executable, shared_library, archive };

/// What holds the slices of a universal file.
enum class Container {
  none,  ///< A thin file.
  macho_fat,
  macho_fat64,
  fatelf,
  script,  ///< A universal unix executable: a shell prelude, then FatELF.
};

/// The CPU that a header names.
struct Machine {
  Format format = Format::unknown;
  uint32_t type = 0;     ///< e_machine, Mach-O's cputype or COFF's Machine.
  uint32_t subtype = 0;  ///< Mach-O's cpusubtype, with its capability bits.
  int bits = 0;
  catalog::ByteOrder byte_order = catalog::ByteOrder::little;
  uint8_t os_abi = 0;  ///< ELF only.
  uint8_t abi_version = 0;

  bool operator==(const Machine&) const = default;
};

struct Identity {
  /// Of a universal file nothing else is set: see read_binary().
  Container container = Container::none;
  Kind kind = Kind::other;
  /// An archive has that of its first object. Unknown for LLVM bitcode, which is an object too.
  Machine machine;
  bool thin_archive = false;  ///< An archive that names its members and does not hold them.
  std::string interpreter;    ///< The loader that an ELF program asks for; empty if it is static.

  bool is_universal() const { return container != Container::none; }
};

/// Bytes of no known format give the default Identity. A damaged header is an Error.
Identity identify(std::string_view bytes);
/// Also looks at the members of a thin archive. Errors name the file.
Identity identify_file(const Path& path);

/// Only the container, which the first bytes tell. Never throws.
Container container_of(std::string_view bytes);
/// False also for anything that is not a readable regular file.
bool is_universal_file(const Path& path);

/// Whether code for `machine` is code for `target`.
bool fits(const Machine& machine, const catalog::Target& target);
/// The targets that it fits: none, one, or a pair that headers do not tell apart.
std::vector<const catalog::Target*> targets_for(const Machine& machine);
/// What `target`'s tools write in `format`. An Error if the target has no such format.
Machine machine_for(const catalog::Target& target, Format format);

/// The name of a slice: Target::arch, or the header's numbers for a CPU that has no target.
std::string arch_name(const Machine& machine);
/// Whether a user's word, which may be any name of a target, means this slice.
bool is_called(const Machine& machine, std::string_view word);
/// The system whose packs use this format: "unix", "macos" or "win32". Empty for unknown.
std::string_view system_name(Format format);

std::string_view to_string(Format format);
std::string_view to_string(Kind kind);

}  // namespace xtc::objfile
