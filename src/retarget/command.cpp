#include "retarget/command.h"

#include "catalog/toolchain_file.h"

namespace xtc::retarget {
namespace {

using Values = std::map<std::string, Strings, std::less<>>;

Values table_of(const CommandValues& values) {
  return {{"{compiler}", values.compiler}, {"{flags}", values.flags},
          {"{headers}", values.headers},   {"{input}", {values.input}},
          {"{output}", {values.output}},   {"{depfile}", {values.depfile}},
          {"{source}", {values.source}},   {"{cpu}", {values.cpu}}};
}

/// The placeholder that `text` starts with.
const Values::value_type* placeholder_at(std::string_view text, const Values& values) {
  for (const auto& entry : values) {
    if (text.starts_with(entry.first)) return &entry;
  }
  return nullptr;
}

}  // namespace

void check_command(const Toml& command) {
  catalog::Expander known;
  for (const auto& [name, value] : table_of({})) known.values[name.substr(1, name.size() - 2)];
  const Strings words = command.as_strings();
  for (const std::string& word : words) {
    try {
      known.text(word, command);
    } catch (const Error& error) {
      throw command.error(error.what())
          .with_help(
              "there are {compiler}, {flags}, {headers}, {input}, {output}, {depfile}, "
              "{source} and {cpu}");
    }
    for (const std::string name : {"{compiler}", "{flags}"}) {
      if (word == name || word.find(name) == std::string::npos) continue;
      throw command.error(format("{} stands for several words, so it must be a whole one", name));
    }
    if (word.find("{headers}") != word.rfind("{headers}")) {
      throw command.error("a word can hold {headers} only once");
    }
  }
  for (const char* name : {"{compiler}", "{input}", "{output}"}) {
    if (!has_placeholder(words, name)) throw command.error(format("`command` lacks {}", name));
  }
}

void require_command(const Settings& settings) {
  if (!settings.command.empty()) return;
  throw Error(format("xtc.toml does not say how {} is called", settings.compiler))
      .with_help(R"(set `command` under [batch], as in )"
                 R"(["{compiler}", "{flags}", "-c", "{input}", "-o", "{output}"])");
}

bool has_placeholder(const Strings& command, std::string_view name) {
  return std::any_of(command.begin(), command.end(),
                     [&](const std::string& word) { return word.find(name) != std::string::npos; });
}

Strings expand_command(const Strings& command, const CommandValues& values,
                       const std::function<std::string(std::string_view)>& quote) {
  const Values table = table_of(values);
  Strings result;
  for (std::string_view rest : command) {
    Strings words = {rest.empty() && quote ? quote("") : ""};
    while (!rest.empty()) {
      const auto* placeholder = placeholder_at(rest, table);
      const std::string_view text =
          placeholder != nullptr ? placeholder->first : rest.substr(0, rest.find('{', 1));
      const Strings literal = {quote ? quote(text) : std::string(text)};
      Strings longer;
      for (const std::string& start : words) {
        for (const std::string& more : placeholder != nullptr ? placeholder->second : literal) {
          longer.push_back(start + more);
        }
      }
      words = std::move(longer);
      rest.remove_prefix(text.size());
    }
    append(result, words);
  }
  return result;
}

}  // namespace xtc::retarget
