#pragma once

// Strings as one string, each after its length and a colon. CGL's records and the notes that the
// engine keeps for modules have this form.

#include "base/strings.h"

namespace xtc::describe::amc {

std::string pack(const Strings& fields);

/// Takes the first field off `packed`; nothing if it does not start with a whole one.
std::optional<std::string_view> take_field(std::string_view& packed);

/// Nothing if `packed` is not of that form.
std::optional<Strings> unpack(std::string_view packed);

}  // namespace xtc::describe::amc
