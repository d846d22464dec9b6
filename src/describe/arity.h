#pragma once

#include "base/strings.h"
#include "describe/place.h"

namespace xtc::describe {

/// How many arguments a function or a procedure takes.
struct Arity {
  static constexpr size_t any = SIZE_MAX;

  size_t fewest = 0;
  size_t most = any;

  void check(std::string_view name, size_t given, Place call) const {
    if (given >= fewest && given <= most) return;
    const std::string wanted = most == any      ? "at least " + count_of(fewest, "argument")
                               : most == fewest ? count_of(most, "argument")
                                                : format("{} to {} arguments", fewest, most);
    throw call.error(format("`{}` takes {}, not {}", name, wanted, given));
  }
};

}  // namespace xtc::describe
