#pragma once

#include <optional>

#include "store/install.h"

namespace xtc::store {

/// One pack on its way into the store. Its stages are the constructor, resolve(), fetch() and
/// publish(). The middle two may run on any thread.
class Installation {
 public:
  /// Reads the pack's recipe, and looks at what is pinned and installed.
  Installation(const PackRequest& request, const InstallOptions& options);

  /// Whether the store lacks it.
  bool has_work() const { return !whole_; }
  /// Settles which packages it is to have.
  void resolve();
  /// What fetch() will download.
  Packages missing() const;
  /// Gets the packages into the cache if it can, or else those of today.
  void fetch();
  Installed publish();

 private:
  void take_old_pin();

  const InstallOptions& options_;
  PackRequest request_;
  std::optional<Installed> whole_;  ///< Set if there is nothing to do.
  catalog::Pack pack_;
  std::optional<Sources> sources_;
  catalog::Pin pin_;
  bool is_old_pin_ = false;
};

}  // namespace xtc::store
