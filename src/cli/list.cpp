#include "base/format.h"
#include "catalog/catalog.h"
#include "cli/parser.h"
#include "cli/subcommands.h"

namespace xtc::cli {

int run_list(const Invocation& invocation) {
  Parser parser(invocation);
  parser.parse();
  for (const std::string& name : catalog::all_pack_names()) print_line("{}", name);
  return 0;
}

}  // namespace xtc::cli
