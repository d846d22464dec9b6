#pragma once

// Substitution waits as long as it can. An assignment evaluates *partially*: it replaces only the
// tainted substs, those that reach a local variable, whose value is about to go. *Full* evaluation
// replaces them all and flattens the lists. *Implosion* also turns each string into one word: the
// first of its alternatives that names a file, or else the first.

#include "acd/value.h"
#include "base/strings.h"

namespace xtc::acd {

/// The value that the driver gives a variable, if any. It is asked when the variable is first read,
/// so that a description pays only for what it uses.
using Predefined = std::function<std::optional<Strings>(const std::string& name)>;

class Evaluator {
 public:
  Evaluator(Dictionary& dictionary, Predefined predefined)
      : dictionary_(dictionary), predefined_(std::move(predefined)) {}

  const Variable& variable(Symbol& symbol);

  /// The list to assign to `target`, which counts as local meanwhile.
  Item evaluate_partially(ItemSpan items, const Symbol& target);

  /// Words and redirections.
  Items implode(ItemSpan items);

  /// Whether each side implodes to all the words of the other.
  bool same_set(const Item& left, const Item& right);

 private:
  /// What full evaluation makes of a string with several alternatives.
  enum class Alternatives { keep, list, choose };
  class Level;

  void begin(const Symbol* target);
  void spend(size_t steps);

  bool is_tainted(const Symbol& symbol);
  bool is_tainted(const Item& item);
  Item partial(const Item& item);
  Item partial_list(ItemSpan items);
  Item partial_string(const Item& string);

  void expand(const Item& item, Alternatives mode, Items& out);
  void expand_list(ItemSpan items, Alternatives mode, Items& out);
  void expand_set(ItemSpan items, Items& out);
  void expand_string(const Item& string, Alternatives mode, Items& out);
  std::vector<Items> choices_in(const Item& string);

  Dictionary& dictionary_;
  Predefined predefined_;

  // The state of one evaluation.
  const Symbol* target_ = nullptr;
  std::unordered_map<const Symbol*, bool> taints_;
  size_t steps_ = 0;
  size_t depth_ = 0;
};

}  // namespace xtc::acd
