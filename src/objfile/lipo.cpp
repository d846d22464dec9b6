#include "objfile/lipo.h"

#include "catalog/catalog.h"
#include "objfile/containers.h"
#include "objfile/formats.h"
#include "objfile/tree.h"

namespace xtc::objfile {
namespace {

using Operation = LipoRequest::Operation;

bool names_a_cpu(const Slice& slice) { return slice.machine.format != Format::unknown; }

/// `format` is what to assume of a file that needs the user's word, such as an empty archive.
Binary read_input(const LipoRequest::Input& input, Format format) {
  Binary binary = read_binary(input.path);
  if (input.arch.empty()) return binary;
  binary.slices = {names_a_cpu(binary.slices.front())
                       ? binary.slice_named(input.arch)
                       : read_slice_as(input.path, catalog::target_named(input.arch), format)};
  return binary;
}

Binary read_known_input(const LipoRequest::Input& input) {
  Binary binary = read_input(input, Format::macho);
  if (names_a_cpu(binary.slices.front())) return binary;
  throw Error({input.path}, "not an object, a library or a program for any one CPU");
}

std::string summary(const Binary& binary) {
  // The space before the newline is in Apple's output too.
  return binary.is_universal()
             ? format("Architectures in the fat file: {} are: {} \n", binary.path,
                      join(binary.archs(), " "))
             : format("Non-fat file: {} is architecture: {}\n", binary.path, binary.archs()[0]);
}

std::string details(const Binary& binary) {
  if (!binary.is_universal()) {
    return format("input file {} is not a fat file\n{}", binary.path, summary(binary));
  }
  constexpr std::string_view magics[] = {"", "0xcafebabe", "0xcafebabf", "0x1f0e70fa",
                                         "0x1f0e70fa (after a shell prelude)"};
  std::string text = format("Fat header in: {}\nfat_magic {}\nnfat_arch {}\n", binary.path,
                            magics[static_cast<int>(binary.container)], binary.slices.size());
  for (const Slice& slice : binary.slices) {
    const Machine& machine = slice.machine;
    text += format("architecture {}\n", slice.arch());
    if (machine.format == Format::macho) {
      text += format("    cputype {}\n    cpusubtype {}\n    capabilities {:#x}\n", machine.type,
                     machine.subtype & macho_subtype_mask, machine.subtype >> 24);
    } else {
      text += format("    machine {}\n    class ELF{}\n    byte_order {}\n", machine.type,
                     machine.bits, machine.byte_order == ByteOrder::big ? "big" : "little");
    }
    text += format("    offset {}\n    size {}\n    align 2^{} ({})\n", slice.offset, slice.size,
                   slice.alignment, 1 << slice.alignment);
  }
  return text;
}

/// As in lipo, universal files come first.
std::string describe_inputs(const LipoRequest& request) {
  std::string universal;
  std::string thin;
  for (const LipoRequest::Input& input : request.inputs) {
    const Binary binary = read_known_input(input);
    (binary.is_universal() ? universal : thin) +=
        request.operation == Operation::info ? summary(binary) : details(binary);
  }
  return universal + thin;
}

bool has_every_slice(const Binary& binary, const Strings& archs) {
  return std::all_of(archs.begin(), archs.end(), [&](const std::string& arch) {
    return std::any_of(binary.slices.begin(), binary.slices.end(),
                       [&](const Slice& slice) { return is_called(slice.machine, arch); });
  });
}

void write(std::vector<Slice> slices, const LipoRequest& request, bool fat64) {
  for (const auto& [arch, exponent] : request.alignments) {
    const auto slice = std::find_if(slices.begin(), slices.end(), [&word = arch](const Slice& s) {
      return is_called(s.machine, word);
    });
    if (slice == slices.end()) {
      throw Error(format("-segalign names {}, but {} gets no such slice", arch, request.output));
    }
    if (slice->machine.format == Format::elf && exponent < page_alignment) {
      throw Error(format("-segalign {} {:x}: an ELF slice starts on a page, so the least is {:x}",
                         arch, 1 << exponent, 1 << page_alignment));
    }
    slice->alignment = exponent;
  }
  write_universal(std::move(slices), request.output, {.fat64 = fat64});
}

void create(const LipoRequest& request) {
  // Inputs whose headers name no CPU take the format of the others. Only Darwin's tools leave
  // nothing else, with -flto.
  Format format = Format::macho;
  for (const LipoRequest::Input& input : request.inputs) {
    const Slice first = read_binary(input.path).slices.front();
    if (!names_a_cpu(first)) continue;
    format = first.machine.format;
    break;
  }
  std::vector<Slice> slices;
  for (const auto& input : request.inputs) append(slices, read_input(input, format).slices);
  write(std::move(slices), request, request.fat64);
}

std::vector<Slice> with_replacements(const Binary& binary, const LipoRequest& request) {
  std::vector<Slice> slices = binary.slices;
  for (const LipoRequest::Input& input : request.replacements) {
    Slice& slice = slices[&binary.slice_named(input.arch) - binary.slices.data()];
    if (slice.file != binary.slices.front().file) {
      throw Error(format("duplicate slice: {} and {} both replace {}", slice.file->path(),
                         input.path, slice.arch()));
    }
    slice = read_input(input, slice.machine.format).slices.front();
  }
  return slices;
}

/// -thin, -extract, -remove and -replace.
void edit(const LipoRequest& request) {
  const Binary binary = read_known_input(request.inputs.front());
  if (!binary.is_universal()) {
    throw Error(format("{} is not a universal file: it is for {} alone", binary.path,
                       binary.archs().front()));
  }
  Strings named;
  for (const std::string& word : request.archs) named.push_back(binary.slice_named(word).arch());
  if (request.operation == Operation::thin) {
    extract_slice(binary.slice_named(named.front()), request.output);
    return;
  }
  std::vector<Slice> slices = with_replacements(binary, request);
  std::erase_if(slices, [&](const Slice& slice) {
    return contains(named, slice.arch()) != (request.operation == Operation::extract);
  });
  if (slices.empty()) throw Error(format("-remove would leave nothing of {}", binary.path));
  write(std::move(slices), request, request.fat64 || binary.container == Container::macho_fat64);
}

void edit_trees(const LipoRequest& request) {
  if (!request.alignments.empty()) throw usage_error("-segalign does not go with folders");
  std::vector<Tree> trees;
  for (const auto& [path, arch] : request.inputs) {
    if (!is_folder(path)) throw Error(format("{} is not a folder, as another input is", path));
    trees.push_back({path, arch});
  }
  if (request.operation == Operation::thin) {
    for (const Path& path : thin_tree(trees.front().root, request.archs.front(), request.output)) {
      warn(format("{} is not for {}, and was copied as it is", path, request.archs.front()));
    }
    return;
  }
  if (request.operation != Operation::create) {
    throw usage_error(
        format("{} is a folder, and only -create and -thin take those", trees[0].root));
  }
  const std::vector<Path> differing = merge_trees(trees, request.output, {.fat64 = request.fat64});
  if (differing.empty()) return;
  Error error(format("{} cannot be merged; all the rest is in {}",
                     count_of(differing.size(), "file"), request.output));
  for (const Path& path : differing) error = error.with_note(format("{} differs", path));
  throw error.with_help(
      format("each version is kept as NAME{}ARCH, which `xtc lipo -thin` turns "
             "back into NAME",
             version_marker));
}

}  // namespace

LipoResult lipo(const LipoRequest& request) {
  if (std::any_of(request.inputs.begin(), request.inputs.end(),
                  [](const LipoRequest::Input& input) { return is_folder(input.path); })) {
    edit_trees(request);
    return {};
  }
  switch (request.operation) {
    case Operation::info:
    case Operation::detailed_info:
      return {describe_inputs(request)};
    case Operation::archs:
      return {join(read_known_input(request.inputs.front()).archs(), " ") + '\n'};
    case Operation::verify:
      return {.ok = has_every_slice(read_known_input(request.inputs.front()), request.archs)};
    case Operation::create:
      create(request);
      return {};
    default:
      edit(request);
      return {};
  }
}

}  // namespace xtc::objfile
