#include "acd/trace.h"

#include <utility>

namespace xtc::acd {
namespace {

constexpr size_t most_pending_bytes = 65'536;

constexpr std::string_view need_quotes = "=`\"$&'()*;<>?[\\]^{|}~";
constexpr std::string_view need_backslash = need_quotes.substr(2);

std::string bold(char c) { return {c, '\b', c, '\b', c}; }

std::string escape(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (need_backslash.find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

}  // namespace

std::string trace_quote(std::string_view word) {
  if (word.find_first_of(need_quotes) == std::string_view::npos) return std::string(word);
  return '"' + escape(word) + '"';
}

void Trace::add(Detail detail, std::string_view line, size_t indent) {
  if (!shows(detail)) return;
  if (shows(Detail::statements)) pending_.append(indent, ' ');
  pending_.append(line).push_back('\n');
  if (pending_.size() > most_pending_bytes) flush();
}

void Trace::flush() {
  if (!pending_.empty()) write_(std::exchange(pending_, {}));
}

std::string Trace::show(const Item& item) const { return show({&item, 1}); }

std::string Trace::show(ItemSpan items) const {
  std::string text;
  print(items, " ", text);
  return text;
}

std::string Trace::show_assignment(std::string_view name, ItemSpan value) const {
  return std::string(name) + ' ' + bold('=') + ' ' + show(value);
}

void Trace::print(ItemSpan items, std::string_view separator, std::string& out) const {
  for (const Item& item : items) {
    if (&item != items.data()) out += separator;
    print(item, out);
  }
}

void Trace::print(const Item& item, std::string& out) const {
  const auto redirection = [this](char c) {
    return shows(Detail::statements) ? bold(c) : std::string(1, c);
  };
  switch (item.kind) {
    case Kind::word:
      out += trace_quote(item.text());
      break;
    case Kind::letters:
      out += escape(item.text());
      break;
    case Kind::subst:
      out += bold('$') + '{' + item.text() + '}';
      break;
    case Kind::equals:
      out += bold('=');
      break;
    case Kind::plus:
      out += bold('+');
      break;
    case Kind::minus:
      out += bold('-');
      break;
    case Kind::star:
      out += bold('*');
      break;
    case Kind::input:
      out += redirection('<');
      break;
    case Kind::output:
      out += redirection('>');
      break;
    case Kind::string:
      out += bold('"');
      print(item.items(), "", out);
      out += bold('"');
      break;
    case Kind::list:
      out += bold('(');
      print(item.items(), " ", out);
      out += bold(')');
      break;
  }
}

}  // namespace xtc::acd
