#include "engine/engine.h"

#include <unistd.h>

#include <cassert>
#include <unordered_set>

#include "base/terminal.h"
#include "engine/ledger.h"
#include "engine/progress.h"
#include "engine/roster.h"

namespace xtc::engine {
namespace {

/// Inputs that differ by less than this mostly keep their order.
constexpr uintmax_t bytes_per_weight = 8192;

std::string_view name_of(const Unit& unit) {
  if (!unit.name.empty()) return unit.name;
  return unit.outputs.empty() ? unit.label : unit.outputs[0];
}

std::string_view label_of(const Unit& unit) {
  return unit.label.empty() ? name_of(unit) : unit.label;
}

}  // namespace

struct Engine::Running {
  Running(Ledger::Start start, Progress& progress, jobs::Runner& runner,
          std::function<void()> ended)
      : start(std::move(start)), task(progress, runner, std::move(ended)) {}

  Ledger::Start start;
  Task task;
};

Engine::Engine(const Path& folder, std::string_view project, const Options& options)
    : options_(options),
      ledger_(std::make_unique<Ledger>(folder, project, options.dry_run)),
      progress_(std::make_unique<Progress>(options)) {}

Engine::~Engine() { save(); }

void Engine::save() {
  // After a failure, the units that were never added may still be part of the project.
  std::vector<NameId> units;
  if (succeeded_) {
    for (const Node& node : nodes_) units.push_back(node.name);
  } else {
    units = ledger_->state().recorded_units();
  }
  if (pending_signal() == 0) ledger_->save(std::move(units));
}

void Engine::forget() { ledger_->forget(); }

void Engine::add_view(const View& view) { ledger_->disk().add_view(view); }

UnitId Engine::add(Unit unit) {
  const UnitId id = nodes_.size();
  State& state = ledger_->state();
  const auto claim = [&](std::string_view text) {
    const NameId name = state.name(text);
    if (name >= producers_.size()) producers_.resize(2 * name + 1, no_id);
    if (const UnitId other = producers_[name]; other != no_id && other != id) {
      const Unit& first = nodes_[other].unit;
      const std::string place = first.location.file.empty() ? "" : to_string(first.location) + ": ";
      throw Error(unit.location, format("{} would be made twice", text))
          .with_note(format("{}it is also made by {} {}", place, first.verb, label_of(first)));
    }
    producers_[name] = id;
    return name;
  };
  const NameId name = name_of(unit).empty() && !unit.work ? state.name("") : claim(name_of(unit));
  for (size_t i = unit.name.empty() ? 1 : 0; i < unit.outputs.size(); ++i) claim(unit.outputs[i]);
  nodes_.push_back({std::move(unit), name});
  return id;
}

std::optional<UnitId> Engine::producer_of(std::string_view path) {
  const NameId name = ledger_->state().name(path);
  if (name >= producers_.size() || producers_[name] >= nodes_.size()) return std::nullopt;
  const Unit& unit = nodes_[producers_[name]].unit;
  // A unit's name is claimed like an output, but need not be one.
  if (name_of(unit) == path && !contains(unit.outputs, path)) return std::nullopt;
  return producers_[name];
}

void Engine::remove_abandoned(const std::string& owner, std::span<const UnitId> units,
                              const std::function<bool(std::string_view)>& is_source) {
  // One description is read once for each architecture, and may have other members each time.
  const Digest name = Hasher().add(owner).add(rosters_[owner]++).finish();
  const Path file = ledger_->folder() / format("{}.roster", name.hex());
  std::vector<Unit> present;
  for (const UnitId id : units) {
    const Unit& unit = nodes_[id].unit;
    present.push_back({.name = std::string(name_of(unit)),
                       .outputs = unit.outputs,
                       .record_beside_output = unit.record_beside_output});
  }
  const std::string now = encode_roster(present);
  const std::string then = read_file_if_exists(file).value_or("");
  if (now == then || options_.dry_run) return;

  std::unordered_set<std::string_view> names;
  for (const Unit& unit : present) names.insert(unit.name);
  files_may_have_changed();
  for (const Unit& old : decode_roster(then)) {
    ledger_->remove_made(old, [&](std::string_view path) {
      // What a unit wrote beyond its outputs is its own business for as long as it exists.
      const bool is_kept = names.contains(old.name) && !contains(old.outputs, path);
      return !is_kept && !producer_of(path) && !is_source(path);
    });
  }
  files_may_have_changed();
  // A tree that we may not write to can still be up to date.
  if (access(ledger_->folder().c_str(), W_OK) == 0) write_file(file, now);
}

Digest Engine::interface(UnitId id) const {
  if (!nodes_[id].unit.work) return nodes_[id].gathered;
  const Record* record = ledger_->state().record(nodes_[id].name);
  return record != nullptr ? record->interface : Digest{};
}

std::string_view Engine::note(UnitId id) const {
  const Record* record = ledger_->last_record(nodes_[id].name, nodes_[id].unit);
  return record != nullptr ? record->note : std::string_view();
}

Strings Engine::files_read(UnitId id) const {
  State& state = ledger_->state();
  Strings files;
  if (const Record* record = state.record(nodes_[id].name)) {
    for (const FactId fact : record->found) {
      if (state.text(state[fact].view) != existence.name) {
        files.emplace_back(state.text(state[fact].subject));
      }
    }
  }
  return files;
}

std::string_view Engine::last_note(std::string_view name) {
  const Record* record = ledger_->last_record(ledger_->state().name(name), {});
  return record != nullptr ? record->note : std::string_view();
}

bool Engine::is_file(std::string_view path) {
  return ledger_->disk().is_file(ledger_->state().name(path));
}

std::optional<Digest> Engine::fingerprint(std::string_view path, const View& view) {
  const FactId id = ledger_->disk().observe(ledger_->state().name(path), view);
  if (running_.empty()) ledger_->remember(id);
  const Digest digest = ledger_->state()[id].digest;
  return digest == Disk::missing ? std::nullopt : std::optional(digest);
}

void Engine::files_may_have_changed() {
  is_looking_ahead_ = false;
  ledger_->disk().next_epoch();
}

void Engine::look_ahead() {
  files_may_have_changed();
  ledger_->disk().look_ahead();
  is_looking_ahead_ = true;
}

void Engine::run() {
  succeeded_ = false;
  if (!is_looking_ahead_) {
    // The first run may go on to add the whole project. Of later ones, only one with most of the
    // project's units will ask about most of its files.
    const bool is_large = 2 * (nodes_.size() - admitted_) > ledger_->state().record_count();
    admitted_ == 0 || is_large ? look_ahead() : files_may_have_changed();
  }
  is_looking_ahead_ = false;
  advance();
  if (!stale_.empty() && !stopping()) run_stale_units();

  if (std::vector<Error> failures = std::exchange(failures_, {}); !failures.empty()) {
    for (Node& node : nodes_) {
      if (node.status != Status::done) node.status = Status::failed;
    }
    ready_.clear();
    stale_.clear();
    for (size_t i = 0; i + 1 < failures.size(); ++i) {
      report(failures[i].diagnostic(), Severity::error);
    }
    throw Error(failures.back());
  }
  for (UnitId id = 0; id < nodes_.size(); ++id) {
    if (nodes_[id].status == Status::waiting) throw cycle_error(id);
  }
  succeeded_ = true;
}

std::vector<UnitId> Engine::prerequisites(const Node& node) {
  std::vector<UnitId> ids;
  ids.reserve(node.unit.imports.size() + node.unit.after.size() + node.unit.inputs.size());
  append(ids, node.unit.imports);
  append(ids, node.unit.after);
  for (const Input& input : node.unit.inputs) {
    const std::optional<UnitId> producer = producer_of(input.path);
    if (producer && &nodes_[*producer] != &node) ids.push_back(*producer);
  }
  return ids;
}

std::vector<Setting> Engine::imports_of(const Node& node) const {
  std::vector<Setting> imports;
  for (const UnitId id : node.unit.imports) {
    imports.push_back({std::string(name_of(nodes_[id].unit)), interface(id)});
  }
  return imports;
}

// Only a unit that comes wholly before this one can be waited for without the risk of a cycle.
void Engine::order_by_last_reads(UnitId id) {
  Node& node = nodes_[id];
  State& state = ledger_->state();
  const Record* record = ledger_->last_record(node.name, node.unit);
  if (record == nullptr) return newcomers_.push_back(id);
  const auto wait_for = [&](UnitId other) {
    if (other >= id || nodes_[other].status == Status::done) return;
    if (nodes_[other].newest_first < id) node.unit.after.push_back(other);
  };
  const NameId listing_view = state.name(listing.name);
  for (const FactId fact : record->found) {
    const NameId file = state[fact].subject;
    if (file < producers_.size()) wait_for(producers_[file]);
    if (state[fact].view != listing_view) continue;
    // A new output changes what its folder lists.
    for (const UnitId other : newcomers_) {
      for (const Path output : nodes_[other].unit.outputs) {
        if ((output.has_parent_path() ? output.parent_path() : ".") == state.text(file))
          wait_for(other);
      }
    }
  }
}

void Engine::admit_new_units() {
  for (; admitted_ < nodes_.size(); ++admitted_) {
    Node& node = nodes_[admitted_];
    for (const Input& input : node.unit.inputs) add_view(*input.view);
    if (node.unit.watched) order_by_last_reads(admitted_);
    node.newest_first = admitted_;
    for (const UnitId first : prerequisites(node)) {
      node.newest_first =
          std::max(node.newest_first, first < admitted_ ? nodes_[first].newest_first : no_id);
      if (nodes_[first].status == Status::done) continue;
      nodes_[first].dependents.push_back(admitted_);
      ++node.unfinished;
    }
    if (node.unfinished == 0) ready_.push_back(admitted_);
  }
}

void Engine::advance() {
  for (admit_new_units(); !ready_.empty() && !stopping(); admit_new_units()) {
    const UnitId id = ready_.front();
    ready_.pop_front();
    try {
      decide(id);
    } catch (const Error& error) {
      fail(id, error);
    }
  }
}

void Engine::decide(UnitId id) {
  Node& node = nodes_[id];
  const Unit& unit = node.unit;
  assert(node.status == Status::waiting && node.unfinished == 0);
  if (unit.prepare) unit.prepare(node.unit);
  if (!unit.work) {
    gather(node);
    return complete(id);
  }
  node.reason = ledger_->why_stale(node.name, unit, imports_of(node));
  if (!node.reason && unit.why_stale) {
    if (auto text = unit.why_stale(note(id))) node.reason = Reason{Reason::Kind::own_reason, *text};
  }
  if (!node.reason) return complete(id);
  require_inputs(unit);
  if (!options_.dry_run) return queue_stale(id);
  announce(id, started_ + 1);
  ledger_->assume_changing(name_of(unit));
  for (const std::string& output : unit.outputs) ledger_->assume_changing(output);
  complete(id);
}

void Engine::queue_stale(UnitId id) {
  Node& node = nodes_[id];
  node.status = Status::stale;
  if (node.unit.large_first && options_.jobs != 1) {
    std::error_code unknown;
    const uintmax_t size = fs::file_size(node.unit.inputs.at(0).path, unknown);
    node.weight = unknown ? 0 : size / bytes_per_weight;
  }
  const auto stays_ahead = [&](UnitId other) {
    // A changed command may come to read an earlier one's output, so they keep their written order.
    if (node.unit.watched && nodes_[other].unit.watched) return other < id;
    return !nodes_[other].unit.large_first || nodes_[other].weight >= node.weight;
  };
  stale_.insert(std::find_if(stale_.rbegin(), stale_.rend(), stays_ahead).base(), id);
}

void Engine::announce(UnitId id, size_t known) {
  const Node& node = nodes_[id];
  std::string_view architecture;
  for (const auto& [first, name] : architectures_) {
    if (first <= id && node.unit.verb == "compiling") architecture = name;
  }
  progress_->start(node.unit, architecture, *node.reason, ++started_, known);
}

void Engine::gather(Node& node) {
  Hasher all;
  for (const UnitId import : node.unit.imports) {
    all.add(interface(import));
    if (ledger_->is_changing(nodes_[import].name)) ledger_->assume_changing(name_of(node.unit));
  }
  node.gathered = all.finish();
}

void Engine::require_inputs(const Unit& unit) {
  for (const Input& input : unit.inputs) {
    if (input.view == &existence || ledger_->disk().exists(ledger_->state().name(input.path))) {
      continue;
    }
    if (options_.dry_run && producer_of(input.path)) continue;
    const Error error(unit.location, format("{} does not exist", input.path));
    if (input.path == unit.label) throw Error(error);
    throw error.with_note(format("it is needed for {} {}", unit.verb, label_of(unit)));
  }
}

void Engine::complete(UnitId id) {
  Node& node = nodes_[id];
  if (node.unit.then) node.unit.then();
  node.status = Status::done;
  for (const UnitId dependent : std::exchange(node.dependents, {})) {
    assert(nodes_[dependent].unfinished > 0);
    if (--nodes_[dependent].unfinished == 0) ready_.push_back(dependent);
  }
}

void Engine::fail(UnitId id, const Error& error) {
  nodes_[id].status = Status::failed;
  failures_.push_back(error);
}

void Engine::run_stale_units() {
  // Edits from before this point must not look as if they were made during a job.
  if (caller_writes_ || started_ == 0) ledger_->disk().await_tick();
  const DeferSignals until_cleaned_up;
  try {
    jobs::Runner runner(options_.jobs);
    ask_for_slot(runner);
    runner.run();
  } catch (...) {
    running_.clear();
    clear_status_line();
    throw;
  }
  clear_status_line();
}

// A unit's jobs are planned only when they can start, which keeps a large build small. An empty job
// stands in the runner's queue to tell when that is.
void Engine::ask_for_slot(jobs::Runner& runner) {
  if (stale_.empty() || stopping() || std::exchange(slot_wanted_, true)) return;
  runner.submit({}, [this, &runner](const jobs::Result&) {
    slot_wanted_ = false;
    if (stopping()) return;
    assert(!stale_.empty());  // Only this callback takes from it, and one is asked for at a time.
    const UnitId id = stale_.front();
    stale_.pop_front();
    start(id, runner);
    ask_for_slot(runner);
  });
}

void Engine::start(UnitId id, jobs::Runner& runner) {
  const Node& node = nodes_[id];
  assert(node.status == Status::stale && node.reason && !options_.dry_run);
  announce(id, started_ + 1 + stale_.size());
  auto running =
      std::make_unique<Running>(ledger_->begin(node.name, node.unit, imports_of(node)), *progress_,
                                runner, [this, id, &runner] { finish(id, runner); });
  Task& task = running_.emplace(id, std::move(running)).first->second->task;
  task.step([&] {
    for (const Path output : node.unit.outputs) make_directories(output.parent_path());
    node.unit.work(task);
  });
}

void Engine::finish(UnitId id, jobs::Runner& runner) {
  assert(running_.contains(id));
  const std::unique_ptr<Running> running = std::move(running_.extract(id).mapped());
  const Node& node = nodes_[id];
  const Unit& unit = node.unit;
  Task& task = running->task;
  bool committed = false;
  try {
    if (task.error_) throw Error(*task.error_);
    if (task.failed_job_) {
      throw Error(format("{} {} failed: its command {}", unit.verb.empty() ? "making" : unit.verb,
                         label_of(unit), task.failed_job_->describe()));
    }
    ledger_->commit(node.name, unit, std::move(running->start), task);
    committed = true;
    complete(id);
  } catch (const Error& error) {
    if (!committed && !unit.precious) {
      for (const std::string& output : unit.outputs) remove_if_regular(output);
    }
    ledger_->disk().next_epoch();
    fail(id, error);
  }
  advance();
  ask_for_slot(runner);
}

Error Engine::cycle_error(UnitId start) {
  // A unit that waits has a prerequisite that is not done, so following those must come round.
  std::vector<UnitId> path;
  std::vector<bool> visited(nodes_.size());
  UnitId id = start;
  while (!visited[id]) {
    if (nodes_[id].status == Status::failed) {
      return Error(format("{} needs {}, which failed", label_of(nodes_[start].unit),
                          label_of(nodes_[id].unit)));
    }
    visited[id] = true;
    path.push_back(id);
    const std::vector<UnitId> first = prerequisites(nodes_[id]);
    id = *std::find_if(first.begin(), first.end(),
                       [&](UnitId other) { return nodes_[other].status != Status::done; });
  }
  path.erase(path.begin(), std::find(path.begin(), path.end(), id));
  path.push_back(id);
  Strings labels;
  for (const UnitId step : path) labels.emplace_back(label_of(nodes_[step].unit));
  return {nodes_[id].unit.location, format("a cycle of dependencies: {}", join(labels, " -> "))};
}

}  // namespace xtc::engine
