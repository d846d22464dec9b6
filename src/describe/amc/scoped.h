#pragma once

#include <type_traits>
#include <utility>

namespace xtc::describe::amc {

/// Gives a variable another value for as long as this object lives.
template <typename T>
class Scoped {
 public:
  Scoped(T& variable, std::type_identity_t<T> value)
      : variable_(variable), previous_(std::exchange(variable, std::move(value))) {}
  Scoped(const Scoped&) = delete;
  ~Scoped() { variable_ = std::move(previous_); }

 private:
  T& variable_;
  T previous_;
};

}  // namespace xtc::describe::amc
