#pragma once

// Runs the blocks of module types and of `final`, and has the built-ins that only they can use.

#include "describe/amc/interface.h"
#include "describe/amc/modules.h"

namespace xtc::describe::amc {

class Compiler {
 public:
  /// Defines its built-ins in `machine`. The project and the modules may be filled in later.
  Compiler(Machine& machine, World& world, const Project& project, const Modules& modules);
  Compiler(const Compiler&) = delete;

  /// Runs the blocks of the module's type, writes what they output, and renews the module's memo.
  void compile(Module& module, Trace& trace);

  /// Runs a `final`. `root` is null for one that follows all roots.
  Recipe finish(const Final& final, const Module* root, Trace& trace);

 private:
  struct Compilation {
    const Module& module;
    BodyReader body;
    Place keyword;         ///< What the module's code last read, for errors.
    Strings parameters;    ///< Of that keyword.
    Table outputs;         ///< Their text, by path.
    std::string selected;  ///< The one that `output_code` writes to.
    Fields records;
  };

  void define_output();
  void define_body();
  void define_graph();
  void define_recipe();
  Compilation& compilation(const Call& call) const;
  void run_blocks(Compilation& compilation, Recipe& recipe);
  void write_outputs(const Compilation& compilation, const Recipe& recipe);
  std::string parse_keywords(const Call& call, bool in_block);
  std::string walk_interfaces(const Call& call);
  std::string enum_roots(const Call& call);
  std::string evaluate(const Final& final, const Module* root);
  std::vector<const Module*> finished_modules();
  const Fields& records_of(const Module& module);

  Machine& machine_;
  World& world_;
  const Project& project_;
  const Modules& modules_;
  Compilation* compilation_ = nullptr;
  Recipe* recipe_ = nullptr;
  const Module* root_ = nullptr;  ///< The one whose `final` is being evaluated.
  bool in_root_final_ = false;    ///< For `enum_roots`.
  std::map<const Module*, Fields> records_;
};

}  // namespace xtc::describe::amc
