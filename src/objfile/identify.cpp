#include "objfile/identify.h"

#include <fcntl.h>
#include <unistd.h>

#include "objfile/archive.h"
#include "objfile/containers.h"
#include "objfile/formats.h"

namespace xtc::objfile {
namespace {

/// Plain, or in the wrapper that Clang adds for Darwin.
bool is_bitcode(std::string_view bytes) {
  return bytes.starts_with("BC\xC0\xDE") || bytes.starts_with("\xDE\xC0\x17\x0B");
}

/// `folder` is where a thin archive's members are, if they are to be read.
Identity identify_archive(std::string_view bytes, const std::optional<Path>& folder) {
  Identity identity{.kind = Kind::archive, .thin_archive = is_thin_archive(bytes)};
  ArchiveReader archive(bytes);
  while (identity.machine.format == Format::unknown) {
    const std::optional<Member> member = archive.next();
    if (!member) break;
    if (!identity.thin_archive) {
      identity.machine = identify_member(member->bytes).machine;
    } else if (folder && is_file(*folder / member->name)) {
      identity.machine = identify_member(MappedFile(*folder / member->name).bytes()).machine;
    }
  }
  return identity;
}

}  // namespace

Identity identify_member(std::string_view bytes) {
  if (is_elf(bytes)) return identify_elf(bytes);
  if (is_macho(bytes)) return identify_macho(bytes);
  if (is_wasm(bytes)) return identify_wasm(bytes);
  if (is_coff(bytes)) return identify_coff(bytes);
  if (is_bitcode(bytes)) return {.kind = Kind::object};
  return {.container = container_of(bytes)};
}

Identity identify(std::string_view bytes) {
  return is_archive(bytes) ? identify_archive(bytes, std::nullopt) : identify_member(bytes);
}

Identity identify_file(const Path& path) {
  const MappedFile file(path);
  return in_file(path, [&] {
    return is_archive(file.bytes()) ? identify_archive(file.bytes(), path.parent_path())
                                    : identify_member(file.bytes());
  });
}

Container container_of(std::string_view bytes) {
  if (has_prelude(bytes)) return Container::script;
  if (is_fatelf(bytes)) return Container::fatelf;
  return macho_container_of(bytes);
}

bool is_universal_file(const Path& path) {
  if (!is_file(path)) return false;
  const Fd fd(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  char start[64];
  const ssize_t count = fd ? read(fd.get(), start, sizeof start) : 0;
  return count > 0 && container_of({start, static_cast<size_t>(count)}) != Container::none;
}

std::string_view system_name(Format format) {
  constexpr std::string_view names[] = {"", "unix", "macos", "win32", "unix"};
  return names[static_cast<int>(format)];
}

std::string_view to_string(Format format) {
  constexpr std::string_view names[] = {"unknown", "ELF", "Mach-O", "COFF", "WebAssembly"};
  return names[static_cast<int>(format)];
}

std::string_view to_string(Kind kind) {
  constexpr std::string_view names[] = {"file", "object", "executable", "shared library",
                                        "archive"};
  return names[static_cast<int>(kind)];
}

}  // namespace xtc::objfile
