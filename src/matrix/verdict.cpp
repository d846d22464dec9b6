#include "matrix/verdict.h"

#include <unistd.h>

#include <algorithm>

#include "catalog/gaps.h"
#include "matrix/host_code.h"
#include "matrix/stand_ins.h"
#include "objfile/symbols.h"

namespace xtc::matrix {
namespace {

/// Beyond so many failures, only the names are kept.
constexpr size_t most_outputs = 1000;

Path word_as_path(const Command& command, const std::string& word) {
  return without_stand_in((command.directory / word).lexically_normal());
}

bool is_elf_code(const Path& file) {
  const auto code = code_in(file);
  return code && code->machine.format == objfile::Format::elf;
}

/// The line that runs the test's program under gdb; empty if that is a script.
std::string debug_line(const Command& test, const Site& site, const std::string& cpu_model) {
  const auto program = program_of(test, site.source.parent_path());
  if (!program || !is_elf_code(*program)) return "";
  Command debug{{"xtc", "debug", "--target", site.row.pack.text()}, {}, test.variables};
  debug.variables.insert(site.row.env.begin(), site.row.env.end());
  if (!cpu_model.empty()) debug.variables["XTC_CPU_MODEL"] = cpu_model;
  const Path folder = test.directory.empty() ? program->parent_path() : test.directory;
  append(debug.arguments,
         {"-C", display_path(folder), Path(".") / program->lexically_relative(folder)});
  const auto own = std::ranges::find_if(test.arguments, [&](const std::string& word) {
    return word_as_path(test, word) == *program;
  });
  debug.arguments.insert(debug.arguments.end(), own + 1, test.arguments.end());
  return to_string(debug);
}

/// With 64-bit sizes and times, glibc's headers turn stat into stat64 or __stat64_time64.
std::string name_in_source(std::string_view symbol) {
  std::string_view name = symbol.substr(0, symbol.find('@'));
  for (const std::string_view suffix : {"_time64", "64"}) {
    if (!name.ends_with(suffix)) continue;
    name.remove_suffix(suffix.size());
    if (name.starts_with("__")) name.remove_prefix(2);
  }
  return std::string(name);
}

/// Notes each stated gap whose functions the program calls, or whose option the row has.
void note_gaps(RowResult& result, const Command& test, const std::string& name, const Site& site) {
  const std::vector<catalog::Gap> gaps = catalog::gaps_of(site.row.pack, site.toolchain.directory);
  if (gaps.empty()) return;
  Strings used = site.row.cflags;
  append(used, site.row.cxxflags);
  append(used, site.row.ldflags);
  const auto program = program_of(test, site.source.parent_path());
  if (program && is_elf_code(*program)) {
    for (const objfile::Symbol& symbol : objfile::symbols_of(read_file(*program)).needed) {
      used.push_back(name_in_source(symbol.name));
    }
  }
  for (const catalog::Gap& gap : gaps) {
    const auto hit = std::ranges::find_first_of(gap.affects, used);
    const auto says_it = [&](const std::string& note) { return has(note, gap.cause); };
    if (hit == gap.affects.end() || std::ranges::any_of(result.notes, says_it)) continue;
    result.notes.emplace_back(trim(format("{} uses {}, and {} has a known gap there: {} {}", name,
                                          *hit, site.row.pack, gap.cause, gap.remedy)));
  }
}

/// The test among the processes that still ran at a timeout, where the output names none.
std::string hanging_test(const std::vector<Command>& running, const Path& folder) {
  for (const Command& command : running) {
    const Strings& words = command.arguments;
    const auto option = std::ranges::find(words, "--test-name");  // Automake's test driver.
    if (words.end() - option > 1) return option[1];
  }
  for (auto command = running.rbegin(); command != running.rend(); ++command) {
    if (const auto program = program_of(*command, folder)) return program->filename();
    const Strings& words = command->arguments;
    const Path script = words.size() > 1 ? word_as_path(*command, words[1]) : Path();
    if (contains(Strings{".sh", ".py", ".pl"}, script.extension())) return script.filename();
  }
  return "";
}

/// The command that make showed before it failed, as far as it can be run without a shell.
Command failed_command(const StepRun& run, const Site& site) {
  Command command{run.words, site.source};
  const std::string& line = run.output.culprit;
  try {
    if (!line.empty()) command.arguments = shell_split(line.substr(0, line.find_first_of("<>|&;")));
  } catch (const Error&) {  // It is no command after all.
  }
  return command;
}

std::string describe_timeout(const RowResult& result, const StepRun& run, const Site& site) {
  Strings names;
  for (const TestResult& test : run.output.tests) {
    if (test.cause == "timed out" && names.size() < 5) names.push_back(test.name);
  }
  if (names.empty()) {
    const std::vector<Command>& running = run.end.running;
    const std::string last = running.empty() ? "" : shell_join(running.back().arguments);
    names = {format("the {} step{}", result.step,
                    last.empty() ? "" : format(", at `{}`", last.substr(0, 80)))};
  }
  return format("timed out after {} s in {}", site.row.timeout, join(names, ", "));
}

void note_binfmt(RowResult& result, const StepRun& run) {
  if (run.binfmt_obstacle.empty() || !result.tells_of_code) return;
  const auto could_not_start = [](const TestResult& test) {
    OutputReader reader(Dialect::none);
    for (const std::string_view line : split_lines(test.output)) reader.read(line);
    return reader.finish("").exec_failed;
  };
  if (!run.output.exec_failed && std::ranges::none_of(run.output.tests, could_not_start)) return;
  result.tells_of_code = false;
  result.notes.push_back(
      format("a program for the target could not run by its own name, because {} "
             "(binfmt_misc needs it)",
             run.binfmt_obstacle));
  result.help = "start that program with `xtc run`, or allow user namespaces here";
}

/// Where any program's output is read, a line such as "FAIL: ..." may be no verdict at all.
void drop_doubtful_results(RowResult& result, StepRun& run) {
  std::vector<TestResult>& tests = run.output.tests;
  if (run.output.counted) return;
  const auto is = [](Outcome outcome) {
    return [outcome](const TestResult& test) { return test.outcome == outcome; };
  };
  const auto failure = std::ranges::find_if(tests, is(Outcome::failed));
  if (run.end.status.ok() && failure != tests.end()) {
    result.notes.push_back(format("the output calls `{}` failed, but the status of `{}` is 0",
                                  failure->name, shell_join(run.words)));
    tests.clear();
  }
  if (std::ranges::all_of(tests, is(Outcome::skipped))) tests.clear();
}

/// A failure that no named test accounts for.
void judge_whole_step(RowResult& result, const StepRun& run, const Site& site,
                      const std::string& cpu_model) {
  result.output = run.output.tail.text();
  if (run.output.compiler_failed) {
    result.status = Status::build_failed;
    result.step = "build";
    result.problem = "build failed, in the command that was to run the tests";
    return;
  }
  result.status = Status::failed;
  result.signal =
      run.output.signal.empty() ? signal_of_status(run.end.status.code) : run.output.signal;
  result.problem = format("test step failed{}{}", cpu_model.empty() ? "" : " on " + cpu_model,
                          result.signal.empty() ? format(" with status {}", run.end.status.code)
                                                : format(" ({})", result.signal));
  const Command failed = failed_command(run, site);
  if (!result.signal.empty()) result.debug = debug_line(failed, site, cpu_model);
  note_gaps(result, failed, "the test", site);
}

}  // namespace

bool judge_build(RowResult& result, const StepRun& run, const Site& site) {
  if (run.end.status.ok() && !run.end.timed_out) return true;
  result.status = run.end.timed_out ? Status::timed_out : Status::build_failed;
  result.problem =
      run.end.timed_out ? describe_timeout(result, run, site) : result.step + " failed";
  result.output = run.output.tail.text();
  // `xtc exec` refuses a language that the target lacks, and a missing tool, before they start.
  const bool refused = result.output.starts_with("xtc: error: ") && run.output.other_lines <= 2;
  if (refused) result.problem += ": " + result.output.substr(12, result.output.find('\n') - 12);
  result.tells_of_code = !run.end.timed_out && !refused;
  note_binfmt(result, run);
  return false;
}

void judge_tests(RowResult& result, StepRun run, const Site& site, const std::string& cpu_model) {
  drop_doubtful_results(result, run);
  std::vector<TestResult>& tests = run.output.tests;
  const bool idle = run.output.make_was_idle && run.output.other_lines == 0;
  const bool counted = run.output.counted || idle || !tests.empty();
  const auto hangs = [](const TestResult& test) { return test.cause == "timed out"; };
  if (run.end.timed_out && std::ranges::none_of(tests, hangs)) {
    const std::string name = hanging_test(run.end.running, site.source.parent_path());
    if (!name.empty()) tests.push_back({name, Outcome::failed, "timed out"});
  }
  size_t failures = 0;
  for (TestResult& test : tests) {
    test.cpu_model = cpu_model;
    if (test.outcome != Outcome::failed) continue;
    if (++failures > most_outputs) test.output.clear();
    // Without a signal from the test tool, a script or the emulator may have told of one.
    const std::string end = last_lines(test.output, 2);
    if (test.cause.empty() && has(end, "qemu: uncaught")) test.cause = signal_in(end);
    if (test.cause.starts_with("SIG")) test.debug = debug_line(test.command, site, cpu_model);
    if (failures <= 20) note_gaps(result, test.command, test.name, site);
    if (test.output.empty() && test.command.arguments.empty())
      result.output = run.output.tail.text();
  }
  if (run.end.timed_out) {
    result.status = Status::timed_out;
    result.problem = describe_timeout(result, run, site);
    if (failures == 0) result.output = run.output.tail.text();
  } else if (!run.end.status.ok() &&
             (failures == 0 || (run.output.compiler_failed && !run.output.counted))) {
    judge_whole_step(result, run, site, cpu_model);
  } else if (failures > 0) {
    result.status = Status::failed;
  }
  if (result.status != Status::passed) note_binfmt(result, run);
  result.counted = result.counted || counted;
  append(result.tests, tests);
  if (result.status == Status::passed && counted && result.tests_run() == 0) {
    result.status = Status::no_tests;
    result.problem = tests.empty() ? "no tests ran" : "no tests ran: all were skipped";
  }
}

void make_sole_test(StepRun& run, const std::string& name, const Path& folder) {
  const bool passed = run.end.status.ok() && !run.end.timed_out;
  run.output.counted = true;
  run.output.compiler_failed = false;
  run.output.tests = {{
      .name = name,
      .outcome = passed ? Outcome::passed : Outcome::failed,
      .cause = run.end.timed_out ? "timed out" : signal_of_status(run.end.status.code),
      .output = passed ? "" : run.output.tail.text(),
      .command = {{folder / name}, folder},
  }};
}

RowResult result_of_error(const std::string& step, const Diagnostic& error) {
  const std::string place = error.location.file.empty() ? "" : to_string(error.location) + ": ";
  return {.status = step == "test" ? Status::failed : Status::build_failed,
          .step = step,
          .problem = format("{} failed: {}{}", step, place, error.message),
          .tells_of_code = false,
          .notes = error.notes,
          .help = error.help};
}

std::optional<Path> program_of(const Command& command, const Path& folder) {
  for (const std::string& word : command.arguments) {
    Path file = word_as_path(command, word);
    if (is_within(file, folder) && is_file(file) && access(file.c_str(), X_OK) == 0) return file;
  }
  return std::nullopt;
}

void make_presentable(RowResult& result, const Path& copy, const Path& project) {
  const std::string own = project == fs::current_path() ? "" : project.native() + '/';
  const auto tidy = [&](std::string& text) {
    text = printable(replace_all(text, copy.native() + '/', own));
  };
  const auto one_line = [](std::string& text) { text = replace_all(printable(text), "\n", " "); };
  for (TestResult& test : result.tests) {
    tidy(test.output);
    for (std::string* text : {&test.name, &test.cpu_model, &test.debug}) one_line(*text);
  }
  tidy(result.output);
  for (std::string* text : {&result.problem, &result.debug, &result.help}) one_line(*text);
  for (std::string& note : result.notes) one_line(note);
}

}  // namespace xtc::matrix
