// ComPact. The files are a pkgconf.cbcl and a PkgDesc. Actions are expanded, and never run.

#include "describe/compact/contents.h"
#include "support/fuzzing.h"

namespace xtc::fuzz {
namespace {

using namespace describe::compact;

void fuzz(std::string_view input) {
  static const Tpc tpc = Tpc::parse("hppa-unix-elf-gcc-debug,static");
  const Strings files = split_files(input, 2);
  Package package{.name = "package", .root = fs::current_path()};
  attempt([&] { package.description = parse_pkgdesc({"PkgDesc", files[1]}, tpc); });

  const SourceText source("pkgconf.cbcl", files[0]);
  std::vector<CbclFile> configuration;
  configuration.push_back(parse_cbcl(source));
  package.config = std::make_shared<Config>(std::move(configuration), tpc);
  // It would read any file on the machine.
  if (source.text().find("fileval") != std::string::npos) return;

  const Contents contents = Contents::read(package, tpc);
  Evaluator evaluator(package.config->variables(), package_variables(contents, {}, tpc, {}),
                      package.root);
  for (const Rule& rule : package.config->rules()) {
    attempt([&] {
      if (rule.action == nullptr) throw package.config->missing_action(rule);
      evaluator.expand(rule.action->value, {{"PKG_ActSource", std::string("src/main.c")},
                                            {"PKG_ActObjects", Strings{"a.o", "b c.o"}}});
    });
  }
}

const Target target("cbcl", fuzz);

}  // namespace
}  // namespace xtc::fuzz
