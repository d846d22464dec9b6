#include "acd/interpreter.h"

#include <unistd.h>

#include "acd/limits.h"
#include "base/files.h"
#include "base/version.h"

namespace xtc::acd {
namespace {

SourceText read_description(const std::string& name) {
  if (name == "-") return {"stdin", read_all(STDIN_FILENO, "stdin", largest_text_file)};
  return SourceText::read(find_description(name));
}

/// A file may include itself under a condition, so only the depth tells a loop.
void check_include_depth(const Source& source) {
  size_t depth = 0;
  const Source* earlier = nullptr;
  for (const Source* outer = source.includer; outer != nullptr; outer = outer->includer) {
    ++depth;
    if (earlier == nullptr && outer->text.name() == source.text.name()) earlier = outer;
  }
  if (depth <= deepest_include) return;
  if (earlier == nullptr) {
    throw Error(format("includes are nested more than {} deep", deepest_include));
  }
  Error error(format("include loop: {} includes itself without end", source.text.name()));
  for (const Source* inner = source.includer; inner != earlier; inner = inner->includer) {
    const Location place = inner->includer->text.location(inner->include_offset);
    error = error.with_note(format("{} includes {}", to_string(place), inner->text.name()));
  }
  throw Error(error);
}

}  // namespace

bool run(const Options& options, const Host& host) {
  Trace trace(options.trace_level, host.write_trace);
  bool succeeded = false;
  try {
    succeeded = Interpreter(options, host, trace).run();
  } catch (const Fatal& fatal) {
    trace.flush();
    host.report(fatal.error.diagnostic(), Severity::error);
  } catch (const Error& error) {
    trace.flush();
    host.report(error.diagnostic(), Severity::error);
  } catch (const Interrupted&) {
    trace.add(Detail::commands, "# interrupt");
    trace.flush();
    throw;
  }
  trace.flush();
  return succeeded;
}

Interpreter::Interpreter(const Options& options, const Host& host, Trace& trace)
    : options_(options),
      host_(host),
      trace_(trace),
      temporaries_(options.temporary_parent, options.dry_run, trace),
      dictionary_([this](const std::string& name) { temporaries_.remove(name); }),
      evaluator_(dictionary_, host.predefined),
      inputs_(dictionary_.word("*").word),
      stem_(dictionary_.word("<").word),
      output_(dictionary_.word(">").word) {
  for (const Word& special : {inputs_, stem_, output_}) {
    special->variable = {.defined = true, .local = true, .read_only = true, .known = true};
  }
  for (const std::string& word : options.arguments) arguments_.push_back(dictionary_.word(word));
}

bool Interpreter::run() {
  define("PROGRAM", options_.call_name);
  define("VERSION", version());
  if (trace_.shows(Detail::statements)) {
    const Item architecture = dictionary_.word("ARCH");
    const Item value = evaluator_.variable(*architecture.word).value;
    if (value.word) define("ARCH", value.text());
  }
  trace_.add(Detail::statements, "include " + options_.description);
  try {
    program_ = load(options_.description, nullptr);
  } catch (const Error& error) {
    fail(error);
  }
  run_lines(program_.begin(), 0);
  scan();
  compile();

  // Temporaries go with their last mention, so this order is the order of the trace.
  for (Line& line : program_) line.items.clear();
  stations_.clear();
  trace_.add(Detail::commands, "rmdir " + temporaries_.directory());
  return !failed_;
}

void Interpreter::define(std::string_view name, std::string_view value) {
  const Item word = dictionary_.word(value);
  kept_.emplace_back(dictionary_.word(name)).word->assign(word);
  trace_.add(Detail::statements, trace_.show_assignment(name, {&word, 1}));
}

Program Interpreter::load(const std::string& name, const Line* includer) {
  try {
    trace_.flush();
    Source& source = sources_.emplace_back(
        Source{host_.read_description ? host_.read_description(name) : read_description(name)});
    if (includer != nullptr) {
      source.includer = includer->source;
      source.include_offset = includer->offset;
    }
    check_include_depth(source);
    program_bytes_ += source.text.text().size();
    if (program_bytes_ > largest_program) {
      throw Error(format("with {}, the description is larger than {}", source.text.name(),
                         describe_size(largest_program)));
    }
    if (sources_.size() > most_includes + 1) {
      throw Error(format("the description includes more than {} files", most_includes));
    }
  } catch (const Error& error) {
    throw Fatal{error};
  }
  Program lines = parse(sources_.back(), dictionary_);
  if (trace_.shows(Detail::text)) {
    for (const Line& line : lines) {
      trace_.add(Detail::text, trace_.show(line.items), line.items.empty() ? 0 : line.indent);
    }
  }
  return lines;
}

Interpreter::Cursor Interpreter::run_lines(Cursor line, size_t least_indent) {
  size_t indent = 0;
  while (line != program_.end() && line->indent >= least_indent) {
    if (indent != 0 && line->indent != indent) {
      report({line->location(), "the indentation changes for no reason"}, Severity::warning);
    }
    indent = line->indent;
    line = line->items.empty() ? std::next(line) : run_line(line);
  }
  return line;
}

Interpreter::Cursor Interpreter::run_line(Cursor line) {
  check_interrupt();
  const Builtin& builtin = builtin_for(*line);
  std::optional<bool> outcome;
  try {
    if (phase_ > builtin.last_phase) {
      throw Error(format("`{}` cannot run in the body of {}", builtin.name,
                         phase_ == Phase::scanning ? "an `arg`" : "a `transform` or `combine`"));
    }
    outcome = (this->*builtin.action)(line, ItemSpan(line->items).subspan(1));
  } catch (const Error& error) {
    fail(error.at(line->location()));
  } catch (Fatal& fatal) {
    fatal.error = fatal.error.at(line->location());
    throw;
  }
  if (builtin.role == Builtin::Role::plain) return std::next(line);
  const auto next = outcome.value_or(false) ? run_body(line) : skip_body(line);
  // After the body, so that tests in it do not count. After a faulty test, neither branch runs.
  if (builtin.role == Builtin::Role::test) last_test_ = outcome.value_or(true);
  return next;
}

Interpreter::Cursor Interpreter::run_body(Cursor guard) {
  // The lines up to the body are the other guards that share it.
  auto line = guard;
  while (line != program_.end() && line->indent <= guard->indent && !line->items.empty()) ++line;
  if (line == program_.end() || line->indent <= guard->indent) return empty_body(guard);
  if (++nesting_ > deepest_nesting) {
    throw Fatal{Error(guard->location(),
                      format("bodies run more than {} deep inside each other", deepest_nesting))};
  }
  line = run_lines(line, guard->indent + 1);
  --nesting_;
  return line;
}

Interpreter::Cursor Interpreter::skip_body(Cursor guard) {
  auto line = std::next(guard);
  if (line == program_.end()) return empty_body(guard);
  // The next guard of the same body gets its turn.
  if (line->indent <= guard->indent) return line->items.empty() ? empty_body(guard) : line;
  while (line != program_.end() && line->indent > guard->indent) ++line;
  return line;
}

Interpreter::Cursor Interpreter::empty_body(Cursor guard) {
  fail(Error(guard->location(), format("this `{}` has an empty body", guard->items[0].text()))
           .with_help("indent the very next line; a comment will do"));
  return std::next(guard);
}

void Interpreter::report(const Error& error, Severity severity) {
  trace_.flush();
  host_.report(error.diagnostic(), severity);
}

void Interpreter::fail(const Error& error) {
  failed_ = true;
  report(error);
  if (++errors_ == most_errors) throw Fatal{Error(format("stopped after {} errors", most_errors))};
}

}  // namespace xtc::acd
