#pragma once

// The built-ins of CGL that touch nothing outside the machine. docs/amc.md lists them.

#include "describe/amc/machine.h"

namespace xtc::describe::amc {

void define_control(Machine& machine);
void define_integers(Machine& machine);
void define_strings(Machine& machine);
void define_tables(Machine& machine);

}  // namespace xtc::describe::amc
