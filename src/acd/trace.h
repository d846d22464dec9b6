#pragma once

#include "acd/value.h"

namespace xtc::acd {

/// Each level of `-v` shows the earlier ones' events too.
enum class Detail { programs = 1, commands = 2, statements = 3, text = 4 };

class Trace {
 public:
  Trace(int level, std::function<void(std::string_view)> write)
      : level_(level), write_(std::move(write)) {}

  bool shows(Detail detail) const { return level_ >= static_cast<int>(detail); }

  /// Adds a line. Lines are held back until flush(), or until there are many.
  void add(Detail detail, std::string_view line, size_t indent = 0);
  void flush();

  /// Words are quoted as the original acd does it, which is not safe input for a shell. Operators
  /// and brackets are overstruck, which a pager shows in bold.
  std::string show(const Item& item) const;
  std::string show(ItemSpan items) const;
  /// `name = value`.
  std::string show_assignment(std::string_view name, ItemSpan value) const;

 private:
  void print(const Item& item, std::string& out) const;
  void print(ItemSpan items, std::string_view separator, std::string& out) const;

  int level_;
  std::function<void(std::string_view)> write_;
  std::string pending_;
};

/// A word as traces show it.
std::string trace_quote(std::string_view word);

}  // namespace xtc::acd
