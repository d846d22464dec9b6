#include "base/abandon.h"
#include "base/files.h"
#include "cli/make_options.h"
#include "cli/subcommands.h"
#include "describe/amc/build.h"
#include "describe/cm/functions.h"
#include "describe/compact/build.h"

namespace xtc::cli {

namespace cm = describe::cm;

namespace {

/// Refuses the options that mean something only to CM.
describe::Request project_request(const cm::Request& request) {
  const auto refuse = [&](std::string_view option, std::string help) {
    return usage_error(format("{} does not apply to {}", option, request.root))
        .with_help(std::move(help));
  };
  if (!request.output.empty()) throw refuse("-o", "the description names its products");
  if (!request.entry.empty()) throw refuse("--entry", "it is for Standard ML");
  if (!request.defines.empty() || !request.undefines.empty()) {
    throw refuse("-D or -U", "they are for #if in CM descriptions");
  }
  if (!is_file(request.root)) throw Error(format("there is no file {}", request.root));
  std::string target = request.target;
  if (!request.architectures.empty()) {
    const auto toolchains =
        catalog::select_toolchains(request.project, target, request.architectures);
    if (toolchains.size() > 1) {
      throw refuse("more than one -arch", "build for each, and join the results with `xtc lipo`");
    }
    target = toolchains[0].pack.text();
  }
  return {request.root, request.project, target, request.options};
}

void make_description(cm::Request request) {
  auto session = std::make_unique<cm::Session>(std::move(request));
  session->engine().look_ahead();
  {
    const std::unique_ptr<cm::FrontEnd> front_end = cm::open_front_end(*session);
    front_end->make();
    if (session->settings().show_exports && !session->engine().options().dry_run) {
      write_stdout(cm::describe_exports(*front_end));
    }
  }
  session->engine().save();
  abandon(std::move(session));
}

}  // namespace

int run_make(const Invocation& invocation) {
  cm::Request request;
  Parser parser(invocation);
  parser.operand(
      "FILE", request.root, Parser::Need::optional,
      "A CM description, a PkgDesc or an *.amc project (default: CM_ROOT, else sources.cm)");
  parser.option("-o,--output", "OUT", request.output,
                "The program; or a library, if the name ends in .a, .so, .dylib or .dll");
  parser.option("--entry", "NAME", request.entry,
                "Standard ML: the function that OUT starts with (default: Main.main)");
  std::string tpc;
  parser.option("--tpc", "TPC", tpc,
                "For a PkgDesc: the configuration, such as hppa-unix-elf-gcc-debug");
  add_request_options(parser, request);
  parser.parse();
  request.project = catalog::Project::find();

  if (Path(request.root).filename() == "PkgDesc") {
    describe::compact::build_package(project_request(request), tpc);
    return 0;
  }
  if (!tpc.empty()) throw usage_error("--tpc is only for a PkgDesc").with_help("use --target");
  if (request.root.ends_with(".amc")) {
    describe::amc::build_project(project_request(request));
    return 0;
  }

  make_description(std::move(request));
  return 0;
}

}  // namespace xtc::cli
