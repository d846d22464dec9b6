#include "acd/value.h"

#include <algorithm>
#include <utility>

#include "acd/limits.h"
#include "base/strings.h"

namespace xtc::acd {
namespace {

Item make_group(Kind kind, Items items) {
  if (items.empty()) return {kind};
  auto group = std::make_shared<Group>();
  group->size = items.size();
  for (const Item& item : items) {
    if (item.kind == Kind::subst) group->variables.push_back(item.word.get());
    group->acts_at_once |= item.kind == Kind::star || item.kind == Kind::equals;
    group->has_operators |= item.kind >= Kind::equals;
    if (!item.group) continue;
    append(group->variables, item.group->variables);
    group->depth = std::max(group->depth, item.group->depth + 1);
    group->size += item.group->size;
    group->acts_at_once |= item.group->acts_at_once;
    group->has_operators |= item.group->has_operators;
  }
  if (group->size > longest_list) {
    throw Fatal{Error(format("a list has grown past {} elements", longest_list))};
  }
  if (group->depth > deepest_value) {
    throw Fatal{Error(format("a value is nested more than {} deep", deepest_value))};
  }
  std::vector<const Symbol*>& variables = group->variables;
  std::sort(variables.begin(), variables.end(), std::less());
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  group->items = std::move(items);
  return {kind, nullptr, std::move(group)};
}

/// Appends the elements of `list` to `out`, and tells whether a `+` or `-` is among them.
bool splice_into(Items& out, const Item& list) {
  const ItemSpan items = list.items();
  bool has_set_operator = false;
  for (size_t i = 0; i < items.size(); ++i) {
    if (items[i].kind != Kind::list) {
      has_set_operator |= items[i].is_set_operator();
      out.push_back(items[i]);
      continue;
    }
    const auto start = static_cast<ptrdiff_t>(out.size());
    if (!splice_into(out, items[i])) continue;
    // Operators act from left to right, so `(a + b) - c` needs no parentheses, but `(a + b) c` and
    // `c (a + b)` do.
    if (i == 0 && (items.size() == 1 || items[1].is_set_operator())) {
      has_set_operator = true;
      continue;
    }
    Items inner(out.begin() + start, out.end());
    out.resize(start);
    out.push_back(make_list(std::move(inner)));
  }
  return has_set_operator;
}

}  // namespace

Symbol::~Symbol() {
  if (dictionary != nullptr) dictionary->forget(*this);
}

void Symbol::assign(Item value) {
  variable.defined = true;
  variable.known = true;
  variable.value = std::move(value);
}

Dictionary::~Dictionary() {
  // What is left keeps itself alive, as after `X = X`.
  std::vector<Word> rest;
  rest.reserve(symbols_.size());
  for (const auto& [text, symbol] : symbols_) rest.push_back(symbol->shared_from_this());
  for (const Word& word : rest) word->variable = {};
}

Item Dictionary::word(std::string_view text) {
  if (const auto found = symbols_.find(text); found != symbols_.end()) {
    return {Kind::word, found->second->shared_from_this()};
  }
  Word word = std::make_shared<Symbol>(text, this);
  symbols_.emplace(word->text, word.get());
  return {Kind::word, std::move(word)};
}

void Dictionary::forget(Symbol& symbol) {
  symbols_.erase(symbol.text);
  if (symbol.temporary) remove_(symbol.text);
  if (!symbol.variable.defined) return;
  // A value may hold the last mention of another variable, and so on without bound. Only the
  // outermost call releases values, which turns that recursion into a loop.
  orphans_.push_back(std::move(symbol.variable.value));
  if (orphans_.size() > 1) return;
  for (; !orphans_.empty(); orphans_.pop_front()) orphans_.front() = {};
}

Item make_letters(std::string_view text) {
  return {Kind::letters, std::make_shared<Symbol>(text, nullptr)};
}

Item make_list(Items items) { return make_group(Kind::list, std::move(items)); }

Item make_string(Items parts) { return make_group(Kind::string, std::move(parts)); }

Item remove_needless_nesting(const Item& list) {
  Items items;
  splice_into(items, list);
  return make_list(std::move(items));
}

}  // namespace xtc::acd
