#pragma once

// A subcommand's options. CLI11 does the parsing, in parser.cpp alone: its header takes longer to
// compile than all the rest of a command.

#include <memory>

#include "cli/command.h"

namespace xtc::cli {

/// Thrown once --help has been printed.
struct HelpShown {};

class Parser {
 public:
  explicit Parser(const Invocation& invocation);
  ~Parser();

  /// `names` is such as "-k,--keep-going"; `value` names the value in the help.
  void flag(const char* names, bool& into, const char* help);
  void option(const char* names, const char* value, std::string& into, const char* help);
  void option(const char* names, const char* value, int& into, const char* help);
  /// An option that may be repeated.
  void option(const char* names, const char* value, Strings& into, const char* help);
  /// Repeated `-arch A`.
  void architectures(Strings& into);
  /// `--target T`, which defaults to the one in the call name.
  void target(std::string& into);

  enum class Need { optional, required };
  void operand(const char* name, std::string& into, Need need, const char* help);
  void operands(const char* name, Strings& into, Need need, const char* help);
  /// A program and its arguments: all from the first operand on, untouched.
  void command_line(const char* name, Strings& into, const char* help);

  /// Bad usage is an Error with status 2.
  void parse();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// For a command that parses its own arguments: if the only one is --help, prints `usage` with the
/// command's summary and example, and throws HelpShown.
void offer_help(const Invocation& invocation, std::string_view usage);

}  // namespace xtc::cli
