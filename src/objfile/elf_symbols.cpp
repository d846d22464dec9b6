#include <elf.h>

#include <map>

#include "objfile/elf.h"
#include "objfile/formats.h"

namespace xtc::objfile {
namespace {

/// Which sections belong to a COMDAT group. A group is a word of flags, then section numbers.
std::vector<bool> comdat_sections(const ElfFile& elf) {
  std::vector<bool> comdat(elf.sections().size());
  size_t members = 0;
  for (const ElfFile::Section& group : elf.sections()) {
    if (group.type != SHT_GROUP || (group.content.u32(0) & GRP_COMDAT) == 0) continue;
    for (uint64_t at = 4; at < group.size; at += 4) {
      const uint32_t member = group.content.u32(at);
      if (member >= comdat.size() || ++members > comdat.size()) {
        throw Error("an ELF section group is damaged");
      }
      comdat[member] = true;
    }
  }
  return comdat;
}

void add_table(const ElfFile& elf, const ElfFile::Section& table, SymbolCollector& symbols) {
  const std::vector<bool> comdat = comdat_sections(elf);
  const ElfFile::Section* wide_numbers = elf.find_section(SHT_SYMTAB_SHNDX);
  for (size_t i = 1; i < elf.symbol_count(table); ++i) {
    const ElfFile::Symbol entry = elf.symbol(table, i);
    // SPARC declares the global registers that it uses as symbols of a processor-specific type.
    if (entry.binding == STB_LOCAL || entry.name.empty() || entry.type >= STT_LOPROC) continue;
    uint64_t section = entry.section < SHN_LORESERVE ? entry.section : 0;
    if (entry.section == SHN_XINDEX && wide_numbers != nullptr) {
      section = wide_numbers->content.u32(4 * i);
    }
    // Some CPUs have their own numbers for small or large common data.
    const bool common =
        entry.section == SHN_COMMON || (entry.section >= SHN_LOPROC && entry.section <= SHN_HIPROC);
    const int visibility = ELF32_ST_VISIBILITY(entry.other);
    Symbol symbol{
        .name = std::string(entry.name),
        .comdat = entry.binding == STB_GNU_UNIQUE || (section < comdat.size() && comdat[section]),
        .hidden = visibility == STV_HIDDEN || visibility == STV_INTERNAL};
    if (entry.binding == STB_WEAK) symbol.binding = Binding::weak;
    if (common) symbol.binding = Binding::common;
    symbols.add(std::move(symbol), entry.section != SHN_UNDEF);
  }
}

/// With -flto, GCC leaves the real table empty and writes one for its linker plugin. An entry is a
/// name, a COMDAT group's name, a kind, a visibility and twelve bytes more.
void add_lto_table(const Reader& table, SymbolCollector& symbols) {
  enum LtoKind : uint8_t { defined, weak_defined, needed, weak_needed, common };
  constexpr uint8_t first_hidden_visibility = 2;
  for (uint64_t at = 0; at < table.size(); at += 14) {
    const std::string_view name = table.c_string(at);
    const std::string_view group = table.c_string(at + name.size() + 1);
    at += name.size() + group.size() + 2;
    const uint8_t kind = table.u8(at);
    Symbol symbol{.name = std::string(name),
                  .comdat = !group.empty(),
                  .hidden = table.u8(at + 1) >= first_hidden_visibility};
    if (kind == weak_defined || kind == weak_needed) symbol.binding = Binding::weak;
    if (kind == common) symbol.binding = Binding::common;
    symbols.add(std::move(symbol), kind != needed && kind != weak_needed);
  }
}

/// The versions that a shared library defines, by their number in .gnu.version.
std::map<uint16_t, Digest> defined_versions(const ElfFile& elf) {
  std::map<uint16_t, Digest> versions;
  const ElfFile::Section* table = elf.find_section(SHT_GNU_verdef);
  if (table == nullptr) return versions;
  const Reader& content = table->content;
  for (uint64_t at = 0, step = 1; step != 0; at += step) {
    const uint32_t name = content.u32(at + content.u32(at + offsetof(Elf32_Verdef, vd_aux)));
    versions[content.u16(at + offsetof(Elf32_Verdef, vd_ndx))] =
        hash_bytes(elf.string_of(*table, name));
    step = content.u32(at + offsetof(Elf32_Verdef, vd_next));
  }
  return versions;
}

/// One digest for each dynamic symbol. Needed ones count too: a program exports what its libraries
/// need of it, and does not link if nothing defines it.
std::vector<Digest> dynamic_symbol_digests(const ElfFile& elf, const ElfFile::Section& table) {
  constexpr uint16_t version_is_hidden = 0x8000;
  std::map<uint16_t, Digest> versions = defined_versions(elf);
  const ElfFile::Section* version_numbers = elf.find_section(SHT_GNU_versym);
  std::vector<Digest> digests;
  for (size_t i = 1; i < elf.symbol_count(table); ++i) {
    const ElfFile::Symbol symbol = elf.symbol(table, i);
    if (symbol.binding == STB_LOCAL) continue;
    const bool defined = symbol.section != SHN_UNDEF;
    Hasher hasher;
    hasher.add(symbol.name).add(symbol.binding).add(symbol.type).add(symbol.other).add(defined);
    if (defined && version_numbers != nullptr) {
      const uint16_t number = version_numbers->content.u16(2 * i);
      hasher.add(versions[number & ~version_is_hidden]).add(number & version_is_hidden);
    }
    if (symbol.section == SHN_ABS) hasher.add(symbol.value);
    if (defined && symbol.type != STT_FUNC && symbol.type != STT_GNU_IFUNC) {
      // A program may hold a copy of the data, placed by whether it can be written.
      hasher.add(symbol.size);
      if (symbol.section < SHN_LORESERVE) hasher.add(elf.section(symbol.section).flags);
    }
    digests.push_back(hasher.finish());
  }
  std::sort(digests.begin(), digests.end());
  return digests;
}

}  // namespace

Symbols elf_symbols(std::string_view bytes) {
  const ElfFile elf(bytes);
  SymbolCollector symbols(bytes);
  bool link_time_code = false;
  for (const ElfFile::Section& section : elf.sections()) {
    if (!elf.name_of(section).starts_with(".gnu.lto_.symtab")) continue;
    add_lto_table(section.content, symbols);
    link_time_code = true;
  }
  const ElfFile::Section* table = elf.find_section(elf.type() == ET_DYN ? SHT_DYNSYM : SHT_SYMTAB);
  if (table != nullptr && !link_time_code) add_table(elf, *table, symbols);
  return symbols.finish();
}

Digest elf_interface_digest(std::string_view bytes) {
  const ElfFile elf(bytes);
  const ElfFile::Section* table = elf.find_section(SHT_DYNSYM);
  const ElfFile::Section* dynamic = elf.find_section(SHT_DYNAMIC);
  if (table == nullptr || dynamic == nullptr) return hash_bytes(bytes);
  Hasher hasher;
  hasher.add(elf.machine().type).add(elf.machine().bits).add(elf.flags());
  for (const auto [tag, value] : elf.dynamic_entries(dynamic->content)) {
    if (tag == DT_SONAME || tag == DT_NEEDED || tag == DT_RUNPATH || tag == DT_RPATH) {
      hasher.add(tag).add(hash_bytes(elf.string_of(*dynamic, value)));
    }
  }
  for (const Digest& symbol : dynamic_symbol_digests(elf, *table)) hasher.add(symbol);
  return hasher.finish();
}

}  // namespace xtc::objfile
