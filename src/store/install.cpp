#include "store/install.h"

#include <algorithm>
#include <deque>
#include <future>
#include <optional>
#include <set>
#include <thread>

#include "base/signals.h"
#include "base/terminal.h"
#include "catalog/installed.h"
#include "store/assemble.h"
#include "store/installation.h"
#include "store/version_folder.h"

namespace xtc::store {
namespace {

using catalog::Pack;
using catalog::Pin;

/// Does one stage of each installation in turn, on a thread of its own, and stops at a failure.
class Stage {
 public:
  Stage(size_t count, std::function<void(size_t)> work) : outcomes_(count) {
    thread_ = std::jthread([this, work = std::move(work)](const std::stop_token& stop) {
      leave_signals_to_other_threads();
      for (size_t i = 0; i < outcomes_.size() && !stop.stop_requested(); ++i) {
        try {
          work(i);
          outcomes_[i].set_value();
        } catch (...) {
          return outcomes_[i].set_exception(std::current_exception());
        }
      }
    });
  }

  /// Throws what the work threw.
  void await(size_t index) { outcomes_[index].get_future().get(); }

 private:
  std::vector<std::promise<void>> outcomes_;
  std::jthread thread_;
};

/// One display for the downloads of several packs. Its total grows as they are resolved.
class Display {
 public:
  explicit Display(size_t packs) : activity_(format("downloading for {} packs", packs)) {}

  void expect(const Packages& packages) {
    for (const Package& package : packages) {
      if (!meter_) meter_.emplace(activity_, 0, Meter::Kind::all_downloads);
      if (hashes_.insert(package.sha256).second) meter_->add_to_total(package.size);
    }
  }

 private:
  std::string activity_;
  std::set<std::string> hashes_;
  std::optional<Meter> meter_;
};

Installed install_alone(Installation& installation) {
  installation.resolve();
  installation.fetch();
  return installation.publish();
}

/// Keeps the line busy: while one pack downloads, the next is resolved and the last is unpacked.
void install_overlapping(std::deque<Installation>& installations, size_t with_work,
                         const std::function<void(const Installed&)>& done) {
  Display display(with_work);
  Stage resolving(installations.size(), [&](size_t i) {
    installations[i].resolve();
    display.expect(installations[i].missing());
  });
  Stage fetching(installations.size(), [&](size_t i) {
    resolving.await(i);
    installations[i].fetch();
  });
  // Publishing stays on this thread, since it may run jobs.
  for (size_t i = 0; i < installations.size(); ++i) {
    fetching.await(i);
    const Installed installed = installations[i].publish();
    clear_status_line();
    done(installed);
  }
}

}  // namespace

Installed install_pack(const catalog::PackId& name, const Pin* pinned,
                       const InstallOptions& options) {
  Installation installation({name, pinned}, options);
  return install_alone(installation);
}

void install_packs(const std::vector<PackRequest>& requests, const InstallOptions& options,
                   const std::function<void(const Installed&)>& done) {
  std::deque<Installation> installations;
  std::exception_ptr refusal;
  try {
    for (const PackRequest& request : requests) installations.emplace_back(request, options);
  } catch (const Error&) {
    refusal = std::current_exception();
  }
  if (const size_t with_work = std::ranges::count_if(installations, &Installation::has_work);
      with_work > 1) {
    install_overlapping(installations, with_work, done);
  } else {
    for (Installation& installation : installations) done(install_alone(installation));
  }
  if (refusal) std::rethrow_exception(refusal);
}

Installed install_from_folder(const catalog::PackId& name, const Path& folder) {
  Pack pack = catalog::read_pack(name);
  pack.payload.folder = folder;
  VersionFolder versions(catalog::versions_directory(name));
  const Pin pin = assemble_pack_from_folder(pack, versions.stage());
  Installed result{pin, versions.publish(pin.id), Installed::Outcome::installed};
  versions.set_current(pin.id);
  return result;
}

}  // namespace xtc::store
