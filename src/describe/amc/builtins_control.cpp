#include "describe/amc/builtins.h"

namespace xtc::describe::amc {
namespace {

std::string if_then_else(const Call& call) {
  if (is_true(call.evaluate(0))) return call.evaluate(1);
  return call.size() > 2 ? call.evaluate(2) : "";
}

std::string switch_on(const Call& call) {
  const std::string value = call.evaluate(0);
  size_t index = 1;
  for (; index + 1 < call.size(); index += 2) {
    if (call.evaluate(index) == value) return call.evaluate(index + 1);
  }
  return index < call.size() ? call.evaluate(index) : "";
}

/// Evaluates arguments until one has the truth value `decisive`.
std::string short_circuit(const Call& call, bool decisive) {
  for (size_t index = 0; index < call.size(); ++index) {
    if (is_true(call.evaluate(index)) == decisive) return truth(decisive);
  }
  return truth(!decisive);
}

std::string while_loop(const Call& call) {
  std::string result;
  while (is_true(call.evaluate(0))) Machine::extend(result, call.evaluate(1));
  return result;
}

std::string for_loop(const Call& call) {
  const std::string name = call.evaluate(0);
  const int64_t first = to_integer(call.evaluate(1));
  const int64_t last = to_integer(call.evaluate(2));
  std::string result;
  for (int64_t count = first; count <= last; ++count) {
    Machine::extend(result, call.evaluate(3, {{name, std::to_string(count)}}));
    if (count == last) break;  // It may be the largest integer.
  }
  return result;
}

std::string foreach_word(const Call& call) {
  const std::string name = call.evaluate(0);
  std::string result;
  for (const std::string& word : split_words(call.evaluate(1))) {
    Machine::extend(result, call.evaluate(2, {{name, word}}));
  }
  return result;
}

std::string catch_exception(const Call& call) {
  std::optional<std::string> exception;
  try {
    return call.evaluate(0);
  } catch (const Error&) {
    exception = call.machine.take_exception();
    if (!exception) throw;
  }
  return call.evaluate(1, {{"exception", std::move(*exception)}});
}

std::string argument(const Call& call) {
  const Strings& arguments = call.machine.arguments();
  const int64_t number = call.integer(0);
  if (number < 1 || std::cmp_greater(number, arguments.size())) {
    throw Error(format("there is no argument {}: the call has {}", number, arguments.size()));
  }
  return arguments[number - 1];
}

std::string call_by_name(const Call& call) {
  const Place place = call.item.place;
  return call.machine.call(lookup(call.machine.procedures(), "procedure", call[0], place),
                           {call.values.begin() + 1, call.values.end()}, place);
}

/// Takes `is_defined(x)` as well as `is_defined(~x)`.
std::string is_defined(const Call& call) {
  const Sequence& given = call.item.arguments[0];
  const bool is_bare = given.size() == 1 && given[0].form == Item::Form::name;
  return truth(call.machine.find_variable(is_bare ? given[0].text : call.evaluate(0)) != nullptr);
}

}  // namespace

void define_control(Machine& machine) {
  machine.define("true", {0, 0}, [](const Call&) { return truth(true); });
  machine.define("false", {0, 0}, [](const Call&) { return truth(false); });
  machine.define("not", {1, 1}, [](const Call& call) { return truth(!is_true(call[0])); });
  machine.define_lazy("and", {1}, [](const Call& call) { return short_circuit(call, false); });
  machine.define_lazy("or", {1}, [](const Call& call) { return short_circuit(call, true); });
  machine.define_lazy("if", {2, 3}, if_then_else);
  machine.define_lazy("switch", {2}, switch_on);
  machine.define_lazy("while", {2, 2}, while_loop);
  machine.define_lazy("for", {4, 4}, for_loop);
  machine.define_lazy("foreach", {3, 3}, foreach_word);
  machine.define_lazy("catch", {2, 2}, catch_exception);
  machine.define("throw", {1, 1},
                 [](const Call& call) -> std::string { call.machine.raise(call[0]); });
  machine.define("arg", {1, 1}, argument);
  machine.define("arg_count", {0, 0},
                 [](const Call& call) { return std::to_string(call.machine.arguments().size()); });
  machine.define("call", {1}, call_by_name);
  machine.define("discard", {}, [](const Call&) { return std::string(); });
  machine.define_lazy("is_defined", {1, 1}, is_defined);
}

}  // namespace xtc::describe::amc
