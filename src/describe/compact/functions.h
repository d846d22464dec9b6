#pragma once

// CBCL's functions. docs/compact.md has an example of each.

#include "describe/arity.h"
#include "describe/compact/value.h"
#include "describe/names.h"

namespace xtc::describe::compact {

class Evaluator;

struct Call {
  Evaluator& evaluator;
  const std::vector<Value>& arguments;
  Place place;

  const Value& operator[](size_t index) const { return arguments[index]; }
  bool has(size_t index) const { return index < arguments.size(); }
};

struct Function {
  Arity arity;
  Value (*apply)(const Call& call);
};

const ByName<Function>& functions();

}  // namespace xtc::describe::compact
