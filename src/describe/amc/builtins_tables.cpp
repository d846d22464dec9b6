#include "describe/amc/builtins.h"
#include "describe/amc/packing.h"

namespace xtc::describe::amc {
namespace {

/// A slot keeps its memory, so it costs more than a value that passes.
constexpr size_t steps_per_slot = 4;

/// A missing table is empty.
const Table& table_named(const Call& call, std::string_view name) {
  static const Table empty;
  const Table* table = find_named(call.machine.memory.tables, name);
  return table ? *table : empty;
}

std::string& slot(const Call& call) {
  call.machine.spend(steps_per_slot);
  return call.machine.memory.tables[call[0]][call[1]];
}

std::string table_set(const Call& call) {
  slot(call) = call[2];
  return {};
}

std::string table_append(const Call& call) {
  Machine::extend(slot(call), call[2]);
  return {};
}

std::string table_get(const Call& call) {
  const std::string* value = find_named(table_named(call, call[0]), call[1]);
  return value ? *value : "";
}

std::string table_unset(const Call& call) {
  if (Table* table = find_named(call.machine.memory.tables, call[0])) table->erase(call[1]);
  return {};
}

std::string table_del(const Call& call) {
  call.machine.memory.tables.erase(call[0]);
  return {};
}

/// Walks a copy, because the body may change the table.
std::string table_walk(const Call& call) {
  const Table table = table_named(call, call.evaluate(0));
  for (const auto& [name, value] : table) {
    call.machine.spend(1 + (name.size() + value.size()) / bytes_per_step);
  }
  std::string result;
  for (const auto& [name, value] : table) {
    Machine::extend(result, call.evaluate(1, {{"slot_name", name}, {"slot_value", value}}));
  }
  return result;
}

std::string table_enum(const Call& call) {
  const Strings names = names_in(call.machine.memory.tables);
  for (const std::string& name : names) call.machine.spend(1 + name.size() / bytes_per_step);
  std::string result;
  for (const std::string& name : names) {
    Machine::extend(result, call.evaluate(0, {{"table_name", name}}));
  }
  return result;
}

std::string record(const Call& call) {
  if (call.size() % 2 != 0) throw Error("`record` takes pairs of a name and a value");
  return pack(call.values);
}

std::string with(const Call& call) {
  std::optional<Strings> parts = unpack(call.evaluate(0));
  if (!parts || parts->size() % 2 != 0) throw Error("the first argument of `with` is not a record");
  Fields fields;
  for (size_t i = 0; i < parts->size(); i += 2) fields.emplace_back((*parts)[i], (*parts)[i + 1]);
  return call.evaluate(1, std::move(fields));
}

}  // namespace

void define_tables(Machine& machine) {
  machine.define("table_set", {3, 3}, table_set);
  machine.define("table_append", {3, 3}, table_append);
  machine.define("table_get", {2, 2}, table_get);
  machine.define("table_there", {2, 2}, [](const Call& call) {
    return truth(table_named(call, call[0]).contains(call[1]));
  });
  machine.define("table_unset", {2, 2}, table_unset);
  machine.define("table_del", {1, 1}, table_del);
  machine.define("table_count", {1, 1}, [](const Call& call) {
    return std::to_string(table_named(call, call[0]).size());
  });
  machine.define("table_empty", {1, 1},
                 [](const Call& call) { return truth(table_named(call, call[0]).empty()); });
  machine.define_lazy("table_walk", {2, 2}, table_walk);
  machine.define_lazy("table_enum", {1, 1}, table_enum);
  machine.define("record", {2}, record);
  machine.define_lazy("with", {2, 2}, with);
}

}  // namespace xtc::describe::amc
