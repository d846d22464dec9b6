#include "objfile/rename.h"

#include <elf.h>

#include "objfile/elf.h"

namespace xtc::objfile {

// Relocations refer to symbols by number, so only the string table has to grow. A longer copy of it
// goes at the end of the file, and its section header is pointed there.
std::string rename_elf_symbols(std::string_view bytes,
                               const std::map<std::string, std::string, std::less<>>& names) {
  const ElfFile elf(bytes);
  std::string copy(bytes);
  const ElfFile::Section* table = elf.find_section(SHT_SYMTAB);
  if (table == nullptr) return copy;
  const ByteOrder order = elf.machine().byte_order;
  const unsigned word = elf.machine().bits / 8;
  const auto patch = [&](uint64_t offset, uint64_t value, unsigned width) {
    std::string field;
    append_number(field, value, width, order);
    copy.replace(offset, width, field);
  };

  std::string strings(elf.section(table->link).content.bytes());
  const uint64_t first_symbol = table->content.bytes().data() - bytes.data();
  const uint64_t symbol_size = word == 8 ? sizeof(Elf64_Sym) : sizeof(Elf32_Sym);
  for (size_t i = 1; i < elf.symbol_count(*table); ++i) {
    const ElfFile::Symbol symbol = elf.symbol(*table, i);
    const auto name = names.find(symbol.name);
    if (symbol.binding == STB_LOCAL || name == names.end()) continue;
    patch(first_symbol + i * symbol_size, strings.size(), 4);
    strings.append(name->second).push_back('\0');
  }

  const Reader file(bytes, order, "the ELF header");
  const uint64_t header =
      file.number(24 + 2 * word, word) + uint64_t{table->link} * file.u16(34 + 3 * word);
  patch(header + 8 + uint64_t{2} * word, copy.size(), word);
  patch(header + 8 + uint64_t{3} * word, strings.size(), word);
  return copy + strings;
}

}  // namespace xtc::objfile
