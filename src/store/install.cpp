#include "store/install.h"

#include <deque>
#include <future>
#include <map>
#include <memory>
#include <thread>

#include "base/signals.h"
#include "base/terminal.h"
#include "catalog/installed.h"
#include "store/assemble.h"
#include "store/installation.h"
#include "store/parallel.h"
#include "store/version_folder.h"

namespace xtc::store {
namespace {

using catalog::Pack;
using catalog::Pin;

/// Drops the first that fails and all after it, and returns its Error.
std::exception_ptr resolve_all(std::deque<Installation>& installations) {
  std::vector<std::exception_ptr> refusals(installations.size());
  Steps steps;
  for (size_t i = 0; i < installations.size(); ++i) {
    steps.emplace_back([&, i] {
      try {
        installations[i].resolve();
      } catch (const Error&) {
        refusals[i] = std::current_exception();
      }
    });
  }
  at_once(steps);
  for (size_t i = 0; i < refusals.size(); ++i) {
    if (!refusals[i]) continue;
    while (installations.size() > i) installations.pop_back();
    return refusals[i];
  }
  return nullptr;
}

/// One display for all that the installations lack, if more than one of them lacks anything.
std::unique_ptr<Meter> meter_for(const std::deque<Installation>& installations) {
  std::map<std::string, uint64_t> sizes;
  size_t packs = 0;
  for (const Installation& installation : installations) {
    const Packages missing = installation.missing();
    if (!missing.empty()) ++packs;
    for (const Package& package : missing) sizes[package.sha256] = package.size;
  }
  if (packs < 2) return nullptr;
  uint64_t total = 0;
  for (const auto& [hash, size] : sizes) total += size;
  return std::make_unique<Meter>(
      format("downloading {} for {} packs", count_of(sizes.size(), "package"), packs), total,
      Meter::Kind::all_downloads);
}

/// The line is kept busy by a thread of its own. Publishing stays on this one: it may run jobs.
void fetch_and_publish(std::deque<Installation>& installations,
                       const std::function<void(const Installed&)>& done) {
  const std::unique_ptr<Meter> meter = meter_for(installations);
  std::vector<std::promise<void>> fetched(installations.size());
  std::jthread downloader;
  if (meter) {
    downloader = std::jthread([&](const std::stop_token& stop) {
      leave_signals_to_other_threads();
      for (size_t i = 0; i < fetched.size() && !stop.stop_requested(); ++i) {
        try {
          installations[i].fetch();
          fetched[i].set_value();
        } catch (...) {
          return fetched[i].set_exception(std::current_exception());
        }
      }
    });
  }
  for (size_t i = 0; i < installations.size(); ++i) {
    meter ? fetched[i].get_future().get() : installations[i].fetch();
    const Installed installed = installations[i].publish();
    clear_status_line();
    done(installed);
  }
}

}  // namespace

Installed install_pack(const catalog::PackId& name, const Pin* pinned,
                       const InstallOptions& options) {
  Installation installation({name, pinned}, options);
  installation.resolve();
  installation.fetch();
  return installation.publish();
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
  if (const std::exception_ptr earlier = resolve_all(installations)) refusal = earlier;
  fetch_and_publish(installations, done);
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
