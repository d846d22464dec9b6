#include "describe/amc/cgl.h"

namespace xtc::describe::amc {
namespace {

using Form = Item::Form;

class Parser {
 public:
  explicit Parser(Scanner& in) : in_(in) {}

  Sequence sequence() {
    const Nesting nesting(depth_, deepest_brackets, "brackets", in_.place());
    Sequence items;
    while (!in_.at_end() && !contains(std::string_view(",;)}"), in_.peek())) {
      if (in_.peek() == '(') {
        for (Item& inner : enclosed("(", ")")) items.push_back(std::move(inner));
      } else {
        items.push_back(item());
      }
    }
    return items;
  }

  Sequence enclosed(std::string_view open, std::string_view close) {
    const Place start = in_.place();
    in_.expect(open);
    Sequence items = sequence();
    expect_closing(close, start);
    return items;
  }

 private:
  Item item() {
    const Place place = in_.place();
    if (auto literal = accept_literal(in_)) return {Form::literal, place, std::move(*literal)};
    if (in_.accept("~")) return {Form::literal, place, std::string(in_.identifier("a name"))};
    if (in_.accept("@")) return {Form::call, place, "@", arguments()};
    Item item{Form::name, place, std::string(in_.identifier("a string, a number or a name"))};
    if (in_.accept("=")) {
      item.form = Form::assignment;
      item.arguments.push_back(enclosed("(", ")"));
    } else if (in_.peek() == '(') {
      item.form = Form::call;
      item.arguments = arguments();
    }
    return item;
  }

  std::vector<Sequence> arguments() {
    const Place start = in_.place();
    in_.expect("(");
    std::vector<Sequence> list;
    if (in_.accept(")")) return list;
    do list.push_back(sequence());
    while (in_.accept(","));
    expect_closing(")", start);
    return list;
  }

  void expect_closing(std::string_view bracket, Place opened) {
    if (in_.accept(bracket)) return;
    throw with_link(in_.expected(format("`{}`", bracket)), "to close the bracket at", opened);
  }

  Scanner& in_;
  int depth_ = 0;
};

}  // namespace

Sequence parse_sequence(Scanner& in) { return Parser(in).sequence(); }

Sequence parse_enclosed(Scanner& in, std::string_view open, std::string_view close) {
  return Parser(in).enclosed(open, close);
}

}  // namespace xtc::describe::amc
