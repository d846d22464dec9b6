#pragma once

#include <map>
#include <string>
#include <string_view>

namespace xtc::objfile {

/// A copy of an ELF object in which these global symbols, defined or needed, have new names.
std::string rename_elf_symbols(std::string_view bytes,
                               const std::map<std::string, std::string, std::less<>>& names);

}  // namespace xtc::objfile
