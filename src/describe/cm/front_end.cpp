#include "describe/cm/front_end.h"

namespace xtc::describe::cm {

Hooks language_hooks(Session& /*session*/) { return {}; }

std::unique_ptr<FrontEnd> open_front_end(Session& session, const LoadOptions& options) {
  Description description = session.load(session.platforms()[0], options);
  if (description.language == Language::sml) throw Error("this xtc cannot build Standard ML");
  throw Error("this xtc cannot build C");
}

}  // namespace xtc::describe::cm
