#include "retarget/c_language.h"

#include <map>

#include "catalog/selection.h"
#include "describe/cm/c/linkage.h"
#include "describe/cm/c/project.h"
#include "describe/cm/stable.h"
#include "driver/launcher.h"
#include "retarget/c_stage.h"

namespace xtc::retarget {
namespace {

namespace c = languages::c;
namespace cm = describe::cm;

catalog::Toolchain toolchain_for(const BatchContext& context) {
  const catalog::Project& project = context.project;
  // Without its settings a project still pins the pack, but names no cross compiler.
  return catalog::load_toolchain(
      context.use_pack_compiler ? catalog::Project{project.directory} : project, context.pack);
}

std::string emit_symbol(std::string_view cpu) {
  std::string symbol = "EMIT_";
  for (const char letter : cpu) symbol += static_cast<char>(std::toupper(letter));
  return symbol;
}

c::Kind kind_of(const Path& source) {
  return c::kind_by_name(source.native()).value_or(c::Kind::c);
}

/// The listed binfiles are one group, and the boot files serve it as an archive would.
c::LinkPlan plan_link(const Link& link, const catalog::Target& target) {
  cm::Description description{.entities = {{.path = link.program}}};
  Strings files;
  for (const auto& [list, kind] : {std::pair{&link.binfiles, cm::SourceClass::object},
                                   std::pair{&link.boot, cm::SourceClass::archive}}) {
    for (const std::string& file : *list) description.sources.push_back({file, kind});
    append(files, *list);
  }
  return cm::Linkage(description, files, target, c::Product::program, {}).plan(link.program);
}

class CLanguage : public Language {
 public:
  explicit CLanguage(const BatchContext& context)
      : context_(context), settings_(context.settings), toolchain_(toolchain_for(context)) {
    context.engine.promise_no_writes_between_runs();
    if (context.previous_stage.empty()) return;
    if (!toolchain_.cannot_run.empty()) {
      throw Error(format("cannot run {}: {}", context.previous_stage, toolchain_.cannot_run));
    }
    previous_stage_ = previous_stage_compiler(context, toolchain_);
  }

  Strings core_files() const override { return {}; }

  void add_boot(BootPhase /*phase*/, const std::vector<Path>& sources) override {
    append(boot_sources_, sources);
  }

  void add_compiler(const Path& root, bool with_cross_compilers) override {
    const std::string& own = context_.target.name;
    Strings cpus = {own};
    for (const auto& [cpu, flags] : settings_.cpu_flags) {
      if (with_cross_compilers && cpu != own) cpus.push_back(cpu);
    }
    // Reading may run the engine, so all units are added afterwards and can run side by side.
    std::vector<cm::Description> descriptions;
    for (const std::string& cpu : cpus) {
      descriptions.push_back(
          context_.load(root, {}, {emit_symbol(cpu)}, {.use_stablefiles = false}));
    }
    boot_compiler_.emplace(context_.engine, toolchain_, flags_for(own), driver_settings(),
                           previous_stage_);
    for (const Path& source : boot_sources_) {
      const std::string binfile = context_.binfiles.path_of(context_.binfiles.name_for(source));
      const engine::UnitId id = boot_compiler_->add({source, kind_of(source), binfile});
      context_.engine.unit(id).large_first = false;  // Boot files start in their written order.
    }
    for (size_t i = 0; i < cpus.size(); ++i) add_variant(cpus[i], std::move(descriptions[i]));
  }

  std::optional<Programs> programs() override {
    const engine::Engine& engine = context_.engine;
    if (engine.options().dry_run && engine.work_count() > 0) return std::nullopt;
    Programs programs;
    for (const auto& [cpu, project] : variants_) {
      const Graph graph = graph_of(cpu, project);
      if (cpu == context_.target.name) programs.compiler = graph;
      if (settings_.cpu_flags.contains(cpu)) programs.cross_compilers[cpu] = graph;
    }
    return programs;
  }

  void check_binfile(const Path& binfile) override {
    const objfile::Identity identity = objfile::identify_file(binfile);
    if (identity.kind != objfile::Kind::object) {
      throw Error(format("{} is no object file", binfile));
    }
    const objfile::Machine& machine = identity.machine;
    if (objfile::fits(machine, context_.target) &&
        objfile::system_name(machine.format) == toolchain_.system->name) {
      return;
    }
    throw Error(format("{} is for {} ({}), but a cross compiler must run here, on {}", binfile,
                       objfile::arch_name(machine), to_string(machine.format), context_.pack))
        .with_help(
            format("`xtc batch --target {}` makes the binfiles for this machine", context_.pack));
  }

