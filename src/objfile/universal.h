#pragma once

// A universal file holds the same object, library or program once for each CPU. Each copy is a
// slice: a complete thin file at an aligned offset. docs/universal.md describes the containers.

#include <memory>

#include "objfile/bytes.h"
#include "objfile/identify.h"

namespace xtc::objfile {

/// No slice is aligned to more than 2 to this power.
inline constexpr unsigned largest_alignment = 15;

/// A thin file, or a part of a universal one. It keeps its file open.
struct Slice {
  std::shared_ptr<const MappedFile> file;
  uint64_t offset = 0;
  uint64_t size = 0;
  unsigned alignment = 0;  ///< In a universal file, the offset is a multiple of 2 to this power.
  Machine machine;
  Kind kind = Kind::other;

  std::string_view bytes() const { return file->bytes().substr(offset, size); }
  std::string arch() const { return arch_name(machine); }
  bool is_whole_file() const { return size == file->bytes().size(); }
};

/// A file as a list of slices. A thin file is one slice, even if its format is unknown.
struct Binary {
  Path path;
  Container container = Container::none;
  std::vector<Slice> slices;  ///< In the file's order; never empty.

  bool is_universal() const { return container != Container::none; }
  Strings archs() const;

  /// The slice for `target`, or null.
  const Slice* find(const catalog::Target& target) const;
  /// The slice that a user's word names. A missing one is an Error.
  const Slice& slice_named(std::string_view word) const;
  /// find(), but a missing one is an Error that names the file and the slices that it has.
  const Slice& slice_for(const catalog::Target& target) const;
};

/// A slice that is cut, overlaps another or repeats another is an Error that names the file.
Binary read_binary(const Path& path);

/// The same from memory, so the slices have no `file`.
std::vector<Slice> parse_slices(std::string_view bytes);

/// A thin file that is known to be for `target`. Unlike read_binary(), this also serves files whose
/// header names no CPU: empty archives and LLVM bitcode. A header that disagrees is an Error.
Slice read_slice_as(const Path& path, const catalog::Target& target, Format format);

/// Writes a slice as a thin file, which is executable if the slice's file is.
void extract_slice(const Slice& slice, const Path& output);

struct WriteOptions {
  bool fat64 = false;          ///< Mach-O's container with 64-bit offsets.
  std::optional<mode_t> mode;  ///< Exact permissions, for a file that takes another's place.
};

/// Writes a universal file, even of one slice: Mach-O fat for Mach-O slices, a script for ELF
/// executables, and FatELF for other ELF files. It is executable if any input is. The output may be
/// one of the inputs. Slices that cannot share a file are an Error, and then nothing is written.
void write_universal(std::vector<Slice> slices, const Path& output,
                     const WriteOptions& options = {});

/// The same for all the slices of some thin or universal files: `lipo -create`.
void merge_files(const std::vector<Path>& inputs, const Path& output,
                 const WriteOptions& options = {});

}  // namespace xtc::objfile
