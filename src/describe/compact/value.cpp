#include "describe/compact/value.h"

#include "base/error.h"

namespace xtc::describe::compact {

std::string Value::text() const& { return is_list_ ? join(leaves(), " ") : text_; }

std::string Value::text() && { return is_list_ ? join(leaves(), " ") : std::move(text_); }

std::vector<Value> Value::items() const { return is_list_ ? items_ : std::vector<Value>(1, *this); }

Strings Value::leaves() const {
  Strings leaves;
  add_leaves(leaves);
  return leaves;
}

void Value::add_leaves(Strings& to) const {
  if (!is_list_) to.push_back(text_);
  for (const Value& item : items_) item.add_leaves(to);
}

size_t Value::integer() const {
  const std::optional<int64_t> number = parse_integer(text());
  if (!number || *number < 0) throw Error(format("`{}` is not an integer", text()));
  return *number;
}

size_t Value::weight() const {
  size_t sum = sizeof(Value) + text_.size();
  for (const Value& item : items_) sum += item.weight();
  return sum;
}

}  // namespace xtc::describe::compact
