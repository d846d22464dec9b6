#pragma once

// The one incremental engine. A front end adds units and calls run(), as often as it needs to:
//
//   engine::Engine engine("CM", "sources.cm", options);
//   engine.add({.verb = "generating", .label = "b", .key = {{"the command", hash_bytes(text)}},
//               .inputs = {{"a"}}, .outputs = {"b"},
//               .work = [=](engine::Task& task) { task.run({.pipeline = {command}}); }});
//   engine.run();
//
// A unit is up to date if its record still holds: the same key, the same interfaces imported, and
// every file that it read, missed or wrote looks as it did. Times never decide that, so a unit that
// writes the same bytes again stops the rebuild there.

#include <deque>
#include <memory>
#include <span>
#include <unordered_map>

#include "engine/options.h"
#include "engine/reason.h"
#include "engine/task.h"

namespace xtc::engine {

class Ledger;

class Engine {
 public:
  /// Keeps its state in `folder`, and waits for any other engine that uses the same one. `project`
  /// names the set of units; it must do as part of a file name.
  Engine(const Path& folder, std::string_view project, const Options& options);
  ~Engine();

  const Options& options() const { return options_; }

  /// Makes known a view that tasks read files through. It must outlive the engine.
  void add_view(const View& view);

  /// Allowed before, between and during runs. Two units with one name or output are an error.
  UnitId add(Unit unit);
  /// For adding inputs, imports and `after` until run() is called or the adding callback returns.
  Unit& unit(UnitId id) { return nodes_[id].unit; }
  /// The progress lines of the compiles that are added from now on name this architecture.
  void name_architecture(std::string name) {
    architectures_.emplace_back(nodes_.size(), std::move(name));
  }
  /// The unit that has this output.
  std::optional<UnitId> producer_of(std::string_view path);

  /// For a caller that writes nothing between runs which a job may come to read. Only the first run
  /// with work then waits for the clock: see Disk::await_tick.
  void promise_no_writes_between_runs() { caller_writes_ = false; }

  /// Starts asking about the last build's files, while the caller reads its descriptions. The next
  /// run() takes those answers, so a caller that writes a file meanwhile must say so.
  void look_ahead();

  /// Brings every unit up to date. If some fail or form a cycle it throws, once all that can be
  /// done is done (with keep_going) or the running jobs have ended (without).
  void run();

  /// Says that `units` are all that generate sources for `owner`. What other units generated for
  /// it in the last build is removed, unless it has been edited since or `is_source` claims it.
  void remove_abandoned(const std::string& owner, std::span<const UnitId> units,
                        const std::function<bool(std::string_view)>& is_source);

  /// Saves what makes the next build quick, as the destructor does. Nothing is lost without it.
  void save();
  /// Removes all the state in the engine's folder.
  void forget();

  // About a unit that is up to date. In a dry run, a stale unit has the values of its last build.
  Digest interface(UnitId id) const;
  std::string_view note(UnitId id) const;
  /// The same for a unit that is not added yet, and that does not set record_beside_output.
  std::string_view last_note(std::string_view name);
  /// Why it was worked on, or would be; nothing if it was not.
  const std::optional<Reason>& reason(UnitId id) const { return nodes_[id].reason; }
  /// The files that its work was found to read.
  Strings files_read(UnitId id) const;
  /// How many units were worked on, or would be.
  size_t work_count() const { return started_; }

  // Files as the engine sees them, from its cache where that is safe.
  bool is_file(std::string_view path);
  /// Nothing if there is no such file.
  std::optional<Digest> fingerprint(std::string_view path, const View& view = content);
  /// For a callback that has written files outside any unit's work. A run() starts with this,
  /// unless it follows look_ahead().
  void files_may_have_changed();

 private:
  enum class Status : uint8_t { waiting, stale, done, failed };

  struct Node {
    Unit unit;
    uint32_t name = 0;
    Status status = Status::waiting;
    uint32_t unfinished = 0;  ///< How many of the units that come first are not done.
    uint32_t weight = 0;      ///< For Unit::large_first.
    UnitId newest_first = 0;  ///< No unit that it waits for, however indirectly, has a higher id.
    std::vector<UnitId> dependents;
    std::optional<Reason> reason;
    Digest gathered;  ///< The interface of a unit with no work.
  };
  struct Running;

  std::vector<UnitId> prerequisites(const Node& node);
  void order_by_last_reads(UnitId id);
  std::vector<Setting> imports_of(const Node& node) const;
  void admit_new_units();
  void advance();
  void decide(UnitId id);
  void queue_stale(UnitId id);
  void announce(UnitId id, size_t known);
  void gather(Node& node);
  void complete(UnitId id);
  void fail(UnitId id, const Error& error);
  bool stopping() const { return !failures_.empty() && !options_.keep_going; }
  void run_stale_units();
  void ask_for_slot(jobs::Runner& runner);
  void start(UnitId id, jobs::Runner& runner);
  void finish(UnitId id, jobs::Runner& runner);
  void require_inputs(const Unit& unit);
  Error cycle_error(UnitId start);

  Options options_;
  std::unique_ptr<Ledger> ledger_;
  std::unique_ptr<Progress> progress_;
  std::deque<Node> nodes_;
  std::vector<UnitId> producers_;                 ///< By the number of a file's name.
  std::vector<UnitId> newcomers_;                 ///< Watched units that have never been built.
  std::unordered_map<std::string, int> rosters_;  ///< How many each owner has had in this build.
  /// Each with the first unit that it applies to.
  std::vector<std::pair<UnitId, std::string>> architectures_;
  size_t admitted_ = 0;
  size_t started_ = 0;
  std::deque<UnitId> ready_;  ///< All that comes first is done; not yet checked.
  std::deque<UnitId> stale_;  ///< Waiting for a job slot.
  std::unordered_map<UnitId, std::unique_ptr<Running>> running_;
  bool is_looking_ahead_ = false;
  bool caller_writes_ = true;
  bool slot_wanted_ = false;
  bool succeeded_ = false;
  std::vector<Error> failures_;
};

}  // namespace xtc::engine
