#include "objfile/symbols.h"

#include "objfile/archive.h"
#include "objfile/formats.h"
#include "objfile/universal.h"

namespace xtc::objfile {

void SymbolCollector::add(Symbol symbol, bool defined) {
  budget_.spend(sizeof symbol + symbol.name.size());
  (defined ? symbols_.defined : symbols_.needed).push_back(std::move(symbol));
}

Symbols SymbolCollector::finish() {
  const auto by_name = [](const Symbol& a, const Symbol& b) { return a.name < b.name; };
  std::stable_sort(symbols_.defined.begin(), symbols_.defined.end(), by_name);
  std::stable_sort(symbols_.needed.begin(), symbols_.needed.end(), by_name);
  return std::move(symbols_);
}

Symbols symbols_of(std::string_view bytes) {
  if (is_elf(bytes)) return elf_symbols(bytes);
  if (is_macho(bytes)) return macho_symbols(bytes);
  if (is_wasm(bytes)) return wasm_symbols(bytes);
  if (is_coff(bytes)) return coff_symbols(bytes);
  return {.known = false};
}

std::vector<ObjectSymbols> read_symbols(const Path& path) {
  const MappedFile file(path);
  return in_file(path, [&]() -> std::vector<ObjectSymbols> {
    if (container_of(file.bytes()) != Container::none) {
      throw Error("a universal file has symbols only in each of its slices");
    }
    if (!is_archive(file.bytes())) return {{"", symbols_of(file.bytes())}};
    std::vector<ObjectSymbols> objects;
    for (ArchiveReader archive(file.bytes()); const auto member = archive.next();) {
      objects.push_back({std::string(member->name),
                         is_thin_archive(file.bytes())
                             ? symbols_of(MappedFile(path.parent_path() / member->name).bytes())
                             : symbols_of(member->bytes)});
    }
    return objects;
  });
}

Digest interface_digest(std::string_view bytes) {
  return is_elf(bytes) ? elf_interface_digest(bytes) : hash_bytes(bytes);
}

Digest read_interface_digest(const Path& path) {
  const Binary binary = read_binary(path);
  Hasher hasher;
  for (const Slice& slice : binary.slices) {
    const Digest digest = in_file(path, [&] { return interface_digest(slice.bytes()); });
    if (!binary.is_universal()) return digest;
    hasher.add(digest);
  }
  return hasher.finish();
}

std::vector<Section> sections_of(std::string_view bytes) {
  return is_elf(bytes) ? elf_sections(bytes) : std::vector<Section>();
}

std::optional<std::string> first_difference(std::string_view left, std::string_view right) {
  if (left == right) return std::nullopt;
  std::vector<Section> ours;
  std::vector<Section> theirs;
  try {
    theirs = sections_of(right);
    if (!theirs.empty()) ours = sections_of(left);
  } catch (const Error&) {
    ours.clear();  // A faulty compiler writes damaged files, and those differ at some byte.
  }
  for (size_t i = 0; !ours.empty() && i < std::max(ours.size(), theirs.size()); ++i) {
    if (i == ours.size()) return format("section {}", theirs[i].name);
    if (i == theirs.size() || ours[i].name != theirs[i].name || ours[i].size != theirs[i].size ||
        ours[i].bytes != theirs[i].bytes) {
      return format("section {}", ours[i].name);
    }
  }
  const auto place = std::mismatch(left.begin(), left.end(), right.begin(), right.end()).first;
  return format("byte {}", place - left.begin());
}

}  // namespace xtc::objfile
