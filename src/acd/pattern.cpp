#include "acd/pattern.h"

#include <algorithm>

namespace xtc::acd {
namespace {

constexpr size_t nowhere = std::string_view::npos;

/// How much of `text` goes to a subst that has the parts `rest` after it. The earliest place for
/// the next letters leaves the most for later parts, so no choice is ever taken back.
size_t capture_length(std::string_view text, ItemSpan rest) {
  if (rest.empty()) return text.size();
  if (rest[0].kind == Kind::subst) return 1;
  const std::string& letters = rest[0].text();
  if (rest.size() > 1) return text.find(letters, 1);
  return text.ends_with(letters) ? text.size() - letters.size() : nowhere;
}

bool match_string(ItemSpan parts, std::string_view text, std::vector<Capture>& captures) {
  if (parts[0].kind == Kind::subst && text.starts_with('-')) return false;
  for (size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].kind == Kind::letters) {
      if (!text.starts_with(parts[i].text())) return false;
      text.remove_prefix(parts[i].text().size());
      continue;
    }
    const size_t length = capture_length(text, parts.subspan(i + 1));
    if (length == 0 || length > text.size()) return false;
    captures.push_back({parts[i].word, std::string(text.substr(0, length))});
    text.remove_prefix(length);
  }
  return text.empty();
}

bool match_one(const Item& pattern, const Item& argument, std::vector<Capture>& captures) {
  if (pattern.kind == Kind::word) return pattern.word == argument.word;
  if (pattern.kind == Kind::string) return match_string(pattern.items(), argument.text(), captures);
  if (pattern.kind != Kind::subst || argument.text().starts_with('-')) return false;
  captures.push_back({pattern.word, argument.text()});
  return true;
}

/// A captured variable is read-only, so a pattern that has one twice matches nothing.
bool can_assign(const std::vector<Capture>& captures) {
  std::vector<const Symbol*> variables;
  for (const Capture& capture : captures) {
    if (capture.variable->variable.read_only) return false;
    variables.push_back(capture.variable.get());
  }
  std::sort(variables.begin(), variables.end(), std::less());
  return std::adjacent_find(variables.begin(), variables.end()) == variables.end();
}

}  // namespace

std::optional<std::vector<Capture>> match_arguments(ItemSpan patterns, ItemSpan arguments) {
  if (patterns.size() > arguments.size()) return std::nullopt;
  std::vector<Capture> captures;
  for (size_t i = 0; i < patterns.size(); ++i) {
    if (!match_one(patterns[i], arguments[i], captures)) return std::nullopt;
  }
  if (!can_assign(captures)) return std::nullopt;
  return captures;
}

}  // namespace xtc::acd
