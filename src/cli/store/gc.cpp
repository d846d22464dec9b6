#include "cli/store/commands.h"
#include "store/upkeep.h"

namespace xtc::cli {

int run_gc(const Invocation& invocation) {
  bool all_downloads = false;
  Parser parser(invocation);
  parser.flag("--downloads", all_downloads,
              "Also remove the downloads that installed packs came from");
  parser.parse();

  print_line("freed {}", describe_size(store::collect_garbage(all_downloads)));
  return 0;
}

}  // namespace xtc::cli
