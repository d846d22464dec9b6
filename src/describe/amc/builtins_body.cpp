// The built-ins with which a module type reads the body of its modules.

#include "describe/amc/compiler.h"
#include "describe/amc/scoped.h"

namespace xtc::describe::amc {
namespace {

/// The argument that deals with `keyword`: the only one, or the one after its name.
size_t handler_of(const Call& call, std::string_view keyword, Place place) {
  if (call.size() == 1) return 0;
  Strings known;
  for (size_t index = 0; index < call.size(); index += 2) {
    if (known.emplace_back(call.evaluate(index)) == keyword) return index + 1;
  }
  throw unknown_name("keyword", keyword, place, known, "here there can be " + join(known, ", "));
}

}  // namespace

std::string Compiler::parse_keywords(const Call& call, bool in_block) {
  if (call.size() > 1 && call.size() % 2 != 0) {
    throw Error(
        format("`{}` takes one handler, or pairs of a keyword and a handler", call.item.text));
  }
  Compilation& current = compilation(call);
  Scanner& in = current.body.tokens();
  if (in_block) in.expect("{");
  std::string result;
  while (in_block ? !in.accept("}") : !in.at_end()) {
    if (in.accept(";")) continue;
    const Place place = in.place();
    const std::string keyword(in.identifier(in_block ? "a keyword or `}`" : "a keyword"));
    const size_t handler = handler_of(call, keyword, place);
    const Scoped parameters(current.parameters, current.body.parameters());
    // Not Scoped, so that an error still finds it.
    const Place outer = std::exchange(current.keyword, place);
    Machine::extend(result, call.evaluate(handler, {{"keyword", keyword}}));
    current.keyword = outer;
    if (in.peek() == '{') throw in.place().error(format("`{}` takes no block", keyword));
  }
  return result;
}

void Compiler::define_body() {
  machine_.define_lazy("parse_module", {1},
                       [this](const Call& call) { return parse_keywords(call, false); });
  machine_.define_lazy("parse_block", {1},
                       [this](const Call& call) { return parse_keywords(call, true); });

  using Reader = std::string (*)(Compilation&);
  const auto define = [this](const std::string& name, Reader read) {
    machine_.define(name, {0, 0},
                    [this, read](const Call& call) { return read(compilation(call)); });
  };
  define("block_present", [](Compilation& in) { return truth(in.body.tokens().peek() == '{'); });
  define("at_end", [](Compilation& in) { return truth(in.body.tokens().at_end()); });
  define("read_block", [](Compilation& in) { return std::string(in.body.block()); });
  define("read_body", [](Compilation& in) { return std::string(in.body.rest()); });
  define("read_token", [](Compilation& in) { return in.body.token(); });
  define("param_count", [](Compilation& in) { return std::to_string(in.parameters.size()); });
  define("src_lineno",
         [](Compilation& in) { return std::to_string(in.body.place().location().line); });
  define("src_column",
         [](Compilation& in) { return std::to_string(in.body.place().location().column); });

  machine_.define("param", {1, 1}, [this](const Call& call) {
    const Compilation& current = compilation(call);
    const int64_t number = call.integer(0);
    if (number < 1 || std::cmp_greater(number, current.parameters.size())) {
      throw current.keyword.error(format("parameter {} is missing", number));
    }
    return current.parameters[number - 1];
  });
  machine_.define("error", {1, 1}, [this](const Call& call) -> std::string {
    throw(compilation_ ? compilation_->keyword : call.item.place).error(call[0]);
  });
}

}  // namespace xtc::describe::amc
