#pragma once

// Things that a description looks up by name.

#include <map>

#include "base/suggest.h"
#include "describe/place.h"

namespace xtc::describe {

template <typename T>
using ByName = std::map<std::string, T, std::less<>>;

/// Null if the name is not there.
template <typename Map>
auto* find_named(Map& map, std::string_view name) {
  const auto found = map.find(name);
  return found == map.end() ? nullptr : &found->second;
}

template <typename... Maps>
Strings names_in(const Maps&... maps) {
  Strings names;
  const auto add = [&](const auto& map) {
    for (const auto& entry : map) names.emplace_back(entry.first);
  };
  (add(maps), ...);
  return names;
}

/// "unknown WHAT `name`", with the nearest of the known names as help.
inline Error unknown_name(std::string_view what, std::string_view name, Place place,
                          const Strings& known, std::string other_help = {}) {
  return place.error(format("unknown {} `{}`", what, name))
      .with_help(did_you_mean(name, known, std::move(other_help)));
}

template <typename T>
const T& lookup(const ByName<T>& map, std::string_view what, std::string_view name, Place place) {
  if (const T* found = find_named(map, name)) return *found;
  throw unknown_name(what, name, place, names_in(map));
}

/// Adds something that has a `name` and a `place`. A name that is taken is an error.
template <typename T>
T& declare(ByName<T>& map, std::string_view what, T thing) {
  if (const T* first = find_named(map, thing.name)) {
    throw with_link(thing.place.error(format("{} `{}` is declared twice", what, thing.name)),
                    "the first is at", first->place);
  }
  std::string name = thing.name;
  return map.emplace(std::move(name), std::move(thing)).first->second;
}

}  // namespace xtc::describe
