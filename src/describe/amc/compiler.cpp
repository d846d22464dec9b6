#include "describe/amc/compiler.h"

#include <set>

#include "describe/amc/scoped.h"

namespace xtc::describe::amc {
namespace {

bool same_header(const Header& a, const Header& b) {
  const auto same = [](const Use& x, const Use& y) {
    return x.module == y.module && x.location == y.location && x.is_public == y.is_public;
  };
  return a.type == b.type &&
         std::equal(a.uses.begin(), a.uses.end(), b.uses.begin(), b.uses.end(), same);
}

/// The modules whose interfaces `module` sees: those that it uses, and what they re-export.
std::vector<const Module*> visible_from(const Module& module) {
  std::vector<const Module*> visible = {&module};
  std::set<const Module*> seen;
  for (size_t next = 0; next < visible.size(); ++next) {
    for (const auto& [used, is_public] : visible[next]->dependencies) {
      if ((next == 0 || is_public) && seen.insert(used).second) visible.push_back(used);
    }
  }
  std::reverse(visible.begin(), visible.end());
  return visible;
}

}  // namespace

Compiler::Compiler(Machine& machine, World& world, const Project& project, const Modules& modules)
    : machine_(machine), world_(world), project_(project), modules_(modules) {
  define_output();
  define_body();
  define_graph();
  define_recipe();
}

Compiler::Compilation& Compiler::compilation(const Call& call) const {
  if (compilation_) return *compilation_;
  throw Error(format("`{}` is only for the blocks of a module type", call.item.text));
}

void Compiler::compile(Module& module, Trace& trace) {
  const SourceText source = SourceText::read(world_.shown(module.source));
  const Header header = parse_header(source);
  if (!same_header(header, module.memo.header)) {
    throw header.type_place.error("the header changed during the build").with_help("build again");
  }
  Compilation compilation{module, BodyReader(header.body), header.type_place};
  compilation.selected = module.output();
  compilation.outputs[compilation.selected];
  Recipe recipe;
  try {
    world_.isolate(trace, [&] { run_blocks(compilation, recipe); });
  } catch (const Error& error) {
    if (error.diagnostic().location.file == source.name()) throw;
    throw error.with_note(format("while compiling {}", to_string(compilation.keyword.location())));
  }

  Memo& memo = module.memo;
  const Strings old_files = std::exchange(memo.public_files, {});
  for (const auto& [path, text] : compilation.outputs) {
    if (path != module.output()) memo.public_files.push_back(world_.absolute(path));
  }
  for (const std::string& path : old_files) {
    // The memo may have come along with a copy of the project.
    const bool is_ours = path.starts_with(world_.absolute(module.output("")) + '.');
    if (is_ours && !contains(memo.public_files, path) && path != world_.absolute(module.output())) {
      remove_if_regular(path);
    }
  }
  append(trace.files_written, memo.public_files);
  memo.recipe = std::move(recipe);
  memo.readings = trace.readings;
}

void Compiler::run_blocks(Compilation& compilation, Recipe& recipe) {
  const Scoped current(compilation_, &compilation);
  const Scoped declaring(recipe_, &recipe);
  const ModuleType& type = *compilation.module.type;
  const Fields variables = compilation.module.variables();
  if (type.compile) machine_.run(*type.compile, variables);
  if (type.make) recipe.command = machine_.run(*type.make, variables);
  write_outputs(compilation, recipe);
  if (!type.make_do) return;
  machine_.run(*type.make_do, variables);
  write_outputs(compilation, recipe);
}

void Compiler::write_outputs(const Compilation& compilation, const Recipe& recipe) {
  // No file may hold a number that a kill could take from the state.
  world_.state().commit();
  const Module& module = compilation.module;
  Interface interface{compilation.records};
  for (const auto& [path, text] : compilation.outputs) {
    write_file_if_changed(world_.absolute(path), text);
    interface.outputs.push_back(path);
    if (path != module.output()) interface.digests.emplace_back(path, hash_bytes(text).hex());
  }
  for (const Strings* paths : {&recipe.outputs, &recipe.depfiles}) {
    for (const Path path : *paths) {
      interface.outputs.push_back(path.lexically_relative(world_.folder()));
    }
  }
  for (const auto& [used, is_public] : module.dependencies) {
    if (!is_public) continue;
    interface.digests.emplace_back(used->full_name(),
                                   hash_file(world_.absolute(used->interface())).hex());
  }
  write_file_if_changed(world_.absolute(module.interface()), interface.text());
}

Recipe Compiler::finish(const Final& final, const Module* root, Trace& trace) {
  Recipe recipe;
  const Scoped declaring(recipe_, &recipe);
  machine_.start_block();
  world_.isolate(trace, [&] {
    std::string result = evaluate(final, root);
    if (final.is_command) recipe.command = std::move(result);
  });
  return recipe;
}

std::string Compiler::evaluate(const Final& final, const Module* root) {
  const Scoped current(root_, root);
  // Code in brackets reads as a part of the project file, so it still knows where that lies.
  const Scoped location(world_.project_file_location, final.is_command ? final.folder : "");
  return machine_.evaluate(final.code, root ? root->variables() : Fields());
}

void Compiler::define_output() {
  machine_.define("output_code", {1, 1}, [this](const Call& call) {
    Compilation& current = compilation(call);
    Machine::extend(current.outputs[current.selected], call[0]);
    return "";
  });
  machine_.define_lazy("output_to", {2, 2}, [this](const Call& call) {
    Compilation& current = compilation(call);
    const std::string extension = call.evaluate(0);
    if (extension.empty() || contains(extension, '/') || extension == "d" || extension == "int") {
      throw Error(format("an output cannot have the extension {}", to_literal(extension)));
    }
    const Scoped selected(current.selected, current.module.output(extension));
    current.outputs[current.selected];
    return call.evaluate(1);
  });
  machine_.define("int_put", {2, 2}, [this](const Call& call) {
    compilation(call).records.emplace_back(call[0], call[1]);
    return "";
  });
  machine_.define_lazy("int_walk", {2, 2},
                       [this](const Call& call) { return walk_interfaces(call); });
  machine_.define("clean_output", {0, 0}, [this](const Call&) {
    if (world_.is_dry_run()) return "";
    for (const auto& [name, loc] : project_.locs) clean_output(loc, world_);
    return "";
  });
}

const Fields& Compiler::records_of(const Module& module) {
  if (compilation_ && &compilation_->module == &module) return compilation_->records;
  if (!records_.contains(&module)) {
    const std::string path = world_.shown(module.interface());
    const bool is_unbuilt = world_.is_dry_run() && !is_file(path);
    records_[&module] = is_unbuilt ? Fields() : Interface::parse(SourceText::read(path)).records;
  }
  return records_[&module];
}

std::vector<const Module*> Compiler::finished_modules() {
  world_.note_module_list();
  if (root_) return modules_.needed_by(*root_);
  std::vector<const Module*> modules;
  for (const auto& module : modules_.all) modules.push_back(module.get());
  return modules;
}

std::string Compiler::walk_interfaces(const Call& call) {
  const bool in_final = !compilation_ && recipe_;
  const std::string wanted = call.evaluate(0);
  std::string result;
  for (const Module* module :
       in_final ? finished_modules() : visible_from(compilation(call).module)) {
    // The walk may add to the module's own records.
    const Fields& records = records_of(*module);
    machine_.spend(1 + records.size());
    for (size_t i = 0, count = records.size(); i < count; ++i) {
      if (records[i].first != wanted) continue;
      Machine::extend(result, call.evaluate(1, {{"int_module", module->name},
                                                {"int_value", records[i].second}}));
    }
  }
  return result;
}

std::string Compiler::enum_roots(const Call& call) {
  std::string result;
  for (size_t i = 0; i < project_.roots.size(); ++i) {
    const Root& root = project_.roots[i];
    Fields bound = {{"root_name", root.module.module}, {"root_loc", root.module.location}};
    // A root's command may itself list the roots.
    if (root.final && root.final->is_command && !in_root_final_) {
      const Module* module = i < modules_.roots.size() ? modules_.roots[i] : nullptr;
      Recipe ignored;
      const Scoped declaring(recipe_, &ignored);
      const Scoped once(in_root_final_, true);
      bound.emplace_back("root_final", evaluate(*root.final, module));
    }
    Machine::extend(result, call.evaluate(0, std::move(bound)));
  }
  return result;
}

void Compiler::define_graph() {
  machine_.define_lazy("dependencies", {1, 1}, [this](const Call& call) {
    std::string result;
    for (const auto& [used, is_public] : compilation(call).module.dependencies) {
      Machine::extend(result, call.evaluate(0, {{"cur_modname", used->name},
                                                {"cur_modloc", used->loc->name},
                                                {"cur_modpublic", truth(is_public)},
                                                {"cur_outfname", used->output()}}));
    }
    return result;
  });
  machine_.define_lazy("enum_roots", {1, 1}, [this](const Call& call) { return enum_roots(call); });
  machine_.define_lazy("enum_modules", {1, 1}, [this](const Call& call) {
    std::string result;
    for (const Module* module : finished_modules()) {
      Machine::extend(result, call.evaluate(0, module->variables()));
    }
    return result;
  });
}

void Compiler::define_recipe() {
  const auto define = [this](const std::string& name, Strings Recipe::* list) {
    machine_.define(name, {1, 1}, [this, list](const Call& call) {
      if (!recipe_) throw Error(format("`{}` is only for `make` and `final`", call.item.text));
      (recipe_->*list).push_back(world_.absolute(call[0]));
      return shell_quote(call[0].starts_with('-') ? "./" + call[0] : call[0]);
    });
  };
  define("command_input", &Recipe::inputs);
  define("command_output", &Recipe::outputs);
  define("command_depfile", &Recipe::depfiles);
}

}  // namespace xtc::describe::amc