  void add_link(const Link& request) override {
    if (copy_previous_stage(context_, request)) return;
    const catalog::Target& emitted =
        request.cross_target != nullptr ? *request.cross_target : context_.target;
    c::Link link{.output = request.program,
                 .installed = request.program,
                 .scratch = Path(request.program).parent_path() / "link",
                 .flags = flags_for(emitted.name),
                 .structure = Hasher()
                                  .add(c::hash_words(request.boot))
                                  .add(c::hash_words(request.binfiles))
                                  .finish()};
    for (const Strings* list : {&request.binfiles, &request.boot}) {
      for (const std::string& binfile : *list) {
        link.inputs.push_back({binfile});
        link.cxx = link.cxx || kind_of(Path(binfile).stem()) == c::Kind::cxx;
      }
    }
    link.plan = [this, request] { return plan_link(request, context_.target); };
    c::add_link(context_.engine, toolchain_, std::move(link));
    if (context_.use_pack_compiler) prepare_next_stage(context_, toolchain_);
  }

 private:
  Strings cpu_flags(const std::string& cpu) const {
    const auto entry = settings_.cpu_flags.find(cpu);
    return entry == settings_.cpu_flags.end() ? Strings() : entry->second;
  }

  /// CFLAGS and its kin come last, so that they win.
  c::Flags flags_for(const std::string& cpu) const {
    c::Flags flags = c::read_flags(context_.project);
    const Strings own = settings_.flags_for(cpu);
    for (Strings* list : {&flags.c, &flags.cxx, &flags.assembler}) {
      list->insert(list->begin(), own.begin(), own.end());
    }
    // Any of the binfiles may be the compiler's own work.
    append(flags.link, settings_.output_link_flags);
    append(flags.libraries, settings_.link_flags);
    return flags;
  }

  driver::Settings driver_settings() const {
    return {.launcher = driver::find_launcher(context_.project)};
  }

  std::string binfile_name(const std::string& cpu, const cm::Source& source) const {
    const bool again = cpu_flags(cpu) != cpu_flags(context_.target.name);
    return context_.binfiles.name_for(source.path, again ? cpu : "");
  }

  void add_variant(const std::string& cpu, cm::Description description) {
    for (const cm::Source& source : description.sources) {
      if (source.kind == cm::SourceClass::header || cm::has_binfile(source.kind)) continue;
      throw Error(source.location,
                  format("{} is not a source, so it can have no binfile to list", source.path))
          .with_help("name it in `link_flags` under [batch]");
    }
    cm::COptions options{flags_for(cpu), driver_settings(), {}, previous_stage_};
    options.binfile_for = [&](const cm::Source& source) {
      return context_.binfiles.path_of(binfile_name(cpu, source));
    };
    variants_.try_emplace(cpu, context_.engine, std::move(description), toolchain_,
                          std::move(options));
  }

  Graph graph_of(const std::string& cpu, const cm::CProject& project) const {
    const cm::Description& description = project.description();
    const cm::Reach reach = project.linkage(c::Product::program).reach();
    if (!reach.main && !reach.opaque) {
      throw Error({description.entities.back().path},
                  format("no source defines `main` when {} is set", emit_symbol(cpu)));
    }
    Graph graph;
    std::map<cm::SourceId, size_t> places;
    for (cm::SourceId id = 0; id < description.sources.size(); ++id) {
      const cm::Source& source = description.sources[id];
      if (source.kind == cm::SourceClass::header) continue;
      places[id] = graph.nodes.size();
      graph.nodes.push_back({source.path, binfile_name(cpu, source)});
    }
    for (const auto& [id, place] : places) {
      std::vector<size_t>& needs = graph.nodes[place].needs;
      for (const cm::SourceId needed : reach.needs[id]) needs.push_back(places.at(needed));
      // With no symbols to go by, each unit may need every other.
      if (reach.opaque) needs.push_back((place + 1) % places.size());
    }
    graph.root = reach.main ? places.at(*reach.main) : 0;
    return graph;
  }

  const BatchContext& context_;
  const Settings& settings_;
  catalog::Toolchain toolchain_;
  std::optional<c::OtherCompiler> previous_stage_;
  std::vector<Path> boot_sources_;
  std::optional<c::Compiler> boot_compiler_;
  std::map<std::string, cm::CProject> variants_;  ///< By the CPU that they emit code for.
};

}  // namespace

std::unique_ptr<Language> make_c_language(const BatchContext& context) {
  return std::make_unique<CLanguage>(context);
}

}  // namespace xtc::retarget
