// Writing thin and universal files. Everything is checked before the first byte is written.

#include <sys/stat.h>

#include <map>

#include "objfile/archive.h"
#include "objfile/containers.h"
#include "objfile/formats.h"

namespace xtc::objfile {
namespace {

/// A look at a member may map a good deal round it, so memory is given back this often.
constexpr uint64_t release_interval = 4 << 20;

/// An archive is whole, and all its objects are for the one CPU.
void check_members(const Slice& slice) {
  if (is_thin_archive(slice.bytes())) {
    throw Error("a thin archive only names its members, so it cannot be a slice");
  }
  const std::string arch = slice.arch();
  uint64_t seen = 0;
  for (ArchiveReader archive(slice.bytes()); const auto member = archive.next();) {
    const Identity identity = identify_member(member->bytes);
    if (identity.is_universal()) {
      throw Error(format("its member {} is a universal file", member->name))
          .with_help("run `xtc ranlib` on it, which makes it a universal library");
    }
    if (identity.machine.format != Format::unknown && arch_name(identity.machine) != arch) {
      throw Error(format("its member {} is for {}, and others are for {}", member->name,
                         arch_name(identity.machine), arch));
    }
    if ((seen += member->bytes.size()) >= release_interval) {
      slice.file->release_pages();
      seen = 0;
    }
  }
  slice.file->release_pages();
}

void check_slice(const Slice& slice) {
  if (slice.kind == Kind::archive) check_members(slice);
  const Format format = slice.machine.format;
  if (format == Format::elf || format == Format::macho) return;
  if (format != Format::unknown) {
    throw Error(xtc::format("{} has no universal format", to_string(format)));
  }
  if (slice.kind == Kind::other) throw Error("not an object, a library or a program");
  throw Error(xtc::format("this {} does not say which CPU it is for", to_string(slice.kind)))
      .with_help("name the CPU before the file: -arch CPU FILE");
}

std::string describe(const Slice& slice) {
  return format("{} ({} {})", slice.file->path(), to_string(slice.machine.format),
                to_string(slice.kind));
}

void check_slices(const std::vector<Slice>& slices) {
  if (slices.empty()) throw Error("a universal file needs at least one slice");
  const Slice& first = slices.front();
  std::map<std::string, const Slice*> by_arch;
  for (const Slice& slice : slices) {
    in_file(slice.file->path(), [&] { check_slice(slice); });
    // For ELF the kind decides the container.
    if (slice.machine.format != first.machine.format ||
        (slice.machine.format == Format::elf && slice.kind != first.kind)) {
      throw Error(
          format("{} and {} cannot share a universal file", describe(first), describe(slice)));
    }
    if (const auto [other, added] = by_arch.emplace(slice.arch(), &slice); !added) {
      throw Error(format("duplicate slice: {} and {} are both for {}", other->second->file->path(),
                         slice.file->path(), slice.arch()));
    }
  }
}

Layout lay_out(std::vector<Slice>& slices, const WriteOptions& options) {
  if (slices.front().machine.format == Format::macho) {
    sort_macho_slices(slices);
    return lay_out_macho_fat(slices, options.fat64);
  }
  // FatELF always has 64-bit offsets.
  return slices.front().kind == Kind::executable ? lay_out_script(slices) : lay_out_fatelf(slices);
}

mode_t mode_for(const std::vector<Slice>& slices) {
  const auto executable = [](const Slice& slice) { return (slice.file->mode() & 0111) != 0; };
  return std::any_of(slices.begin(), slices.end(), executable) ? 0777 : 0666;
}

}  // namespace

std::vector<uint64_t> place_slices(const std::vector<Slice>& slices, uint64_t start) {
  std::vector<uint64_t> offsets;
  for (const Slice& slice : slices) {
    offsets.push_back(align_up(start, slice.alignment));
    start = offsets.back() + slice.size;
  }
  return offsets;
}

void extract_slice(const Slice& slice, const Path& output) {
  AtomicFile file(output, mode_for({slice}));
  copy_part(*slice.file, slice.offset, slice.size, file.fd(), output);
  file.commit();
}

void write_universal(std::vector<Slice> slices, const Path& output, const WriteOptions& options) {
  check_slices(slices);
  const Layout layout = lay_out(slices, options);
  AtomicFile file(output, mode_for(slices));
  if (options.mode && is_file(output)) fchmod(file.fd(), *options.mode);
  file.write(layout.header);
  uint64_t position = layout.header.size();
  for (size_t i = 0; i < slices.size(); ++i) {
    file.write(std::string(layout.offsets[i] - position, '\0'));
    copy_part(*slices[i].file, slices[i].offset, slices[i].size, file.fd(), output);
    position = layout.offsets[i] + slices[i].size;
  }
  file.commit();
}

void merge_files(const std::vector<Path>& inputs, const Path& output, const WriteOptions& options) {
  std::vector<Slice> slices;
  for (const Path& input : inputs) append(slices, read_binary(input).slices);
  write_universal(std::move(slices), output, options);
}

}  // namespace xtc::objfile
