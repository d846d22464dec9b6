#include "describe/amc/statements.h"

namespace xtc::describe::amc {
namespace {

const Strings statement_keywords = {"type", "loc",   "def_loc", "include", "state_file",
                                    "root", "final", "set",     "do",      "proc"};

Sequence block(Scanner& in) { return parse_enclosed(in, "{", "}"); }

template <typename T>
void set_once(std::optional<T>& attribute, T value, std::string_view name, Place place) {
  if (attribute) throw place.error(format("the type has `{}` twice", name));
  attribute = std::move(value);
}

std::string extension(Scanner& in) {
  const Place place = in.place();
  std::string text = expect_word(in, "an extension");
  if (contains(text, '/')) throw place.error("an extension cannot hold `/`");
  return text.starts_with('.') ? text.substr(1) : text;
}

void type_attribute(Scanner& in, ModuleType& type) {
  const Place place = in.place();
  if (in.accept("auto_include")) return append(type.auto_includes, parse_uses(in));
  if (in.accept("compile")) return set_once(type.compile, block(in), "compile", place);
  if (in.accept("make do")) return set_once(type.make_do, block(in), "make do", place);
  if (in.accept("make")) return set_once(type.make, block(in), "make", place);
  if (in.accept("outext")) return set_once(type.outext, extension(in), "outext", place);
  throw in.expected("`auto_include`, `compile`, `make`, `outext` or `}`",
                    {"auto_include", "compile", "make", "outext"});
}

ModuleType module_type(Scanner& in) {
  ModuleType type{.place = in.place()};
  type.name = in.identifier("the type's name");
  in.expect("{");
  while (!in.accept("}")) {
    if (!in.accept(";")) type_attribute(in, type);
  }
  return type;
}

LocStatement loc(Scanner& in) {
  LocStatement loc{.place = in.place()};
  loc.name = in.identifier("the location's name");
  in.expect("=");
  in.expect("(");
  loc.sources = parse_sequence(in);
  if (!in.accept(",")) throw in.expected("`,` and the folder for interface files");
  loc.interfaces = parse_sequence(in);
  if (!in.accept(",")) throw in.expected("`,` and the folder for output files");
  loc.outputs = parse_sequence(in);
  in.expect(")");
  loc.makes_folders = in.accept("make");
  if (in.accept("fetcher")) loc.fetcher = block(in);
  if (in.sees("make")) throw in.place().error("`make` must come once, before `fetcher`");
  return loc;
}

IncludeStatement include(Scanner& in, Place place) {
  in.expect("(");
  IncludeStatement include{place, in.accept("once"), parse_sequence(in)};
  in.expect(")");
  return include;
}

std::optional<Final> accept_final(Scanner& in) {
  const Place place = in.place();
  if (in.accept("final do")) return Final{place, false, block(in)};
  if (in.accept("final")) return Final{place, true, parse_enclosed(in, "(", ")")};
  return {};
}

Root root(Scanner& in, Place place) {
  Root root{{.module = "root", .place = place}};
  if (!in.at_end() && !in.sees(";") && !in.sees("in") && !in.sees("final")) {
    root.module.place = in.place();
    root.module.module = parse_module_name(in);
  }
  if (in.accept("in")) root.module.location = in.identifier("a location");
  root.final = accept_final(in);
  return root;
}

/// With no bracket to end it, the sequence needs its `;`.
Sequence up_to_semicolon(Scanner& in) {
  Sequence code = parse_sequence(in);
  if (!in.at_end()) in.expect(";");
  return code;
}

SetStatement set(Scanner& in) {
  SetStatement set{std::string(in.identifier("an environment variable's name"))};
  in.expect("=");
  set.value = in.peek() == '{' ? block(in) : up_to_semicolon(in);
  return set;
}

Procedure procedure(Scanner& in) {
  Procedure procedure{.place = in.place()};
  procedure.name = in.identifier("the procedure's name");
  if (in.accept("(")) {
    if (!is_digit(in.peek())) throw in.expected("the number of arguments");
    const auto count = static_cast<size_t>(to_integer(*accept_literal(in)));
    procedure.arity = {count, count};
    in.expect(")");
  }
  in.expect("=");
  procedure.body = up_to_semicolon(in);
  return procedure;
}

Statement statement(Scanner& in) {
  const Place place = in.place();
  if (in.accept("type")) return module_type(in);
  if (in.accept("loc")) return loc(in);
  if (in.accept("def_loc")) {
    const Place name = in.place();
    return DefLocStatement{std::string(in.identifier("a location")), name};
  }
  if (in.accept("include")) return include(in, place);
  if (in.accept("state_file")) return StateFileStatement{place, parse_enclosed(in, "(", ")")};
  if (in.accept("root")) return root(in, place);
  if (in.accept("set")) return set(in);
  if (in.accept("do")) return DoStatement{block(in)};
  if (in.accept("proc")) return procedure(in);
  if (std::optional<Final> final = accept_final(in)) return std::move(*final);
  throw in.expected("a statement, such as `type`, `loc` or `root`", statement_keywords);
}

}  // namespace

std::vector<Statement> parse_statements(const SourceText& source) {
  std::vector<Statement> statements;
  for (Scanner in = scan({&source}); !in.at_end();) {
    if (!in.accept(";")) statements.push_back(statement(in));
  }
  return statements;
}

}  // namespace xtc::describe::amc
