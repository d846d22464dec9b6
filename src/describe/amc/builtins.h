#pragma once

// The built-ins of CGL that touch nothing outside the machine. docs/amc.md lists them.

#include "describe/amc/machine.h"

namespace xtc::describe::amc {

void define_control(Machine& machine);
void define_integers(Machine& machine);
void define_strings(Machine& machine);
void define_tables(Machine& machine);

/// Strings as one string, each after its length. This is what `record` makes.
std::string pack(const Strings& fields);
/// Nothing if `packed` is not of that form.
std::optional<Strings> unpack(std::string_view packed);

}  // namespace xtc::describe::amc
