#include "describe/amc/project.h"

#include <set>

#include "describe/amc/scoped.h"

namespace xtc::describe::amc {
namespace {

class Loader {
 public:
  Loader(Machine& machine, World& world, Project& project)
      : machine_(machine), world_(world), project_(project) {}

  void load(const Path& file) {
    read(file);
    const std::string name = project_.files.front().name();
    if (project_.roots.empty()) {
      throw Error({name}, "the project has no root module").with_help("add `root NAME;`");
    }
    if (project_.locs.empty()) {
      project_.locs["default"] = {"default", {}, {"."}, "CM/interfaces", "CM/output", true};
    }
    if (default_loc_) lookup(project_.locs, "location", default_loc_->name, default_loc_->place);
    for (Root& root : project_.roots) locate(root.module);
  }

 private:
  void locate(Use& root) const {
    if (root.location.empty() && !default_loc_ && project_.locs.size() > 1) {
      throw root.place.error(format("root `{}` has no location", root.module))
          .with_help("add `in LOCATION`, or name a default with `def_loc`");
    }
    if (root.location.empty()) {
      root.location = default_loc_ ? default_loc_->name : project_.locs.begin()->first;
    }
    lookup(project_.locs, "location", root.location, root.place);
  }

  void read(const Path& file) {
    const SourceText& source = project_.files.emplace_back(SourceText::read(file));
    const std::string identity = fs::weakly_canonical(fs::absolute(file));
    const Scoped location(world_.project_file_location, Folder::of(file).path());
    seen_.insert(identity);
    in_progress_.push_back(world_.shown(identity));
    for (Statement& statement : parse_statements(source)) {
      std::visit([this](auto& particular) { run(particular); }, statement);
    }
    in_progress_.pop_back();
  }

  void run(const IncludeStatement& include) {
    const std::string path =
        Folder(world_.project_file_location).absolute(machine_.run(include.file));
    const Place place = include.place;
    if (!is_file(path)) throw place.error(format("there is no file {}", world_.shown(path)));
    const std::string identity = fs::canonical(path);
    if (include.once && seen_.contains(identity)) return;
    if (const std::string name = world_.shown(identity); contains(in_progress_, name)) {
      throw place.error("files include each other: " + describe_cycle(in_progress_, name))
          .with_help("write `include(once ...)`");
    }
    if (in_progress_.size() >= deepest_includes || project_.files.size() >= most_includes) {
      throw place.error(format("there are more than {} includes, or they nest more than {} deep",
                               most_includes, deepest_includes));
    }
    try {
      read(world_.shown(path));
    } catch (const Error& error) {
      throw with_link(error, "included from", place);
    }
  }

  void run(LocStatement& statement) {
    Loc loc{statement.name,
            statement.place,
            split(machine_.run(statement.sources), ':'),
            machine_.run(statement.interfaces),
            machine_.run(statement.outputs),
            statement.makes_folders,
            std::move(statement.fetcher)};
    std::erase(loc.sources, "");
    if (loc.sources.empty() || loc.interfaces.empty() || loc.outputs.empty()) {
      throw loc.place.error(format("a folder of location `{}` has an empty name", loc.name))
          .with_help("the project file's own folder is \".\"");
    }
    if (loc.makes_folders && !world_.is_dry_run()) {
      try {
        make_directories(world_.absolute(loc.interfaces));
        make_directories(world_.absolute(loc.outputs));
      } catch (const Error& error) {
        throw error.at(loc.place.location());
      }
    }
    declare(project_.locs, "location", std::move(loc));
  }

  void run(Root& root) {
    if (root.final) root.final->folder = world_.project_file_location;
    project_.roots.push_back(std::move(root));
  }

  void run(Final& final) {
    final.folder = world_.project_file_location;
    project_.finals.push_back(std::move(final));
  }

  void run(const StateFileStatement& statement) {
    world_.name_state_file(machine_.run(statement.file), statement.place);
  }

  void run(const SetStatement& set) { world_.set_variable(set.variable, machine_.run(set.value)); }
  void run(ModuleType& type) { declare(project_.types, "module type", std::move(type)); }
  void run(const DefLocStatement& statement) { default_loc_ = statement; }
  void run(const DoStatement& statement) { machine_.run(statement.code); }
  void run(Procedure& procedure) { machine_.define(std::move(procedure)); }

  Machine& machine_;
  World& world_;
  Project& project_;
  std::optional<DefLocStatement> default_loc_;
  Strings in_progress_;
  std::set<std::string> seen_;
};

}  // namespace

void load_project(const Path& file, Machine& machine, World& world, Project& project) {
  Loader(machine, world, project).load(file);
}

}  // namespace xtc::describe::amc
