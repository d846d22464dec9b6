#include "acd/evaluate.h"

#include <unistd.h>

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "acd/limits.h"

namespace xtc::acd {
namespace {

/// `X = $X more` nests one deeper each time. Level 3 traces show that, so it stays up to here.
constexpr size_t deepest_verbatim_value = 256;

/// Equal for equal words and for equal redirection operators.
uintptr_t identity(const Item& item) {
  return item.word ? reinterpret_cast<uintptr_t>(item.word.get())
                   : static_cast<uintptr_t>(item.kind);
}

std::unordered_set<uintptr_t> set_of(ItemSpan items) {
  std::unordered_set<uintptr_t> members;
  for (const Item& item : items) members.insert(identity(item));
  return members;
}

Error misplaced_equals() {
  return Error("`=` can only follow the variable of an assignment")
      .with_help("write `\\=` for the word");
}

/// Steps through every way to take one word from each list, the last list changing fastest.
class Combinations {
 public:
  explicit Combinations(std::vector<Items> choices)
      : choices_(std::move(choices)), chosen_(choices_.size()) {}

  std::string current() const {
    std::string text;
    for (size_t i = 0; i < choices_.size(); ++i) {
      text += choices_[i][chosen_[i]].text();
      if (text.size() > longest_word) {
        throw Fatal{Error(format("a word has grown past {} bytes", longest_word))};
      }
    }
    return text;
  }

  /// After the last it returns false, and is back at the first.
  bool advance() {
    for (size_t i = choices_.size(); i-- > 0;) {
      if (++chosen_[i] < choices_[i].size()) return true;
      chosen_[i] = 0;
    }
    return false;
  }

  bool is_single() const {
    return std::all_of(choices_.begin(), choices_.end(),
                       [](const Items& words) { return words.size() == 1; });
  }

  size_t parts() const { return choices_.size(); }

 private:
  std::vector<Items> choices_;
  std::vector<size_t> chosen_;
};

}  // namespace

/// One step down into a list, a string or a variable.
class Evaluator::Level {
 public:
  explicit Level(Evaluator& evaluator) : depth_(evaluator.depth_) {
    if (++depth_ > deepest_value) {
      throw Fatal{Error(format("lists and variables are nested more than {} deep", deepest_value))};
    }
  }
  ~Level() { --depth_; }

