#include <utility>

#include "acd/interpreter.h"
#include "acd/limits.h"
#include "acd/pattern.h"

namespace xtc::acd {

void Interpreter::scan() {
  phase_ = Phase::scanning;
  while (next_argument_ < arguments_.size()) {
    // By index, because a body may post more rules.
    size_t rule = 0;
    while (rule < argument_rules_.size() && !try_argument_rule(argument_rules_[rule])) ++rule;
    if (rule == argument_rules_.size()) files_.push_back(std::move(arguments_[next_argument_++]));
  }
  phase_ = Phase::initialization;
}

bool Interpreter::try_argument_rule(Cursor rule) {
  const ItemSpan patterns = ItemSpan(rule->items).subspan(1);
  const std::optional<std::vector<Capture>> captures =
      match_arguments(patterns, ItemSpan(arguments_).subspan(next_argument_));
  if (!captures) return false;

  Items matched;
  while (matched.size() < patterns.size()) {
    matched.push_back(std::move(arguments_[next_argument_++]));
  }
  if (trace_.shows(Detail::statements)) {
    trace_.add(Detail::statements, trace_.show_assignment(trace_.show(rule->items), matched));
  }
  inputs_->assign(make_list(std::move(matched)));
  std::vector<Variable> outer;
  for (const auto& [symbol, text] : *captures) {
    outer.push_back(std::exchange(symbol->variable, {.local = true, .read_only = true}));
    symbol->assign(dictionary_.word(text));
  }
  output_->assign({});
  output_->variable.read_only = false;

  run_body(rule);

  files_.push_back(output_->variable.value);
  output_->assign({});
  output_->variable.read_only = true;
  for (size_t i = outer.size(); i-- > 0;) (*captures)[i].variable->variable = std::move(outer[i]);
  inputs_->assign({});
  return true;
}

void Interpreter::compile() {
  if (files_.empty()) return;
  phase_ = Phase::compilation;
  try {
    // Only now, so that `-lm -Ldir` finds the library in dir.
    files_ = evaluator_.implode(files_);
    if (!std::all_of(files_.begin(), files_.end(), [](const Item& file) { return !!file.word; })) {
      throw Error({sources_[0].text.name()}, "an `arg` rule has put `<` or `>` in `$>`");
    }
    Router router(rules_, stop_);
    route_files(router);
    run_combines(router);
  } catch (const Error& error) {
    fail(error);
  }
  // Files that a failure left behind keep their temporaries until the end.
  append(kept_, std::exchange(files_, {}));
  phase_ = Phase::initialization;
}

void Interpreter::route_files(Router& router) {
  for (Item& file : files_) {
    if (failed_) return;
    const auto [route, stem] = router.route_file(file.text(), file.word->treated_as);
    stations_[route->rules[0]].waiting.push_back({std::move(file), dictionary_.word(stem)});
    travel(*route, false);
  }
}

void Interpreter::run_combines(Router& router) {
  while (!failed_) {
    // A combine that feeds another has fewer routes through it, and must go first.
    std::optional<size_t> next;
    for (size_t i = 0; i < stations_.size(); ++i) {
      if (stations_[i].waiting.empty()) continue;
      if (!next || stations_[i].routes_through < stations_[*next].routes_through) next = i;
    }
    const Route* route = next ? router.route_from(*next) : nullptr;
    if (route == nullptr) return;
    travel(*route, true);
  }
}

/// Takes what waits at the route's first rule as far as the next combine, or to the end.
void Interpreter::travel(const Route& route, bool from_combine) {
  const std::vector<size_t>& rules = route.rules;
  for (size_t i = 1; i < rules.size(); ++i) ++stations_[rules[i]].routes_through;
  for (size_t i = 0; i < rules.size() && !failed_; ++i) {
    if (rules_[rules[i]].type == Rule::Type::combine && !(from_combine && i == 0)) return;
    const bool is_last = i + 1 == rules.size();
    applications_ = 0;
    Traveller result = run_rule(rules[i], std::exchange(stations_[rules[i]].waiting, {}), is_last);
    if (!is_last) stations_[rules[i + 1]].waiting.push_back(std::move(result));
    result = {};
    inputs_->assign({});
  }
}

/// Leaves the inputs in `$*`.
Interpreter::Traveller Interpreter::run_rule(size_t rule, std::vector<Traveller> inputs,
                                             bool is_last) {
  const std::string& suffix = rules_[rule].to;
  const Item stem = inputs[0].stem;
  // A `treat` holds for one journey.
  inputs[0].file.word->treated_as.reset();
  Items files;
  for (Traveller& input : inputs) files.push_back(std::move(input.file));
  inputs.clear();
  inputs_->assign(make_list(std::move(files)));
  stem_->assign(stem);
  const bool fits_in_name = suffix.find('/') == std::string::npos;
  output_->assign(dictionary_.word(is_last ? stem.text() + suffix
                                           : temporaries_.next_name(fits_in_name ? suffix : "")));
  output_->variable.value.word->temporary |= !is_last;
  output_->variable.read_only = false;
  if (trace_.shows(Detail::statements)) {
    trace_.add(
        Detail::statements,
        format("{} {} {}", rules_[rule].type == Rule::Type::combine ? "combine" : "transform",
               trace_.show(inputs_->variable.value.items()), output_->variable.value.text()));
  }

  const auto line = stations_[rule].line;
  run_body(line);

  Items outputs = evaluator_.implode({&output_->variable.value, 1});
  output_->assign({});
  output_->variable.read_only = true;
  stem_->assign({});
  if (outputs.size() == 1 && outputs[0].word) return {std::move(outputs[0]), stem};
  fail(Error(line->location(), "this rule must leave exactly one word in `$>`"));
  return {dictionary_.word(""), stem};
}

bool Interpreter::do_apply(Cursor line, ItemSpan operands) {
  if (phase_ != Phase::compilation) {
    throw Error("`apply` can only run in the body of a `transform` or `combine`");
  }
  if (const size_t count = inputs_->variable.value.items().size(); count != 1) {
    throw Error(format("`apply` needs one file in `$*`, but there are {}", count));
  }
  const auto [from, to] = two_words(*line, operands);
  const auto found = transforms_.find({from.text(), to.text()});
  if (found == transforms_.end() || rules_[found->second].type != Rule::Type::transform) {
    throw Error(format("there is no `transform {} {}` to apply", from.text(), to.text()));
  }
  if (++applications_ > most_applications) {
    throw Fatal{Error(format("one rule has led to more than {} `apply`s", most_applications))};
  }
  const Variable output = output_->variable;
  const Traveller input{inputs_->variable.value.items()[0], stem_->variable.value};
  const Traveller result = run_rule(found->second, {input}, false);
  inputs_->assign(make_list({result.file}));
  stem_->assign(result.stem);
  output_->variable = output;
  return true;
}

}  // namespace xtc::acd
