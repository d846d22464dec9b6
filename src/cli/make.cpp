#include "cli/make_options.h"
#include "cli/subcommands.h"
#include "describe/cm/functions.h"

namespace xtc::cli {

namespace cm = describe::cm;

int run_make(const Invocation& invocation) {
  cm::Request request;
  Parser parser(invocation);
  parser.operand("FILE", request.root, Parser::Need::optional,
                 "The description (default: CM_ROOT, else sources.cm)");
  parser.option("-o,--output", "OUT", request.output,
                "The program; or a library, if the name ends in .a, .so, .dylib or .dll");
  add_request_options(parser, request);
  parser.parse();
  request.project = catalog::Project::find();

  cm::Session session(std::move(request));
  const std::unique_ptr<cm::FrontEnd> front_end = cm::open_front_end(session);
  front_end->make();
  if (session.settings().show_exports && !session.engine().options().dry_run) {
    write_stdout(cm::describe_exports(*front_end));
  }
  return 0;
}

}  // namespace xtc::cli
