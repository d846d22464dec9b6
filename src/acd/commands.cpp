#include <cstdlib>

#include "acd/external.h"
#include "acd/interpreter.h"
#include "acd/limits.h"

namespace xtc::acd {
namespace {

bool is_number(const std::string& text) {
  char* end = nullptr;
  std::strtoul(text.c_str(), &end, 10);
  return *end == '\0';
}

Strings texts_of(ItemSpan words) {
  Strings texts;
  for (const Item& word : words) texts.push_back(word.text());
  return texts;
}

}  // namespace

const Interpreter::Builtin& Interpreter::builtin_for(const Line& line) {
  using enum Builtin::Role;
  using Self = Interpreter;
  static constexpr Builtin assignment{"VARIABLE", " = EXPRESSION...", &Self::do_assign};
  static constexpr Builtin program{"", "", &Self::do_program};
  static constexpr Builtin table[] = {
      {"arg", " STRING...", &Self::do_arg, guard, Phase::scanning},
      {"transform", " SUFFIX SUFFIX", &Self::do_transform, guard, Phase::scanning},
      {"combine", " (SUFFIX...) SUFFIX", &Self::do_combine, guard, Phase::scanning},
      {"prefer", " SUFFIX SUFFIX", &Self::do_prefer, plain, Phase::scanning},
      {"stop", " SUFFIX", &Self::do_stop, plain, Phase::scanning},
      {"treat", " FILE SUFFIX", &Self::do_treat, plain, Phase::scanning},
      {"scan", "", &Self::do_scan, plain, Phase::initialization},
      {"compile", "", &Self::do_compile, plain, Phase::initialization},
      {"if", " EXPRESSION = EXPRESSION", &Self::do_if, test},
      {"ifdef", " VARIABLE", &Self::do_ifdef, test},
      {"ifndef", " VARIABLE", &Self::do_ifndef, test},
      {"iftemp", " FILE", &Self::do_iftemp, test},
      {"ifhash", " FILE", &Self::do_ifhash, test},
      {"else", "", &Self::do_else, guard},
      {"unset", " VARIABLE", &Self::do_unset},
      {"import", " VARIABLE", &Self::do_import},
      {"mktemp", " VARIABLE [SUFFIX]", &Self::do_mktemp},
      {"temporary", " FILE", &Self::do_temporary},
      {"numeric", " WORD", &Self::do_numeric},
      {"error", " EXPRESSION...", &Self::do_error},
      {"apply", " SUFFIX SUFFIX", &Self::do_apply},
      {"include", " DESCRIPTION", &Self::do_include},
  };
  if (line.items.size() >= 2 && line.items[1].kind == Kind::equals) return assignment;
  if (line.items[0].kind != Kind::word) return program;
  for (const Builtin& builtin : table) {
    if (builtin.name == line.items[0].text()) return builtin;
  }
  return program;
}

// Operands

Error Interpreter::misuse(const Line& line) {
  const Builtin& builtin = builtin_for(line);
  return Error(format("expected `{}{}`", builtin.name, builtin.operands));
}

Symbol& Interpreter::variable_in(const Line& line, ItemSpan operands) {
  if (operands.size() != 1 || !operands[0].word) throw misuse(line);
  return *operands[0].word;
}

Symbol& Interpreter::writable(Symbol& symbol) {
  if (symbol.variable.read_only) throw Error(format("`${}` is read-only here", symbol.text));
  return symbol;
}

Items Interpreter::words_of(const Line& line, ItemSpan items) {
  Items words = evaluator_.implode(items);
  const auto is_word = [](const Item& item) { return item.kind == Kind::word; };
  if (words.empty() || !std::all_of(words.begin(), words.end(), is_word)) throw misuse(line);
  return words;
}

Item Interpreter::word_of(const Line& line, ItemSpan items) {
  const Items words = words_of(line, items);
  if (words.size() == 1) return words[0];
  throw misuse(line).with_note(format("one word is wanted where there are {}", words.size()));
}

std::pair<Item, Item> Interpreter::two_words(const Line& line, ItemSpan operands) {
  if (operands.size() != 2) throw misuse(line);
  std::pair words{word_of(line, operands.first(1)), word_of(line, operands.last(1))};
  trace_words(line, {words.first.text(), words.second.text()});
  return words;
}

void Interpreter::trace_line(const Line& line) {
  if (!trace_.shows(Detail::statements)) return;
  trace_.add(Detail::statements, trace_.show(line.items), line.indent);
}

void Interpreter::trace_words(const Line& line, std::initializer_list<std::string_view> words) {
  if (!trace_.shows(Detail::statements)) return;
  std::string text = line.items[0].text();
  for (const std::string_view word : words) text.append(" ").append(word);
  trace_.add(Detail::statements, text, line.indent);
}

// Variables and temporaries

bool Interpreter::do_assign(Cursor line, ItemSpan operands) {
  Symbol& symbol = writable(variable_in(*line, ItemSpan(line->items).first(1)));
  symbol.assign(evaluator_.evaluate_partially(operands.subspan(1), symbol));
  if (trace_.shows(Detail::statements)) {
    const ItemSpan value = symbol.variable.value.items();
    trace_.add(Detail::statements, trace_.show_assignment(symbol.text, value), line->indent);
  }
  return true;
}

bool Interpreter::do_unset(Cursor line, ItemSpan operands) {
  Symbol& symbol = writable(variable_in(*line, operands));
  trace_line(*line);
  symbol.assign({});
  symbol.variable.defined = false;
  return true;
}

bool Interpreter::do_import(Cursor line, ItemSpan operands) {
  Symbol& symbol = writable(variable_in(*line, operands));
  // Not get_variable: an empty value counts here.
  const char* value = std::getenv(symbol.text.c_str());
  if (value == nullptr) return true;
  trace_words(*line, {format("{}={}", symbol.text, value)});
  Items words;
  for (const std::string& word : split_imported(value)) words.push_back(dictionary_.word(word));
  symbol.assign(make_list(std::move(words)));
  return true;
}

bool Interpreter::do_mktemp(Cursor line, ItemSpan operands) {
  if (operands.empty() || operands.size() > 2) throw misuse(*line);
  const std::string suffix = operands.size() == 2 ? word_of(*line, operands.last(1)).text() : "";
  Symbol& symbol = writable(variable_in(*line, operands.first(1)));
  const Item file = dictionary_.word(temporaries_.next_name(suffix));
  file.word->temporary = true;
  symbol.assign(file);
  trace_words(*line, {format("{}={}", symbol.text, file.text())});
  return true;
}

bool Interpreter::do_temporary(Cursor line, ItemSpan operands) {
  const Items files = words_of(*line, operands);
  if (files.size() > 1) {
    report({line->location(), "`temporary` marks one file, so it ignores this list"},
           Severity::warning);
    return true;
  }
  trace_words(*line, {files[0].text()});
  files[0].word->temporary = true;
  return true;
}

// Errors that a description raises

Error Interpreter::complaint(const std::string& message) const {
  const bool is_nameless = options_.call_name == Options().call_name;
  return Error(is_nameless ? message : format("{}: {}", options_.call_name, message));
}

bool Interpreter::do_numeric(Cursor line, ItemSpan operands) {
  const Item word = word_of(*line, operands);
  trace_words(*line, {word.text()});
  if (is_number(word.text())) return true;
  std::string message = format("`{}` is not a number", word.text());
  if (phase_ == Phase::scanning) {
    message = format("{}: {}", join(texts_of(inputs_->variable.value.items()), " "), message);
  }
  fail(complaint(message));
  return true;
}

bool Interpreter::do_error(Cursor line, ItemSpan operands) {
  const Items words = words_of(*line, operands);
  trace_words(*line, {trace_.show(words)});
  fail(complaint(join(texts_of(words), " ")));
  return true;
}

// Conditions

bool Interpreter::do_if(Cursor line, ItemSpan operands) {
  if (operands.size() != 3 || operands[1].kind != Kind::equals) {
    throw misuse(*line).with_help("put parentheses round a side that has several words");
  }
  const auto show = [this](const Item& side) {
    const Items words = evaluator_.implode({&side, 1});
    const Item& shape = side.kind == Kind::subst ? side.word->variable.value : side;
    return shape.kind == Kind::list ? trace_.show(make_list(words)) : trace_.show(words);
  };
  if (trace_.shows(Detail::statements)) {
    trace_words(*line, {show(operands[0]), "=", show(operands[2])});
  }
  return evaluator_.same_set(operands[0], operands[2]);
}

bool Interpreter::do_ifdef(Cursor line, ItemSpan operands) {
  Symbol& symbol = variable_in(*line, operands);
  trace_line(*line);
  return evaluator_.variable(symbol).defined;
}

bool Interpreter::do_ifndef(Cursor line, ItemSpan operands) { return !do_ifdef(line, operands); }

bool Interpreter::do_iftemp(Cursor line, ItemSpan operands) {
  const Item file = word_of(*line, operands);
  trace_words(*line, {file.text()});
  return file.word->temporary;
}

bool Interpreter::do_ifhash(Cursor line, ItemSpan operands) {
  const Item file = word_of(*line, operands);
  trace_words(*line, {file.text()});
  return starts_with_hash(file.text());
}

bool Interpreter::do_else(Cursor line, ItemSpan operands) {
  if (!operands.empty()) throw misuse(*line);
  trace_line(*line);
  return !last_test_;
}

// Rules. Each is a guard that fails: its body runs later.

size_t Interpreter::add_rule(Rule rule) {
  if (rules_.size() == most_file_rules) {
    throw Fatal{Error(format("there are more than {} rules for files", most_file_rules))};
  }
  rules_.push_back(std::move(rule));
  stations_.emplace_back();
  return rules_.size() - 1;
}

size_t Interpreter::rule_between(const std::string& from, const std::string& to) {
  const auto [entry, is_new] = transforms_.try_emplace({from, to});
  if (is_new) entry->second = add_rule({{from}, to});
  return entry->second;
}

bool Interpreter::do_arg(Cursor line, ItemSpan operands) {
  if (operands.empty()) throw misuse(*line);
  trace_line(*line);
  // Only while scanning can a line run twice.
  if (phase_ != Phase::scanning || !contains(argument_rules_, line)) {
    argument_rules_.push_back(line);
  }
  return false;
}

bool Interpreter::do_transform(Cursor line, ItemSpan operands) {
  const auto [from, to] = two_words(*line, operands);
  const size_t rule = rule_between(from.text(), to.text());
  rules_[rule].type = Rule::Type::transform;
  stations_[rule].line = line;
  return false;
}

bool Interpreter::do_combine(Cursor line, ItemSpan operands) {
  if (operands.size() != 2) throw misuse(*line);
  const Items from = words_of(*line, operands.first(1));
  const Item to = word_of(*line, operands.last(1));
  trace_words(*line, {trace_.show(make_list(from)), to.text()});
  const size_t rule = add_rule({texts_of(from), to.text(), Rule::Type::combine});
  stations_[rule].line = line;
  return false;
}

bool Interpreter::do_prefer(Cursor line, ItemSpan operands) {
  const auto [from, to] = two_words(*line, operands);
  rules_[rule_between(from.text(), to.text())].preferred = true;
  return true;
}

bool Interpreter::do_stop(Cursor line, ItemSpan operands) {
  stop_ = word_of(*line, operands).text();
  trace_words(*line, {*stop_});
  return true;
}

bool Interpreter::do_treat(Cursor line, ItemSpan operands) {
  const auto [file, suffix] = two_words(*line, operands);
  file.word->treated_as = suffix.text();
  return true;
}

// Running other things

bool Interpreter::do_include(Cursor line, ItemSpan operands) {
  const std::string name = word_of(*line, operands).text();
  trace_words(*line, {name});
  Program lines = load(name, &*line);
  for (Line& included : lines) included.indent += line->indent;
  // The lines take the command's place for good.
  line->items.clear();
  program_.splice(std::next(line), lines);
  return true;
}

bool Interpreter::do_scan(Cursor line, ItemSpan operands) {
  if (!operands.empty()) throw misuse(*line);
  trace_line(*line);
  scan();
  return true;
}

bool Interpreter::do_compile(Cursor line, ItemSpan operands) {
  do_scan(line, operands);
  compile();
  return true;
}

bool Interpreter::do_program(Cursor line, ItemSpan /*operands*/) {
  const Items words = evaluator_.implode(line->items);
  if (failed_) return true;
  if (trace_.shows(Detail::commands) && !words.empty()) {
    trace_.add(Detail::commands, trace_.show(words), line->indent);
  }
  const External command = parse_external(words);
  if (!trace_.shows(Detail::commands)) {
    const std::string& name = command.arguments[0];
    trace_.add(Detail::programs, std::string_view(name).substr(name.rfind('/') + 1));
  }
  if (options_.dry_run) return true;
  trace_.flush();
  failed_ = !run_external(command);
  return true;
}

}  // namespace xtc::acd
