// A record must describe the files as the job saw them, but the engine can look only before and
// after. Hashing the inputs once the job has ended is the simple way, and it fails: a header that
// is saved during the compile would be recorded with its new text beside an object made of the old.
// Hashing them first fails too, since only the job finds out which headers it reads.
//
// So commit() hashes afterwards, and then asks the Disk whether each file has stood still since the
// job began. If one has not, the record gets a fact in the view "disturbed", which never holds. The
// result is used in this build, and made again in the next.

#include "engine/ledger.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>

#include "base/heap.h"
#include "engine/task.h"

namespace xtc::engine {
namespace {

using enum Reason::Kind;

/// The checksum makes a half-written file harmless, and one that cannot be written only costs work.
void write_state(const std::string& path, std::string_view bytes) {
  unlink(path.c_str());
  const Fd file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (file) try_write_all(file.get(), bytes);
}

}  // namespace

Ledger::Ledger(const Path& folder, std::string_view project, bool read_only)
    : folder_(folder), index_(folder / format("{}.index", project)), read_only_(read_only) {
  try {
    if (!read_only) lock_.emplace(folder / "lock", "building here");
  } catch (const Error&) {
    // A tree that we may not write to can still be up to date.
    lock_.reset();
  }
  // The state and the units take about twelve times the bytes of their index.
  std::error_code none;
  if (const uintmax_t size = fs::file_size(index_, none); !none) expect_allocations(12 * size);
  load(index_);
}

bool Ledger::load(const std::string& file) {
  try {
    const std::optional<std::string> bytes = read_file_if_exists(file);
    return bytes && state_.decode(*bytes);
  } catch (const Error&) {
    return false;
  }
}

std::string Ledger::record_file(NameId name, const Unit& unit) const {
  if (unit.record_beside_output) return unit.outputs.at(0) + ".state";
  return format("{}/{}.state", folder_, hash_bytes(state_.text(name)).hex());
}

const Record* Ledger::last_record(NameId name, const Unit& unit) {
  if (state_.record(name) == nullptr && load(record_file(name, unit))) index_outdated_ = true;
  return state_.record(name);
}

std::optional<Reason> Ledger::why_stale(NameId name, const Unit& unit,
                                        std::span<const Setting> imports) {
  if (unit.always) return Reason{always};
  const Record* record = state_.record(name);
  std::optional<Reason> why = record ? compare(*record, unit, imports) : Reason{no_record};
  // A build that was killed, or one of another project, may have left a newer record.
  if (why && load(record_file(name, unit)) && state_.record(name) != nullptr) {
    why = compare(*state_.record(name), unit, imports);
    index_outdated_ = true;
  }
  return why;
}

Reason Ledger::reason(Reason::Kind kind, FactId id) {
  return {kind, std::string(state_.text(state_[id].subject))};
}

bool Ledger::same_shape(const Record& record, const Unit& unit, std::span<const Setting> imports) {
  if (record.given.size() != unit.key.size() + imports.size() + unit.inputs.size() ||
      record.made.size() < unit.outputs.size()) {
    return false;
  }
  const FactId* next = record.given.data();
  const auto next_is = [&](std::string_view subject, std::string_view view) {
    const Fact& fact = state_[*next++];
    return state_.text(fact.subject) == subject && state_.text(fact.view) == view;
  };
  for (const auto settings : {std::span(unit.key), imports}) {
    for (const Setting& setting : settings) {
      if (!next_is(setting.name, state_.text(setting_view_))) return false;
    }
  }
  for (const Input& input : unit.inputs) {
    if (!next_is(input.path, input.view->name)) return false;
  }
  next = record.made.data();
  return std::all_of(unit.outputs.begin(), unit.outputs.end(),
                     [&](const std::string& output) { return next_is(output, content.name); });
}

std::optional<Reason> Ledger::compare(const Record& record, const Unit& unit,
                                      std::span<const Setting> imports) {
  // The key comes first, because a changed flag is often why the rest has another shape.
  const size_t key_size = std::min(unit.key.size(), record.given.size());
  for (size_t i = 0; i < key_size; ++i) {
    const Fact& fact = state_[record.given[i]];
    if (fact.digest != unit.key[i].value && state_.text(fact.subject) == unit.key[i].name) {
      return reason(setting_changed, record.given[i]);
    }
  }
  if (!same_shape(record, unit, imports)) return Reason{redefined};

  for (size_t i = 0; i < imports.size(); ++i) {
    const FactId id = record.given[key_size + i];
    if (state_[id].digest != imports[i].value) return reason(interface_changed, id);
    if (changing_.contains(state_[id].subject)) return reason(may_change, id);
  }
  const auto inputs = std::span(record.given).last(unit.inputs.size());
  const bool orphan =
      unit.outlives_source && !inputs.empty() && !disk_.exists(state_[inputs[0]].subject);
  for (const FactId id : inputs) {
    if (auto why = check_input(id, orphan)) return why;
  }
  for (const FactId id : record.found) {
    if (disk_.holds(id) && changing_.empty()) continue;
    if (auto why = check_input(id, orphan)) return why;
  }
  for (const FactId id : record.made) {
    if (disk_.holds(id) || is_as_some_job_left_it(id)) continue;
    return reason(disk_.exists(state_[id].subject) ? output_changed : output_missing, id);
  }
  return std::nullopt;
}

// Two commands may leave the same scratch file. Each would otherwise make the other run, for ever.
bool Ledger::is_as_some_job_left_it(FactId id) {
  const Fact fact = state_[id];
  if (disk_.view_named(fact.view) != &by_product) return false;
  const Digest now = state_[disk_.observe(fact.subject, by_product)].digest;
  const auto says_so = [&](FactId other) {
    return state_[other].subject == fact.subject && state_[other].view == fact.view &&
           state_[other].digest == now;
  };
  return std::ranges::any_of(state_.recorded_units(), [&](NameId unit) {
    return std::ranges::any_of(state_.record(unit)->made, says_so);
  });
}

std::optional<Reason> Ledger::check_input(FactId id, bool may_vanish) {
  const Fact fact = state_[id];
  if (changing_.contains(fact.subject)) return reason(may_change, id);
  if (disk_.holds(id)) return std::nullopt;
  if (fact.view == disturbed_view_) return reason(input_disturbed, id);
  if (fact.view == unwatched_view_) return reason(unwatched, id);
  if (fact.digest == Disk::missing) return reason(input_appeared, id);
  const View* view = disk_.view_named(fact.view);
  if (view != nullptr && view->subject == View::Subject::other) return reason(input_changed, id);
  if (disk_.exists(fact.subject)) return reason(input_changed, id);
  if (may_vanish) return std::nullopt;
  return reason(input_vanished, id);
}

Ledger::Start Ledger::begin(NameId name, const Unit& unit, std::span<const Setting> imports) {
  assert(unit.work);
  if (!std::exchange(worked_, true)) unlink(index_.c_str());
  unlink(record_file(name, unit).c_str());

  watching_ = watching_ || unit.watched;
  Start start{disk_.next_epoch()};
  for (const auto settings : {std::span(unit.key), imports}) {
    for (const Setting& setting : settings) {
      start.given.push_back(state_.fact(state_.name(setting.name), setting_view_, setting.value));
    }
  }
  for (const Input& input : unit.inputs) {
    start.given.push_back(disk_.observe(state_.name(input.path), *input.view));
  }
  // A file that is seen before and after the job needs no clock to show that it stood still.
  if (const Record* old = state_.record(name)) {
    for (const FactId id : old->found) {
      if (state_[id].digest != Disk::missing || state_[id].view == disturbed_view_) {
        disk_.exists(state_[id].subject);
      }
    }
  }
  state_.erase_record(name);
  return start;
}

std::vector<FactId> Ledger::publish_outputs(const Unit& unit, Task& task) {
  std::unordered_map<std::string, Digest> staged;
  for (const auto& [temporary, output] : task.staged_) {
    if (!is_file(temporary)) throw Error(format("{} was not written", output));
    staged[output] = content.digest(temporary);
    rename_path(temporary, output);
  }
  task.staged_.clear();
  disk_.next_epoch();

  std::vector<FactId> made;
  for (const Strings* paths : {&unit.outputs, &std::as_const(task.written_)}) {
    for (const std::string& path : *paths) {
      const NameId file = state_.name(path);
      if (!disk_.exists(file) && paths == &unit.outputs) {
        throw Error(format("{} {} did not write {}", unit.verb, unit.label, path));
      }
      const auto ours = staged.find(path);
      made.push_back(ours == staged.end()
                         ? disk_.observe(file, content)
                         : state_.fact(file, state_.name(content.name), ours->second));
    }
  }
  return made;
}

bool Ledger::seen_as_it_is(FactId id, const View& view, const Disk::Moment& start) {
  const NameId file = state_[id].subject;
  if (view.subject == View::Subject::other) return true;
  if (state_[id].digest == Disk::missing) {
    return &view == &existence && !disk_.seen_changing_after(file, start);
  }
  // A folder changes with each entry, and stays the folder that it was.
  return disk_.steady_since(file, start) || (&view == &existence && !disk_.is_file(file));
}

/// A command that walks the whole project comes by the records too, which change with every build.
bool Ledger::is_own_state(std::string_view path) const {
  const std::string& folder = folder_.native();
  if (path.ends_with(".bin.state")) return true;
  return path.starts_with(folder) && (path.size() == folder.size() || path[folder.size()] == '/') &&
         !path.ends_with(".bin");
}

std::vector<FactId> Ledger::discoveries(NameId name, Task& task, const Disk::Moment& start,
                                        const std::unordered_set<NameId>& own_files,
                                        std::optional<NameId>& disturbed) {
  std::vector<FactId> found;
  for (const Input& input : task.read_) {
    const NameId file = state_.name(input.path);
    if (own_files.contains(file)) continue;
    found.push_back(disk_.observe(file, *input.view));
    if (!seen_as_it_is(found.back(), *input.view, start)) disturbed = file;
  }
  for (auto& [folder, entries] : task.listings_) {
    found.push_back(listings_.add(state_, name, folder, std::move(entries)));
  }
  if (!task.blind_spot_.empty()) {
    found.push_back(state_.fact(state_.name(task.blind_spot_), unwatched_view_, {}));
  }
  return found;
}

void Ledger::explain_listings(NameId name, const Unit& unit, const Task& task) {
  for (const Strings* paths :
       {&unit.outputs, &task.written_, &task.by_products_, &task.touched_, &task.temporaries_}) {
    for (const std::string& path : *paths) listings_.explain(path);
  }
  listings_.explain(record_file(name, unit));
}

void Ledger::commit(NameId name, const Unit& unit, Start start, Task& task) {
  Record record{.given = std::move(start.given),
                .made = publish_outputs(unit, task),
                .note = std::move(task.note_)};
  Hasher outputs;
  std::unordered_set<NameId> own_files;
  for (const FactId id : record.made) {
    outputs.add(state_[id].digest);
    own_files.insert(state_[id].subject);
  }
  record.interface = task.interface_.value_or(outputs.finish());
  for (const std::string& path : task.by_products_) {
    const NameId file = state_.name(path);
    if (own_files.insert(file).second) record.made.push_back(disk_.observe(file, by_product));
  }
  if (unit.watched) {
    std::erase_if(task.read_, [&](const Input& input) { return is_own_state(input.path); });
    std::erase_if(task.listings_, [&](const auto& seen) { return is_own_state(seen.first); });
  }
  if (watching_) explain_listings(name, unit, task);

  std::optional<NameId> disturbed;
  // A unit is not changed while its work runs, so the last facts given are still its inputs.
  assert(record.given.size() >= unit.key.size() + unit.inputs.size());
  const auto inputs = std::span(record.given).last(unit.inputs.size());
  for (size_t i = 0; i < inputs.size(); ++i) {
    const NameId file = state_[inputs[i]].subject;
    if (own_files.contains(file)) {
      inputs[i] = disk_.observe(file, *unit.inputs[i].view);
    } else if (!disk_.holds(inputs[i]) || !disk_.steady_since(file, start.moment)) {
      disturbed = file;
    }
  }
  std::vector<FactId> found = discoveries(name, task, start.moment, own_files, disturbed);
  if (disturbed) found.push_back(state_.fact(*disturbed, disturbed_view_, {}));
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  for (const FactId id : found) record.found.add(id);

  state_.set_record(name, std::move(record));
  if (!unit.always) write_state(record_file(name, unit), state_.encode({&name, 1}));
}

void Ledger::remove_made(const Unit& unit,
                         const std::function<bool(std::string_view)>& is_abandoned) {
  const Record* record = last_record(state_.name(unit.name), unit);
  for (const FactId id : record != nullptr ? record->made : std::vector<FactId>()) {
    const std::string_view path = state_.text(state_[id].subject);
    // A by-product may be a file of the user's that the job only changed.
    if (disk_.view_named(state_[id].view) != &content || !is_abandoned(path)) continue;
    if (disk_.holds(id)) remove_if_regular(path);
  }
}

void Ledger::forget() {
  for (const Path& file : list_directory(folder_)) {
    const Path suffix = file.extension();
    if (suffix == ".index" || suffix == ".state" || suffix == ".roster" || suffix == ".tmp")
      remove_tree(file);
  }
  read_only_ = true;
  unlink((folder_ / "lock").c_str());
  rmdir(folder_.c_str());
}

void Ledger::refresh_stamps(const Record& record) {
  const auto refresh = [&](const auto& facts) {
    for (const FactId id : facts) {
      const Fact& fact = state_[id];
      if (fact.view != setting_view_ && (fact.stamp == 0 || fact.digest == Disk::missing)) {
        disk_.holds(id);
      }
    }
  };
  refresh(record.given);
  refresh(record.found);
  refresh(record.made);
}

void Ledger::save(std::vector<NameId> units) {
  if (read_only_ || !(worked_ || index_outdated_ || disk_.learned())) return;
  std::erase_if(units, [&](NameId unit) { return state_.record(unit) == nullptr; });
  if (worked_) {
    listings_.settle(state_);
    // What was just written had no lasting stamp. Getting one now spares the next build the
    // reading.
    disk_.await_tick();
    for (const NameId unit : units) refresh_stamps(*state_.record(unit));
  }
  write_state(index_, state_.encode(units, remembered_));
}

}  // namespace xtc::engine
