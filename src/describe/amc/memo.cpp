#include "describe/amc/memo.h"

#include <cstring>

#include "describe/amc/packing.h"

namespace xtc::describe::amc {
namespace {

std::string_view next(std::string_view& packed) { return take_field(packed).value_or(""); }

Strings next_list(std::string_view& packed) { return unpack(next(packed)).value_or(Strings()); }

}  // namespace

std::string Memo::encode() const {
  Strings used;
  for (const Use& use : header.uses) append(used, {use.module, use.location, truth(use.is_public)});
  Strings pairs;
  for (const auto& [question, answer] : readings) append(pairs, {question, answer});
  const std::string digest(reinterpret_cast<const char*>(&source_digest), sizeof source_digest);
  return pack({std::string(version), digest, header.type, pack(used), pack(public_files),
               recipe.command, pack(recipe.inputs), pack(recipe.outputs), pack(recipe.depfiles),
               pack(pairs)});
}

Memo Memo::decode(std::string_view note) {
  Memo memo;
  if (next(note) != version) return memo;
  const std::string_view digest = next(note);
  if (digest.size() != sizeof memo.source_digest) return memo;
  std::memcpy(&memo.source_digest, digest.data(), digest.size());
  memo.header.type = next(note);
  for (std::string_view uses = next(note); const auto module = take_field(uses);) {
    memo.header.uses.push_back(
        {std::string(*module), std::string(next(uses)), is_true(next(uses))});
  }
  memo.public_files = next_list(note);
  memo.recipe = {std::string(next(note)), next_list(note), next_list(note), next_list(note)};
  for (std::string_view pairs = next(note); const auto question = take_field(pairs);) {
    memo.readings.emplace(*question, next(pairs));
  }
  return memo;
}

}  // namespace xtc::describe::amc
