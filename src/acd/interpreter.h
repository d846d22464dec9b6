#pragma once

// interpreter.cpp steps through lines and bodies, commands.cpp has the commands, and phases.cpp
// scans the arguments and moves files along their routes.

#include <map>

#include "acd/acd.h"
#include "acd/parser.h"
#include "acd/routes.h"
#include "acd/temporaries.h"

namespace xtc::acd {

class Interpreter {
 public:
  Interpreter(const Options& options, const Host& host, Trace& trace);

  /// False if anything failed.
  bool run();

 private:
  using Cursor = Program::iterator;
  enum class Phase { initialization, scanning, compilation };

  struct Builtin {
    enum class Role {
      plain,
      guard,  ///< Has a body, which runs if `action` returns true.
      test,   ///< A guard whose outcome `else` sees.
    };

    std::string_view name;
    std::string_view operands;  ///< For the usage message.
    bool (Interpreter::*action)(Cursor line, ItemSpan operands);
    Role role = Role::plain;
    Phase last_phase = Phase::compilation;
  };

  /// A file on its way along a route.
  struct Traveller {
    Item file;
    Item stem;
  };

  /// What a Rule of the same index does, and what waits for it.
  struct Station {
    Cursor line;
    std::vector<Traveller> waiting;
    size_t routes_through = 0;
  };

  // interpreter.cpp
  Program load(const std::string& name, const Line* includer);
  void define(std::string_view name, std::string_view value);
  Cursor run_lines(Cursor line, size_t least_indent);
  Cursor run_line(Cursor line);
  Cursor run_body(Cursor guard);
  Cursor skip_body(Cursor guard);
  Cursor empty_body(Cursor guard);
  void report(const Error& error, Severity severity = Severity::error);
  void fail(const Error& error);

  // commands.cpp
  static const Builtin& builtin_for(const Line& line);
  static Error misuse(const Line& line);
  static Symbol& variable_in(const Line& line, ItemSpan operands);
  static Symbol& writable(Symbol& symbol);
  Items words_of(const Line& line, ItemSpan items);
  Item word_of(const Line& line, ItemSpan items);
  std::pair<Item, Item> two_words(const Line& line, ItemSpan operands);
  void trace_line(const Line& line);
  void trace_words(const Line& line, std::initializer_list<std::string_view> words);
  Error complaint(const std::string& message) const;
  size_t rule_between(const std::string& from, const std::string& to);
  size_t add_rule(Rule rule);

  bool do_assign(Cursor line, ItemSpan operands);
  bool do_unset(Cursor line, ItemSpan operands);
  bool do_import(Cursor line, ItemSpan operands);
  bool do_mktemp(Cursor line, ItemSpan operands);
  bool do_temporary(Cursor line, ItemSpan operands);
  bool do_stop(Cursor line, ItemSpan operands);
  bool do_treat(Cursor line, ItemSpan operands);
  bool do_numeric(Cursor line, ItemSpan operands);
  bool do_error(Cursor line, ItemSpan operands);
  bool do_if(Cursor line, ItemSpan operands);
  bool do_ifdef(Cursor line, ItemSpan operands);
  bool do_ifndef(Cursor line, ItemSpan operands);
  bool do_iftemp(Cursor line, ItemSpan operands);
  bool do_ifhash(Cursor line, ItemSpan operands);
  bool do_else(Cursor line, ItemSpan operands);
  bool do_include(Cursor line, ItemSpan operands);
  bool do_arg(Cursor line, ItemSpan operands);
  bool do_transform(Cursor line, ItemSpan operands);
  bool do_prefer(Cursor line, ItemSpan operands);
  bool do_combine(Cursor line, ItemSpan operands);
  bool do_apply(Cursor line, ItemSpan operands);
  bool do_scan(Cursor line, ItemSpan operands);
  bool do_compile(Cursor line, ItemSpan operands);
  bool do_program(Cursor line, ItemSpan operands);

  // phases.cpp
  void scan();
  bool try_argument_rule(Cursor rule);
  void compile();
  void route_files(Router& router);
  void run_combines(Router& router);
  void travel(const Route& route, bool from_combine);
  Traveller run_rule(size_t rule, std::vector<Traveller> inputs, bool is_last);

  const Options& options_;
  const Host& host_;
  Trace& trace_;
  Temporaries temporaries_;
  Dictionary dictionary_;  ///< Before all that holds words.
  Evaluator evaluator_;

  std::deque<Source> sources_;
  size_t program_bytes_ = 0;
  Program program_;

  Items kept_;   ///< Words that must last to the end of the run.
  Word inputs_;  ///< `$*`
  Word stem_;    ///< `$<`
  Word output_;  ///< `$>`

  Items arguments_;
  size_t next_argument_ = 0;
  Items files_;
  std::vector<Cursor> argument_rules_;
  std::vector<Rule> rules_;
  std::vector<Station> stations_;
  std::map<std::pair<std::string, std::string>, size_t> transforms_;
  std::optional<std::string> stop_;

  Phase phase_ = Phase::initialization;
  bool last_test_ = true;
  /// After a failure no program runs and no file is transformed, but the description goes on.
  bool failed_ = false;
  size_t errors_ = 0;
  size_t nesting_ = 0;
  size_t applications_ = 0;
};

}  // namespace xtc::acd
