#include <bitset>
#include <cstring>

#include "describe/amc/builtins.h"

namespace xtc::describe::amc {
namespace {

class CharacterSet {
 public:
  explicit CharacterSet(std::string_view members) {
    for (const unsigned char byte : members) bits_.set(byte);
  }
  bool operator()(unsigned char byte) const { return bits_[byte]; }

 private:
  std::bitset<256> bits_;
};

size_t length_argument(const Call& call, size_t index) {
  if (index >= call.size()) return SIZE_MAX;
  const int64_t length = call.integer(index);
  if (length < 0) throw Error(format("a position or length cannot be {}", length));
  return length;
}

/// In linear time, unlike string_view's find.
size_t position_of(std::string_view part, std::string_view text) {
  const void* found = memmem(text.data(), text.size(), part.data(), part.size());
  return found ? static_cast<const char*>(found) - text.data() : text.npos;
}

int order(const Call& call) {
  const size_t length = length_argument(call, 2);
  return std::clamp(call[0].compare(0, length, call[1], 0, length), -1, 1);
}

CharacterSet trimmed(const Call& call) { return CharacterSet(call.size() > 1 ? call[1] : " \t\n"); }

std::string ltrim(const Call& call) {
  return {std::find_if_not(call[0].begin(), call[0].end(), trimmed(call)), call[0].end()};
}

std::string rtrim(const Call& call) {
  return {call[0].begin(),
          std::find_if_not(call[0].rbegin(), call[0].rend(), trimmed(call)).base()};
}

std::string match_pat(const Call& call) {
  const std::string& text = call[0];
  const std::string& pattern = call[1];
  call.machine.spend(text.size() * pattern.size() / bytes_per_step);
  // On a mismatch only the last `*` needs to take one more character.
  size_t at = 0;
  size_t next = 0;
  std::optional<std::pair<size_t, size_t>> retry;
  while (at < text.size()) {
    if (pattern[next] == '*') {
      retry = {at, ++next};
    } else if (next < pattern.size() && (pattern[next] == '?' || pattern[next] == text[at])) {
      ++at;
      ++next;
    } else if (retry) {
      at = ++retry->first;
      next = retry->second;
    } else {
      return truth(false);
    }
  }
  return truth(pattern.find_first_not_of('*', next) == pattern.npos);
}

std::string quote_str(const Call& call) {
  const CharacterSet special(call[1]);
  const std::string mark = call.size() > 2 ? call[2] : "+";
  std::string result;
  for (const unsigned char byte : call[0]) {
    Machine::extend(result, special(byte) ? format("{}{:02X}", mark, byte) : std::string(1, byte));
  }
  return result;
}

std::string strcount(const Call& call) {
  return std::to_string(std::count_if(call[0].begin(), call[0].end(), CharacterSet(call[1])));
}

std::string substr(const Call& call) {
  return call[0].substr(std::min(length_argument(call, 1), call[0].size()),
                        length_argument(call, 2));
}

std::string strpos(const Call& call) {
  const size_t at = position_of(call[1], call[0]);
  return at == std::string::npos ? "-1" : std::to_string(at);
}

std::string replace(const Call& call) {
  if (call[1].empty()) throw Error("the text to replace is empty");
  std::string result;
  std::string_view rest = call[0];
  for (size_t at = 0; (at = position_of(call[1], rest)) != rest.npos;) {
    call.machine.spend(1);
    Machine::extend(result, rest.substr(0, at));
    Machine::extend(result, call[2]);
    rest.remove_prefix(at + call[1].size());
  }
  Machine::extend(result, rest);
  return result;
}

std::string to_upper(const Call& call) {
  std::string text = call[0];
  for (char& c : text) {
    if (c >= 'a' && c <= 'z') c += 'A' - 'a';
  }
  return text;
}

}  // namespace

void define_strings(Machine& machine) {
  machine.define("strlen", {1, 1}, [](const Call& call) { return std::to_string(call[0].size()); });
  machine.define("strdef", {2, 2}, [](const Call& call) { return call[call[0].empty() ? 1 : 0]; });
  machine.define("strequ", {2, 3}, [](const Call& call) { return truth(order(call) == 0); });
  machine.define("strcmp", {2, 3}, [](const Call& call) { return std::to_string(order(call)); });
  machine.define("strcount", {2, 2}, strcount);
  machine.define("ltrim", {1, 2}, ltrim);
  machine.define("rtrim", {1, 2}, rtrim);
  machine.define("match_pat", {2, 2}, match_pat);
  machine.define("quote_str", {2, 3}, quote_str);
  machine.define("substr", {2, 3}, substr);
  machine.define("strpos", {2, 2}, strpos);
  machine.define("replace", {3, 3}, replace);
  machine.define("upper", {1, 1}, to_upper);
  machine.define("lower", {1, 1}, [](const Call& call) { return to_lower(call[0]); });
  machine.define("shell_quote", {1, 1}, [](const Call& call) { return shell_quote(call[0]); });
  machine.define("c_string", {1, 1}, [](const Call& call) { return to_literal(call[0]); });
}

}  // namespace xtc::describe::amc
