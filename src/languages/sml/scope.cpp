#include "languages/sml/scope.h"

#include "base/error.h"

namespace xtc::languages::sml {

const Shape* Shape::empty() {
  static const Shape nothing;
  return &nothing;
}

const Shape* Shape::member(const Symbol& symbol) const {
  const auto found = members.find(symbol);
  return found == members.end() ? empty() : found->second;
}

Evaluation::Evaluation(std::string name, const Skeleton& skeleton, Shapes& shapes)
    : name_(std::move(name)), skeleton_(skeleton), shapes_(shapes) {}

const Shape* Evaluation::resume(const Import& import) {
  for (; next_ < skeleton_.code.size(); ++next_) {
    const Instruction& instruction = skeleton_.code[next_];
    switch (instruction.operation) {
      case Operation::use:
      case Operation::find: {
        const Shape* shape = look_up(instruction, import);
        if (shape == nullptr) return nullptr;
        if (instruction.operation == Operation::find) stack_.push_back(shape);
        break;
      }
      case Operation::select:
        stack_.back() = stack_.back()->member(skeleton_.symbols[instruction.symbol]);
        break;
      case Operation::bind:
        scopes_.back().members[skeleton_.symbols[instruction.symbol]] = pop();
        break;
      case Operation::open:
        copy_members(*pop(), scopes_.back());
        break;
      case Operation::drop:
        pop();
        break;
      case Operation::enter:
        scopes_.emplace_back();
        break;
      case Operation::leave:
        scopes_.pop_back();
        break;
      case Operation::close:
        stack_.push_back(close_scope());
        break;
      case Operation::merge: {
        const Shape* upper = pop();
        copy_members(*pop(), scopes_.emplace_back());
        copy_members(*upper, scopes_.back());
        stack_.push_back(close_scope());
        break;
      }
    }
  }
  return close_scope();
}

const Shape* Evaluation::look_up(const Instruction& instruction, const Import& import) const {
  const Symbol& symbol = skeleton_.symbols[instruction.symbol];
  for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
    const auto found = scope->members.find(symbol);
    if (found != scope->members.end()) return found->second;
  }
  return import(symbol, instruction.offset);
}

const Shape* Evaluation::pop() {
  const Shape* top = stack_.back();
  stack_.pop_back();
  return top;
}

const Shape* Evaluation::close_scope() {
  const Shape* shape = scopes_.back().members.empty()
                           ? Shape::empty()
                           : &shapes_.emplace_back(std::move(scopes_.back()));
  scopes_.pop_back();
  return shape;
}

void Evaluation::copy_members(const Shape& from, Shape& to) {
  copied_ += from.members.size();
  if (copied_ > most_opened_bindings) {
    throw Error({name_}, format("`open` and `include` bring more than {} modules into scope",
                                most_opened_bindings));
  }
  for (const auto& [symbol, shape] : from.members) to.members[symbol] = shape;
}

}  // namespace xtc::languages::sml
