#include <set>

#include "catalog/catalog.h"
#include "catalog/installed.h"
#include "cli/pack_view.h"
#include "cli/parser.h"
#include "cli/subcommands.h"

namespace xtc::cli {

int run_list(const Invocation& invocation) {
  bool installed_only = false;
  bool json = false;
  Parser parser(invocation);
  parser.flag("--installed", installed_only, "Only the packs in the store");
  parser.flag("--json", json, "Print JSON");
  parser.parse();

  Strings all = catalog::installed_pack_names();
  if (!installed_only) append(all, catalog::all_pack_names());
  std::vector<PackView> views;
  for (const std::string& name : std::set(all.begin(), all.end())) {
    views.push_back(view_pack({}, name));
  }
  if (json) {
    print_line("{}", to_json(views));
    return 0;
  }
  for (const PackView& view : views) {
    print_line("{:<15} {:<10} {}", view.pack.name, view.installed ? "installed" : "",
               view.pack.description);
  }
  return 0;
}

}  // namespace xtc::cli
