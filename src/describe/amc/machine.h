#pragma once

// Runs CGL. The machine knows variables, tables, procedures and exceptions, and nothing of files or
// modules: those come from the built-ins that its owner defines.

#include <functional>
#include <utility>

#include "describe/amc/cgl.h"
#include "describe/arity.h"
#include "describe/names.h"

namespace xtc::describe::amc {

/// Calls in progress, of procedures and built-ins alike.
inline constexpr int deepest_calls = 2000;
inline constexpr size_t longest_string = 64'000'000;
/// For one block. A step is an item evaluated, or `bytes_per_step` of text made or searched.
inline constexpr size_t most_steps = 10'000'000;
inline constexpr size_t bytes_per_step = 64;

using Table = ByName<std::string>;
using Fields = std::vector<std::pair<std::string, std::string>>;

/// All that a program can change.
struct Memory {
  Table variables;
  ByName<Table> tables;
};

struct Procedure {
  std::string name;
  Place place;
  Arity arity;
  Sequence body;
};

class Machine;

/// What a built-in gets.
struct Call {
  Machine& machine;
  const Item& item;
  Strings values;  ///< The evaluated arguments; none for a built-in that evaluates them itself.

  size_t size() const { return item.arguments.size(); }
  const std::string& operator[](size_t index) const { return values[index]; }
  int64_t integer(size_t index) const;

  /// Evaluates an argument, with `bound` as variables meanwhile.
  std::string evaluate(size_t index, Fields bound = {}) const;
};

/// False is the empty string or `0`.
inline bool is_true(std::string_view value) { return !value.empty() && value != "0"; }
inline std::string truth(bool value) { return value ? "1" : "0"; }
/// Empty is 0. Anything else but a decimal number is an Error.
int64_t to_integer(std::string_view value);

class Machine {
 public:
  using Builtin = std::function<std::string(const Call&)>;

  /// Has the built-ins for control, strings, integers and tables.
  Machine();
  Machine(const Machine&) = delete;

  /// A built-in that gets its arguments evaluated.
  void define(const std::string& name, Arity arity, Builtin builtin);
  /// One that evaluates them itself, as often as it likes.
  void define_lazy(const std::string& name, Arity arity, Builtin builtin);
  /// A procedure hides a built-in of its name.
  void define(Procedure procedure) { declare(procedures_, "procedure", std::move(procedure)); }
  const ByName<Procedure>& procedures() const { return procedures_; }

  /// Gives a fresh allowance of steps.
  void start_block() {
    steps_left_ = most_steps;
    exception_.reset();
  }
  /// Starts a block, and evaluates it.
  std::string run(const Sequence& block, Fields bound = {});

  Memory memory;

  // For the built-ins.
  std::string evaluate(const Sequence& sequence, Fields bound);
  std::string call(const Procedure& procedure, Strings arguments, Place from);
  const Strings& arguments() const { return arguments_; }
  /// Null if there is none.
  std::string* find_variable(std::string_view name);
  void spend(size_t steps);
  /// Appends within the limit on a string's length.
  static void extend(std::string& text, std::string_view more);
  [[noreturn]] void raise(std::string exception);
  /// What was raised, if that is the Error in flight and no fault. This ends its flight.
  std::optional<std::string> take_exception() { return std::exchange(exception_, std::nullopt); }

 private:
  struct Entry {
    Arity arity;
    bool lazy = false;
    Builtin apply;
  };

  std::string evaluate(const Sequence& sequence);
  std::string evaluate(const Item& item);
  std::string apply(const Item& item);
  Strings evaluate_arguments(const Item& item);

  ByName<Entry> builtins_;
  ByName<Procedure> procedures_;
  Fields bound_;  ///< By `with`, loops and the like, the innermost last. They hide the memory's.
  Strings arguments_;
  std::optional<std::string> exception_;
  size_t steps_left_ = most_steps;
  int depth_ = 0;
};

}  // namespace xtc::describe::amc
