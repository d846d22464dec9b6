#pragma once

#include "retarget/language.h"

namespace xtc::retarget {

std::unique_ptr<Language> make_sml_language(const Workshop& workshop);

/// The pack whose Standard ML serves `pack`.
std::string sml_machine_for(const std::string& pack);

}  // namespace xtc::retarget
