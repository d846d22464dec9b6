#include "catalog/installed.h"
#include "cli/store/commands.h"
#include "store/upkeep.h"

namespace xtc::cli {

int run_remove(const Invocation& invocation) {
  Strings packs;
  Parser parser(invocation);
  parser.operands("PACK", packs, Parser::Need::required, "Packs to remove");
  parser.parse();

  for (std::string& name : packs) {
    name = known_pack(name);
    if (!is_folder(catalog::versions_directory(name))) {
      throw Error(format("pack {} is not installed", name));
    }
  }
  for (const std::string& name : packs) {
    print_line("removed {}, which frees {}", name, describe_size(store::remove_pack(name)));
  }
  return 0;
}

}  // namespace xtc::cli
