#include "describe/amc/memo.h"

#include "describe/amc/builtins.h"

namespace xtc::describe::amc {
namespace {

enum Field : size_t {
  version,
  source_digest,
  type,
  uses,
  public_files,
  command,
  inputs,
  outputs,
  depfiles,
  readings,
  count
};

constexpr std::string_view current_version = "1";

Strings list(std::string_view packed) { return unpack(packed).value_or(Strings()); }

}  // namespace

std::string Memo::encode() const {
  Strings used;
  for (const Use& use : header.uses) append(used, {use.module, use.location, truth(use.is_public)});
  Strings pairs;
  for (const auto& [question, answer] : readings) append(pairs, {question, answer});
  return pack({std::string(current_version), source_digest, header.type, pack(used),
               pack(public_files), recipe.command, pack(recipe.inputs), pack(recipe.outputs),
               pack(recipe.depfiles), pack(pairs)});
}

Memo Memo::decode(std::string_view note) {
  Strings fields = list(note);
  if (fields.size() != Field::count || fields[Field::version] != current_version) return {};
  Memo memo{std::move(fields[Field::source_digest]),
            {std::move(fields[Field::type])},
            list(fields[Field::public_files]),
            {std::move(fields[Field::command]), list(fields[Field::inputs]),
             list(fields[Field::outputs]), list(fields[Field::depfiles])}};
  const Strings used = list(fields[Field::uses]);
  for (size_t i = 0; i + 2 < used.size(); i += 3) {
    memo.header.uses.push_back({used[i], used[i + 1], is_true(used[i + 2])});
  }
  const Strings pairs = list(fields[Field::readings]);
  for (size_t i = 0; i + 1 < pairs.size(); i += 2) {
    if (!pairs[i].empty()) memo.readings[pairs[i]] = pairs[i + 1];
  }
  return memo;
}

}  // namespace xtc::describe::amc
