#pragma once

#include "base/strings.h"

namespace xtc::describe::compact {

/// A string or a list. An integer is a string of digits. Each converts to what is needed.
class Value {
 public:
  Value() = default;
  Value(std::string text) : text_(std::move(text)) {}
  Value(std::vector<Value> items) : is_list_(true), items_(std::move(items)) {}
  Value(const Strings& items) : is_list_(true), items_(items.begin(), items.end()) {}

  bool is_list() const { return is_list_; }

  /// A list becomes its items, joined by blanks.
  std::string text() const&;
  std::string text() &&;
  /// A string becomes a list of one.
  std::vector<Value> items() const;
  /// The strings in it, at any depth.
  Strings leaves() const;
  /// Anything but digits is an Error.
  size_t integer() const;

  /// Roughly the bytes that it takes.
  size_t weight() const;

 private:
  void add_leaves(Strings& to) const;

  bool is_list_ = false;
  std::string text_;
  std::vector<Value> items_;
};

}  // namespace xtc::describe::compact
