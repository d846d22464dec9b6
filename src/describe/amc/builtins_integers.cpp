#include "describe/amc/builtins.h"

namespace xtc::describe::amc {
namespace {

/// Combines two integers into `result`, and says whether that overflowed.
using Operator = bool (*)(int64_t a, int64_t b, int64_t& result);

bool divide(int64_t a, int64_t b, int64_t& result) {
  if (b == 0) throw Error("division by zero");
  if (a == INT64_MIN && b == -1) return true;
  result = a / b;
  return false;
}

bool remainder(int64_t a, int64_t b, int64_t& result) {
  if (b == -1) a = 0;
  divide(a, b, result);
  result = a % b;
  return false;
}

void define_checked(Machine& machine, const std::string& name, Operator combine) {
  machine.define(name, {1}, [combine](const Call& call) {
    int64_t result = call.integer(0);
    for (size_t index = 1; index < call.size(); ++index) {
      if (combine(result, call.integer(index), result)) {
        throw Error(format("the result of `{}` does not fit in 64 bits", call.item.text));
      }
    }
    return std::to_string(result);
  });
}

template <typename Combine>
bool never_overflows(int64_t a, int64_t b, int64_t& result) {
  result = Combine()(a, b);
  return false;
}

template <typename Compare>
std::string compare(const Call& call) {
  return truth(Compare()(call.integer(0), call.integer(1)));
}

int shift_count(const Call& call) {
  const int64_t count = call.integer(1);
  if (count < 0 || count > 63) throw Error(format("cannot shift by {} bits", count));
  return static_cast<int>(count);
}

}  // namespace

void define_integers(Machine& machine) {
  define_checked(machine, "add", [](int64_t a, int64_t b, int64_t& result) {
    return __builtin_add_overflow(a, b, &result);
  });
  define_checked(machine, "sub", [](int64_t a, int64_t b, int64_t& result) {
    return __builtin_sub_overflow(a, b, &result);
  });
  define_checked(machine, "mul", [](int64_t a, int64_t b, int64_t& result) {
    return __builtin_mul_overflow(a, b, &result);
  });
  define_checked(machine, "div", divide);
  define_checked(machine, "mod", remainder);
  define_checked(machine, "band", never_overflows<std::bit_and<>>);
  define_checked(machine, "bor", never_overflows<std::bit_or<>>);
  define_checked(machine, "bxor", never_overflows<std::bit_xor<>>);
  machine.define("bnot", {1, 1}, [](const Call& call) { return std::to_string(~call.integer(0)); });
  machine.define("shl", {2, 2}, [](const Call& call) {
    return std::to_string(call.integer(0) << shift_count(call));
  });
  machine.define("shr", {2, 2}, [](const Call& call) {
    return std::to_string(call.integer(0) >> shift_count(call));
  });
  machine.define("eq", {2, 2}, compare<std::equal_to<>>);
  machine.define("ne", {2, 2}, compare<std::not_equal_to<>>);
  machine.define("lt", {2, 2}, compare<std::less<>>);
  machine.define("le", {2, 2}, compare<std::less_equal<>>);
  machine.define("gt", {2, 2}, compare<std::greater<>>);
  machine.define("ge", {2, 2}, compare<std::greater_equal<>>);
}

}  // namespace xtc::describe::amc
