#include "driver/make_rules.h"

#include <set>
#include <unordered_map>

namespace xtc::driver {
namespace {

/// The words of a line with their escapes left in, since they are only compared and written again.
Strings escaped_words(std::string_view line) {
  Strings words;
  bool in_word = false;
  for (size_t i = 0; i < line.size(); ++i) {
    if (line[i] == ' ' || line[i] == '\t') {
      in_word = false;
      continue;
    }
    if (!in_word) words.emplace_back();
    in_word = true;
    words.back() += line[i];
    if (line[i] == '\\' && i + 1 < line.size()) words.back() += line[++i];
  }
  return words;
}

struct Rule {
  std::string targets;  ///< With the colon.
  Strings prerequisites;
  std::set<std::string> seen;
};

}  // namespace

std::string merge_make_rules(const Strings& texts) {
  std::vector<Rule> rules;
  std::unordered_map<std::string, size_t> places;
  for (const std::string& text : texts) {
    const std::string joined = replace_all(text, "\\\n", " ");
    for (const std::string_view line : split_lines(joined)) {
      const Strings words = escaped_words(line);
      auto word = std::find_if(words.begin(), words.end(),
                               [](const std::string& each) { return each.ends_with(':'); });
      if (word == words.end()) continue;
      const std::string targets = join({words.begin(), ++word}, " ");
      const auto [place, is_new] = places.try_emplace(targets, rules.size());
      if (is_new) rules.push_back({targets});
      Rule& rule = rules[place->second];
      for (; word != words.end(); ++word) {
        if (rule.seen.insert(*word).second) rule.prerequisites.push_back(*word);
      }
    }
  }
  std::string merged;
  for (const Rule& rule : rules) {
    merged += rule.targets;
    if (!rule.prerequisites.empty()) merged += ' ' + join(rule.prerequisites, " \\\n ");
    merged += '\n';
  }
  return merged;
}

}  // namespace xtc::driver
