#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xtc::languages::sml {

/// The four kinds of module. Dependency analysis follows no other names.
enum class Space : uint8_t { structure, signature, functor, funsig };

struct Symbol {
  Space space = Space::structure;
  std::string name;

  auto operator<=>(const Symbol&) const = default;
};

/// The space that "structure", "signature", "functor" or "funsig" stands for.
std::optional<Space> space_named(std::string_view keyword);

/// "structure List".
std::string to_string(const Symbol& symbol);

/// As one word for the worker: a letter for the space, then the name.
std::string to_word(const Symbol& symbol);
std::optional<Symbol> from_word(std::string_view word);

}  // namespace xtc::languages::sml
