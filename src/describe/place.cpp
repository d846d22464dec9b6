#include "describe/place.h"

#include "base/strings.h"

namespace xtc::describe {

constexpr size_t longest_chain = 12;

Error with_link(const Error& error, std::string_view link, Place place) {
  const Strings& notes = error.diagnostic().notes;
  if (!place.source || notes.size() > longest_chain) return error;
  if (notes.size() == longest_chain) return error.with_note("and so on");
  std::string note = format("{} {}", link, to_string(place.location()));
  return contains(notes, note) ? error : error.with_note(std::move(note));
}

std::string describe_cycle(const Strings& in_progress, std::string_view name) {
  Strings cycle(std::find(in_progress.begin(), in_progress.end(), name), in_progress.end());
  cycle.emplace_back(name);
  return join(cycle, " -> ");
}

}  // namespace xtc::describe
