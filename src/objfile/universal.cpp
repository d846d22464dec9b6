// Reading universal files. For writing, see merge.cpp.

#include "objfile/universal.h"

#include "base/suggest.h"
#include "objfile/containers.h"
#include "objfile/formats.h"

namespace xtc::objfile {
namespace {

Slice whole_file(std::string_view bytes, const Identity& identity) {
  const bool macho = identity.machine.format == Format::macho;
  return {.size = bytes.size(),
          .alignment = macho ? macho_alignment(bytes, identity) : page_alignment,
          .machine = identity.machine,
          .kind = identity.kind};
}

void check_places(const std::vector<Slice>& slices, uint64_t file_size) {
  if (slices.empty()) throw Error("the universal file has no slices");
  for (const Slice& slice : slices) {
    if (slice.offset > file_size || slice.size > file_size - slice.offset) {
      throw Error(
          format("slice {} is cut short: it has {} bytes from offset {}, but the file ends "
                 "at {}",
                 slice.arch(), slice.size, slice.offset, file_size));
    }
    for (const Slice* earlier = slices.data(); earlier != &slice; ++earlier) {
      if (earlier->arch() == slice.arch()) {
        throw Error(format("duplicate slice: there are two for {}", slice.arch()));
      }
      if (slice.offset < earlier->offset + earlier->size &&
          earlier->offset < slice.offset + slice.size) {
        throw Error(format("slice {} overlaps slice {}", slice.arch(), earlier->arch()));
      }
    }
  }
}

/// Fills in what the slice's own header says, which must agree with the table.
void read_header(Slice& slice, std::string_view file) {
  Identity identity;
  try {
    identity = identify(file.substr(slice.offset, slice.size));
  } catch (const Error& error) {
    throw Error(format("slice {}: {}", slice.arch(), error.what()));
  }
  slice.kind = identity.kind;
  if (identity.machine.format == Format::unknown) {
    if (identity.kind != Kind::other) return;
    throw Error(format("slice {} is not an object, a library or a program", slice.arch()));
  }
  if (identity.machine.format != slice.machine.format ||
      arch_name(identity.machine) != slice.arch()) {
    throw Error(format("slice {} holds {} code for {}", slice.arch(),
                       to_string(identity.machine.format), arch_name(identity.machine)));
  }
  slice.machine = identity.machine;
}

}  // namespace

std::vector<Slice> parse_slices(std::string_view bytes) {
  const Container container = container_of(bytes);
  if (container == Container::none) return {whole_file(bytes, identify(bytes))};
  std::vector<Slice> slices = container == Container::script   ? parse_script(bytes)
                              : container == Container::fatelf ? parse_fatelf(bytes)
                                                               : parse_macho_fat(bytes);
  check_places(slices, bytes.size());
  for (Slice& slice : slices) read_header(slice, bytes);
  return slices;
}

Binary read_binary(const Path& path) {
  const auto file = std::make_shared<const MappedFile>(path);
  Binary binary{path, container_of(file->bytes()),
                in_file(path, [&] { return parse_slices(file->bytes()); })};
  for (Slice& slice : binary.slices) slice.file = file;
  if (binary.slices[0].kind == Kind::archive && binary.slices[0].machine == Machine()) {
    binary.slices[0].machine = identify_file(path).machine;  // That of a thin archive's members.
  }
  return binary;
}

Slice read_slice_as(const Path& path, const catalog::Target& target, Format format) {
  const Binary binary = read_binary(path);
  const Slice& first = binary.slices.front();
  if (first.machine.format != Format::unknown || first.kind == Kind::other) {
    return binary.slice_for(target);
  }
  Slice slice =
      whole_file(first.bytes(), {.kind = first.kind, .machine = machine_for(target, format)});
  slice.file = first.file;
  return slice;
}

Strings Binary::archs() const {
  Strings names;
  for (const Slice& slice : slices) names.push_back(slice.arch());
  return names;
}

const Slice* Binary::find(const catalog::Target& target) const {
  // Variants such as x86_64h fit too, but the plain one is better.
  const Slice* best = nullptr;
  for (const Slice& slice : slices) {
    if (!fits(slice.machine, target)) continue;
    if (best == nullptr || slice.arch() == target.arch) best = &slice;
  }
  return best;
}

const Slice& Binary::slice_named(std::string_view word) const {
  for (const Slice& slice : slices) {
    if (is_called(slice.machine, word)) return slice;
  }
  throw Error(format("{} has no slice for {}, only for {}", path, word, join(archs(), ", ")))
      .with_help(did_you_mean(word, archs()));
}

const Slice& Binary::slice_for(const catalog::Target& target) const {
  if (const Slice* slice = find(target)) return *slice;
  if (slices.front().machine.format == Format::unknown) {
    throw Error(format("{} is not an object, a library or a program for {}", path, target.arch));
  }
  throw Error(
      format("{} has no slice for {}, only for {}", path, target.arch, join(archs(), ", ")));
}

}  // namespace xtc::objfile