 private:
  size_t& depth_;
};

const Variable& Evaluator::variable(Symbol& symbol) {
  if (std::exchange(symbol.variable.known, true) || !predefined_) return symbol.variable;
  if (const std::optional<Strings> texts = predefined_(symbol.text)) {
    Items words;
    for (const std::string& text : *texts) words.push_back(dictionary_.word(text));
    symbol.assign(words.size() == 1 ? words[0] : make_list(words));
  }
  return symbol.variable;
}

Item Evaluator::evaluate_partially(ItemSpan items, const Symbol& target) {
  begin(&target);
  Item value = partial_list(items);
  const bool is_deep = value.group && value.group->depth > deepest_verbatim_value;
  return is_deep ? remove_needless_nesting(value) : value;
}

Items Evaluator::implode(ItemSpan items) {
  begin(nullptr);
  Items words;
  expand_list(items, Alternatives::choose, words);
  return words;
}

bool Evaluator::same_set(const Item& left, const Item& right) {
  // Both lists must live while their words are compared.
  const Items left_words = implode({&left, 1});
  const Items right_words = implode({&right, 1});
  return set_of(left_words) == set_of(right_words);
}

void Evaluator::begin(const Symbol* target) {
  target_ = target;
  if (!taints_.empty()) taints_ = {};
  steps_ = 0;
}

void Evaluator::spend(size_t steps) {
  steps_ += steps;
  if (steps_ > most_evaluation_steps) {
    throw Fatal{Error(format("evaluating this takes more than {} steps", most_evaluation_steps))};
  }
}

bool Evaluator::is_tainted(const Symbol& symbol) {
  if (&symbol == target_ || symbol.variable.local) return true;
  const Item& value = symbol.variable.value;
  if (!value.group || value.group->variables.empty()) return false;
  if (const auto known = taints_.find(&symbol); known != taints_.end()) return known->second;
  const Level level(*this);
  const bool tainted = is_tainted(value);
  taints_.emplace(&symbol, tainted);
  return tainted;
}

bool Evaluator::is_tainted(const Item& item) {
  if (item.kind == Kind::subst) return is_tainted(*item.word);
  if (!item.group) return false;
  const std::vector<const Symbol*>& variables = item.group->variables;
  spend(variables.size());
  return std::any_of(variables.begin(), variables.end(),
                     [this](const Symbol* symbol) { return is_tainted(*symbol); });
}

Item Evaluator::partial(const Item& item) {
  spend(1);
  if (item.kind == Kind::equals) throw misplaced_equals();
  if (!(item.group && item.group->acts_at_once) && !is_tainted(item)) return item;
  if (item.kind == Kind::subst) return partial(variable(*item.word).value);
  const Level level(*this);
  return item.kind == Kind::list ? partial_list(item.items()) : partial_string(item);
}

Item Evaluator::partial_list(ItemSpan items) {
  Items result;
  result.reserve(items.size());
  for (size_t i = 0; i < items.size(); ++i) {
    if (items[i].kind == Kind::star) {
      expand_list(items.subspan(i + 1), Alternatives::keep, result);
      break;
    }
    result.push_back(partial(items[i]));
  }
  return make_list(std::move(result));
}

Item Evaluator::partial_string(const Item& string) {
  Items parts;
  for (const Item& original : string.items()) {
    Item part = partial(original);
    if (part.kind == Kind::list && part.items().size() == 1) part = Item(part.items()[0]);
    if (part.kind == Kind::string) {
      parts.insert(parts.end(), part.items().begin(), part.items().end());
    } else if (part.kind != Kind::list || part.group) {
      parts.push_back(std::move(part));
    }
  }
  Item result = make_string(std::move(parts));
  if (result.group && (!result.group->variables.empty() || result.group->has_operators)) {
    return result;
  }
  Items constant;
  expand_string(result, Alternatives::keep, constant);
  return constant[0];
}

void Evaluator::expand(const Item& item, Alternatives mode, Items& out) {
  spend(1);
  if (item.kind == Kind::equals) throw misplaced_equals();
  if (item.kind == Kind::subst) {
    expand(variable(*item.word).value, mode, out);
  } else if (item.kind == Kind::list) {
    const Level level(*this);
    expand_list(item.items(), mode, out);
  } else if (item.kind == Kind::string) {
    const Level level(*this);
    expand_string(item, mode, out);
  } else if (item.kind != Kind::star && !item.is_set_operator()) {
    out.push_back(item);
  }
  if (out.size() > longest_list) {
    throw Fatal{Error(format("this expands to more than {} words", longest_list))};
  }
}

void Evaluator::expand_list(ItemSpan items, Alternatives mode, Items& out) {
  // What follows a `*` is a list of its own, so a set operator reaches back no further.
  size_t start = 0;
  size_t end = 0;
  while (end < items.size() && !items[end].is_set_operator()) {
    if (items[end++].kind == Kind::star) start = end;
  }
  const bool has_set = end < items.size();
  for (const Item& item : items.first(has_set ? start : end)) expand(item, mode, out);
  if (has_set) expand_set(items.subspan(start), out);
}

void Evaluator::expand_set(ItemSpan items, Items& out) {
  Items set;
  auto item = items.begin();
  for (; !item->is_set_operator(); ++item) expand(*item, Alternatives::choose, set);
  std::unordered_set<uintptr_t> members = set_of(set);
  spend(set.size());
  for (Kind operation = item->kind; item != items.end(); ++item) {
    if (item->is_set_operator()) operation = item->kind;
    Items operands;
    expand(*item, Alternatives::choose, operands);
    for (const Item& operand : operands) {
      if (operation == Kind::minus) {
        members.erase(identity(operand));
      } else if (members.insert(identity(operand)).second) {
        set.push_back(operand);
      }
    }
    if (operation == Kind::minus && !operands.empty()) {
      spend(set.size());
      std::erase_if(set, [&](const Item& word) { return !members.contains(identity(word)); });
    }
  }
  append(out, set);
}

std::vector<Items> Evaluator::choices_in(const Item& string) {
  std::vector<Items> choices;
  size_t count = 1;
  for (const Item& part : string.items()) {
    Items words;
    expand(part, Alternatives::list, words);
    if (words.empty()) continue;
    if (!std::all_of(words.begin(), words.end(), [](const Item& word) { return !!word.word; })) {
      throw Error("a variable that holds `<` or `>` cannot be part of a string");
    }
    count *= words.size();
    if (count > most_alternatives) {
      throw Fatal{Error(format("a string has more than {} alternatives", most_alternatives))
                      .with_help("each list inside a string multiplies them by its length")};
    }
    choices.push_back(std::move(words));
  }
  return choices;
}

void Evaluator::expand_string(const Item& string, Alternatives mode, Items& out) {
  Combinations combinations(choices_in(string));
  const auto spell = [&] {
    std::string text = combinations.current();
    spend(combinations.parts() + text.size());
    return text;
  };
  if (combinations.is_single() || mode == Alternatives::choose) {
    bool searching = !combinations.is_single();
    while (searching && access(spell().c_str(), F_OK) != 0) searching = combinations.advance();
    out.push_back(dictionary_.word(spell()));
    return;
  }
  Items words;
  for (bool more = true; more; more = combinations.advance()) {
    words.push_back(dictionary_.word(spell()));
  }
  if (mode == Alternatives::list) {
    append(out, words);
  } else {
    out.push_back(make_string({make_list(std::move(words))}));
  }
}

}  // namespace xtc::acd
