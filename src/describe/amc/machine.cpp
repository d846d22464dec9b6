#include "describe/amc/machine.h"

#include <charconv>

#include "base/signals.h"
#include "describe/amc/builtins.h"
#include "describe/amc/scoped.h"

namespace xtc::describe::amc {
namespace {

/// An exception takes far longer than an item to pass one call.
constexpr size_t steps_per_unwinding = 50;
constexpr size_t bindings_per_step = 32;

/// Puts variables on top of a stack while it lives.
class Binding {
 public:
  Binding(Fields& stack, Fields fields) : stack_(stack), height_(stack.size()) {
    stack.insert(stack.end(), std::move_iterator(fields.begin()), std::move_iterator(fields.end()));
  }
  Binding(const Binding&) = delete;
  ~Binding() { stack_.resize(height_); }

 private:
  Fields& stack_;
  size_t height_;
};

}  // namespace

int64_t to_integer(std::string_view value) {
  if (value.empty()) return 0;
  if (const std::optional<int64_t> number = parse_integer(value)) return *number;
  uint64_t bits = 0;  // An `unsigned` literal may have its top bit set.
  const auto [end, failure] = std::from_chars(value.begin(), value.end(), bits);
  if (failure == std::errc() && end == value.end()) return static_cast<int64_t>(bits);
  throw Error(format("{} is not an integer", to_literal(value.substr(0, 100))));
}

int64_t Call::integer(size_t index) const { return to_integer(values[index]); }

std::string Call::evaluate(size_t index, Fields bound) const {
  return machine.evaluate(item.arguments[index], std::move(bound));
}

Machine::Machine() {
  define_control(*this);
  define_integers(*this);
  define_strings(*this);
  define_tables(*this);
}

void Machine::define(const std::string& name, Arity arity, Builtin builtin) {
  builtins_[name] = {arity, false, std::move(builtin)};
}

void Machine::define_lazy(const std::string& name, Arity arity, Builtin builtin) {
  builtins_[name] = {arity, true, std::move(builtin)};
}

std::string Machine::run(const Sequence& block, Fields bound) {
  start_block();
  return evaluate(block, std::move(bound));
}

void Machine::spend(size_t steps) {
  if (steps > steps_left_) {
    throw Error(format("the block has run for more than {} steps", most_steps))
        .with_help("look for a loop or a recursion that never ends");
  }
  steps_left_ -= steps;
  check_interrupt();
}

std::string* Machine::find_variable(std::string_view name) {
  spend(bound_.size() / bindings_per_step);
  const auto found = std::find_if(bound_.rbegin(), bound_.rend(),
                                  [&](const auto& field) { return field.first == name; });
  return found != bound_.rend() ? &found->second : find_named(memory.variables, name);
}

void Machine::extend(std::string& text, std::string_view more) {
  if (text.size() + more.size() > longest_string) {
    throw Error(format("a string grows to more than {}", describe_size(longest_string)));
  }
  text += more;
}

void Machine::raise(std::string exception) {
  spend(steps_per_unwinding * (depth_ + 1));
  exception_ = std::move(exception);
  throw Error("uncaught exception: " + *exception_);
}

std::string Machine::evaluate(const Sequence& sequence, Fields bound) {
  spend(1);
  for (const auto& [name, value] : bound) spend(1 + (name.size() + value.size()) / bytes_per_step);
  const Binding binding(bound_, std::move(bound));
  return evaluate(sequence);
}

std::string Machine::evaluate(const Sequence& sequence) {
  std::string result;
  for (const Item& item : sequence) {
    try {
      std::string value = evaluate(item);
      spend(1 + value.size() / bytes_per_step);
      if (result.empty()) {
        result = std::move(value);
      } else {
        extend(result, value);
      }
    } catch (const Error& error) {
      if (!error.diagnostic().location.file.empty()) throw;
      throw error.at(item.place.location());
    }
  }
  return result;
}

std::string Machine::evaluate(const Item& item) {
  if (item.form == Item::Form::literal) return item.text;
  if (item.form == Item::Form::name) {
    if (const std::string* value = find_variable(item.text)) return *value;
  }
  const Nesting nesting(depth_, deepest_calls, "calls", item.place);
  if (item.form != Item::Form::assignment) return apply(item);
  std::string value = evaluate(item.arguments[0]);
  std::string* variable = find_variable(item.text);
  (variable ? *variable : memory.variables[item.text]) = std::move(value);
  return {};
}

std::string Machine::apply(const Item& item) {
  if (const Procedure* procedure = find_named(procedures_, item.text)) {
    return call(*procedure, evaluate_arguments(item), item.place);
  }
  const Entry* builtin = find_named(builtins_, item.text);
  if (!builtin) {
    throw unknown_name(item.form == Item::Form::name ? "variable or procedure" : "procedure",
                       item.text, item.place,
                       names_in(bound_, memory.variables, procedures_, builtins_));
  }
  builtin->arity.check(item.text, item.arguments.size(), item.place);
  return builtin->apply({*this, item, builtin->lazy ? Strings() : evaluate_arguments(item)});
}

Strings Machine::evaluate_arguments(const Item& item) {
  spend(item.arguments.size());
  Strings values;
  values.reserve(item.arguments.size());
  for (const Sequence& argument : item.arguments) values.push_back(evaluate(argument));
  return values;
}

std::string Machine::call(const Procedure& procedure, Strings arguments, Place from) {
  procedure.arity.check(procedure.name, arguments.size(), from);
  const Scoped current(arguments_, std::move(arguments));
  try {
    return evaluate(procedure.body);
  } catch (const Error& error) {
    throw with_link(error, format("in `{}`, called from", procedure.name), from);
  }
}

}  // namespace xtc::describe::amc
