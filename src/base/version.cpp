#include "base/version.h"

namespace xtc {

std::string_view version() { return XTC_VERSION; }

}  // namespace xtc
