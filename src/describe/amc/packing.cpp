#include "describe/amc/packing.h"

#include <charconv>

namespace xtc::describe::amc {

std::string pack(const Strings& fields) {
  std::string packed;
  for (const std::string& field : fields) packed += std::to_string(field.size()) + ':' + field;
  return packed;
}

std::optional<std::string_view> take_field(std::string_view& packed) {
  size_t length = 0;
  const auto [end, failure] = std::from_chars(packed.begin(), packed.end(), length);
  const std::string_view rest(end, packed.end());
  if (failure != std::errc() || !rest.starts_with(':') || length >= rest.size()) return {};
  packed = rest.substr(1 + length);
  return rest.substr(1, length);
}

std::optional<Strings> unpack(std::string_view packed) {
  Strings fields;
  while (const auto field = take_field(packed)) fields.emplace_back(*field);
  if (!packed.empty()) return {};
  return fields;
}

}  // namespace xtc::describe::amc
