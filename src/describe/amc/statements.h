#pragma once

// The syntax of a project file. Parsing runs no CGL and reads no other file.

#include <variant>

#include "describe/amc/machine.h"
#include "describe/amc/module_text.h"

namespace xtc::describe::amc {

struct ModuleType {
  std::string name;
  Place place;
  std::vector<Use> auto_includes;
  std::optional<Sequence> compile;
  std::optional<Sequence> make;
  std::optional<Sequence> make_do;
  std::optional<std::string> outext;  ///< Without the dot.
};

struct LocStatement {
  std::string name;
  Place place;
  Sequence sources;
  Sequence interfaces;
  Sequence outputs;
  bool makes_folders = false;
  std::optional<Sequence> fetcher;
};

struct DefLocStatement {
  std::string name;
  Place place;
};

struct IncludeStatement {
  Place place;
  bool once = false;
  Sequence file;
};

struct StateFileStatement {
  Place place;
  Sequence file;
};

struct Final {
  Place place;
  bool is_command = false;  ///< Or else `final do`.
  Sequence code;
  std::string folder;  ///< Of the file that it stands in, once that is known.
};

struct Root {
  Use module;
  std::optional<Final> final;
};

struct SetStatement {
  std::string variable;
  Sequence value;
};

struct DoStatement {
  Sequence code;
};

using Statement =
    std::variant<ModuleType, LocStatement, DefLocStatement, IncludeStatement, StateFileStatement,
                 Root, Final, SetStatement, DoStatement, Procedure>;

/// The statements keep pointing into `source`.
std::vector<Statement> parse_statements(const SourceText& source);

}  // namespace xtc::describe::amc
