#pragma once

// The objects of the description language.
//
// A temporary file is removed when nothing mentions its name any more, however the mentions were
// spelled. So equal words are one shared Symbol, and the end of a Symbol is the end of its file. A
// variable is no more than a word with a value.

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

namespace xtc::acd {

class Dictionary;
struct Group;
struct Symbol;

using Word = std::shared_ptr<Symbol>;

enum class Kind : uint8_t {
  word,
  letters,  ///< Literal text inside a string.
  subst,
  string,  ///< Its parts are joined; a part that is a list offers alternatives.
  list,
  equals,
  plus,
  minus,
  star,
  input,
  output,
};

/// Cheap to copy, and never changed. The default is the empty list.
struct Item {
  Kind kind = Kind::list;
  Word word;                           ///< Of a word, of letters, or the variable of a subst.
  std::shared_ptr<const Group> group;  ///< Of a string or a list.

  std::span<const Item> items() const;
  const std::string& text() const;
  bool is_set_operator() const { return kind == Kind::plus || kind == Kind::minus; }
};

using Items = std::vector<Item>;
using ItemSpan = std::span<const Item>;

/// The parts of a list or a string, with a summary of everything below them. The summary lets
/// `X = $X more` reuse the old value without a look inside.
struct Group {
  Items items;
  std::vector<const Symbol*> variables;  ///< Each once.
  size_t depth = 1;
  size_t size = 0;
  bool acts_at_once = false;  ///< Holds a `*` or `=`, which even partial evaluation notices.
  bool has_operators = false;
};

struct Variable {
  Item value;
  bool defined = false;
  bool local = false;
  bool read_only = false;
  /// False until the description or the driver has had its say on the value.
  bool known = false;
};

struct Symbol : std::enable_shared_from_this<Symbol> {
  Symbol(std::string_view spelling, Dictionary* owner) : text(spelling), dictionary(owner) {}
  ~Symbol();

  void assign(Item value);

  const std::string text;
  Dictionary* const dictionary;
  Variable variable;
  bool temporary = false;
  std::optional<std::string> treated_as;
};

/// The words that are in use. It must outlive them.
class Dictionary {
 public:
  /// `remove` gets the name of each temporary whose last mention has gone. It must not throw.
  explicit Dictionary(std::function<void(const std::string&)> remove)
      : remove_(std::move(remove)) {}
  Dictionary(const Dictionary&) = delete;
  Dictionary& operator=(const Dictionary&) = delete;
  ~Dictionary();

  Item word(std::string_view text);

 private:
  friend Symbol;
  void forget(Symbol& symbol);

  std::function<void(const std::string&)> remove_;
  std::unordered_map<std::string_view, Symbol*> symbols_;
  std::deque<Item> orphans_;
};

Item make_letters(std::string_view text);
Item make_list(Items items);
Item make_string(Items parts);

/// A list of the same meaning, without the parentheses that make no difference.
Item remove_needless_nesting(const Item& list);

inline std::span<const Item> Item::items() const { return group ? group->items : ItemSpan(); }
inline const std::string& Item::text() const { return word->text; }

}  // namespace xtc::acd
