// AMC. The files are a project and a module, which is also tried as an interface and as a memo. The
// machine has no World, and so none of the built-ins for files and commands.

#include "describe/amc/interface.h"
#include "describe/amc/memo.h"
#include "support/fuzzing.h"

namespace xtc::fuzz {
namespace {

using namespace describe::amc;

/// Most mutations of a loop never end, and the real allowance would leave time for few of them.
constexpr size_t steps_per_block = 20'000;

void run_block(Machine& machine, const Sequence& block) {
  machine.start_block();
  machine.spend(most_steps - steps_per_block);
  attempt([&] { machine.evaluate(block, {}); });
}

void run_project(const SourceText& source) {
  Machine machine;
  for (Statement& statement : parse_statements(source)) {
    if (auto* procedure = std::get_if<Procedure>(&statement)) machine.define(std::move(*procedure));
    if (const auto* block = std::get_if<DoStatement>(&statement)) run_block(machine, block->code);
  }
}

void read_module(const SourceText& source) {
  BodyReader body(parse_header(source).body);
  while (!body.tokens().at_end()) {
    expect(body.place().offset < source.text().size(), "the reader stays within the text");
    body.token();
    body.parameters();
    if (body.tokens().peek() == '{') body.block();
  }
  body.rest();
}

void fuzz(std::string_view input) {
  const Strings files = split_files(input, 2);
  attempt([&] { run_project({"project.amc", files[0]}); });
  Memo::decode(files[1]).encode();
  const SourceText module("module.d", files[1]);
  attempt([&] { read_module(module); });
  Interface::parse(module).text();
}

const Target target("amc", fuzz);

}  // namespace
}  // namespace xtc::fuzz
