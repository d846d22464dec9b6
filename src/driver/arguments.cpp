#include "driver/arguments.h"

#include "base/error.h"
#include "driver/input_types.h"

namespace xtc::driver {
namespace {

/// How many of the words after `word` belong to it.
size_t following_words(const Option& option, std::string_view word) {
  switch (option.form) {
    case Form::separate:
      return option.separate_values;
    case Form::joined_and_separate:
      return 1;
    case Form::joined_or_separate:
      return word == option.name ? 1 : 0;
    default:
      return 0;
  }
}

/// Whether the word after an unknown option is more likely its value than a file. Either way the
/// two reach the compiler side by side.
bool looks_like_value(const std::string& word) {
  return !word.starts_with('-') && !has_known_suffix(word);
}

Strings values_of(const Option& option, const Strings& words) {
  if (option.name.starts_with('<')) return words;
  Strings values(words.begin() + 1, words.end());
  const std::string rest = words.front().substr(option.name.size());
  if (option.form == Form::comma_joined) return split(rest, ',');
  if (option.form == Form::joined || option.form == Form::joined_and_separate || !rest.empty()) {
    values.insert(values.begin(), rest);
  }
  return values;
}

void check_for_arch(const Argument& argument) {
  const std::string& word = argument.values[1];
  const Option& carried = find_option(word);
  const auto refusal = [&](std::string_view reason) {
    return usage_error(
        format("invalid -Xarch_ argument `{}`: {}", join(argument.words, " "), reason));
  };
  if (carried.shapes_pipeline() || carried.id == Id::input || carried.id == Id::not_a_program) {
    throw refusal("it would change the pipeline, which all architectures share")
        .with_help("compile each architecture by itself and join the results with `xtc lipo`");
  }
  if (following_words(carried, word) > 0) {
    throw refusal("its value would be a further word")
        .with_help("write the option and its value as one word, such as -DNAME or -Wl,-z,now");
  }
}

}  // namespace

const Argument* ArgumentList::last(Id id) const {
  const auto found =
      std::find_if(rbegin(), rend(), [id](const Argument& a) { return a.id() == id; });
  return found == rend() ? nullptr : &*found;
}

std::string ArgumentList::value(Id id) const {
  const Argument* argument = last(id);
  return argument == nullptr || argument->values.empty() ? "" : argument->value();
}

Strings ArgumentList::values(Id id) const {
  Strings all;
  for (const Argument& argument : *this) {
    if (argument.id() == id) append(all, argument.values);
  }
  return all;
}

Strings ArgumentList::words() const {
  Strings all;
  for (const Argument& argument : *this) append(all, argument.words);
  return all;
}

void ArgumentList::add(const Strings& words) {
  for (auto word = words.begin(); word != words.end();) {
    const Option* option = &find_option(*word);
    const size_t left = words.end() - word - 1;
    size_t count = following_words(*option, *word);
    if (count > left) {
      if (option->use == Use::driver) throw usage_error(format("`{}` needs a value", *word));
      option = &incomplete_option;
      count = left;
    }
    if (option->id == Id::unknown && left > 0 && looks_like_value(word[1])) count = 1;
    Strings own(word, word + 1 + static_cast<ptrdiff_t>(count));
    word += static_cast<ptrdiff_t>(own.size());
    push_back({option, values_of(*option, own), std::move(own)});
    if (option->id == Id::for_arch) check_for_arch(back());
  }
}

void ArgumentList::add_input(const std::string& name) {
  const std::string word = name.size() > 1 && name[0] == '-' ? "./" + name : name;
  push_back({&input_option, {word}, {word}});
}

ArgumentList parse_arguments(const Strings& words) {
  ArgumentList arguments;
  arguments.reserve(words.size());
  arguments.add(words);
  return arguments;
}

std::string to_string(const ArgumentList& arguments) {
  std::string text;
  int number = 0;
  for (const Argument& argument : arguments) {
    if (argument.id() == Id::print_options) continue;
    const std::string values =
        argument.values.empty() ? "" : format("\"{}\"", join(argument.values, "\", \""));
    text += format("Option {} - Name: \"{}\", Values: {{{}}}\n", number++, argument.option->name,
                   values);
  }
  return text;
}

}  // namespace xtc::driver
