// Debian's packages, of the host's own release or of any other.
//
// A pinned package names its release only if that was not the pinning host's own, which keeps a
// lock file for bare names in its first format. Another host then tells the release from the
// version of glibc among the packages.

#include "store/sources/debian.h"

#include <deque>
#include <map>
#include <optional>

#include "base/toml.h"
#include "catalog/catalog.h"
#include "catalog/release.h"
#include "store/downloads.h"
#include "store/parallel.h"
#include "store/sources/archive_access.h"
#include "store/sources/resolutions.h"

namespace xtc::store {
namespace {

using catalog::Extra;

struct Query {
  std::string release;
  std::string architecture;
  PackageRequest request;
};

/// The warning is held back, since it would only be noise beside another question's error.
struct Answer {
  Packages packages;
  std::optional<Diagnostic> warning;
};

bool is_for_host(const Package& package) {
  return package.architecture == "all" ||
         package.architecture == catalog::host_target().debian_architecture;
}

Digest digest_of(const Query& query) {
  Hasher key;
  key.add(toml_quote(query.request.packages)).add(toml_quote(query.request.provided));
  key.add(query.architecture.empty() ? catalog::host_machine() : query.architecture);
  if (!is_host_release(query.release)) key.add(query.release);
  if (query.request.alone) key.add("alone");
  return key.finish();
}

Packages ask_archive(const Query& query, bool refresh) {
  OpenArchive archive = open_archive({query.release, query.architecture, refresh});
  try {
    return archive.client->resolve(query.request);
  } catch (const Error&) {
    if (!archive.renew()) throw;
    return archive.client->resolve(query.request);
  }
}

Withdrawn withdrawn(const Error& cause, const std::string& release) {
  const catalog::Release* known = catalog::find_release(release);
  const Error error = known != nullptr && known->rolling
                          ? cause.with_note(format("{} keeps only its newest packages; to hold a "
                                                   "toolchain still, keep an `xtc export` of it",
                                                   release))
                          : cause;
  return Withdrawn(
      error.with_help("run `xtc install --update` to take today's versions, or name a mirror "
                      "that keeps old ones with --mirror"));
}

void download_from(const ArchiveChoice& choice, Packages packages) {
  OpenArchive archive = open_archive(choice);
  while (!packages.empty()) {
    try {
      return archive.client->download(packages);
    } catch (const WrongHash&) {
      throw;
    } catch (const Error& failure) {
      // It may only mean that the archive has moved on since the lists were fetched.
      packages = missing_downloads(packages);
      if (archive.renew()) continue;
      if (archive.client->offers(packages)) throw;
      throw withdrawn(failure, choice.release);
    }
  }
}

std::string moved(const catalog::Moves& moves, const std::string& path) {
  for (const auto& [from, to] : moves) {
    if (is_within(path, from)) return safe_entry_name(to + path.substr(from.size()));
  }
  return path;
}

class DebianSource : public Source {
 public:
  DebianSource(const catalog::Payload& payload, Network network)
      : payload_(payload), network_(std::move(network)) {}

  Packages resolve() override {
    std::optional<Packages> tools = resolve_host_tools();
    const std::string release = tools ? "" : payload_.release;
    // Each question may first need another package list, so they are asked at once.
    std::deque<Answer> further;
    Steps questions;
    if (!tools && !payload_.apt.empty()) questions.emplace_back([&] { tools = tools_of(release); });
    for (const Extra& extra : payload_.extras) {
      questions.emplace_back(
          [&, &to = further.emplace_back()] { to = obtain_extra(extra, release); });
    }
    if (!payload_.emulator_release.empty()) {
      questions.emplace_back([&, &to = further.emplace_back()] { to = resolve_emulator(release); });
    }
    at_once(questions);
    Packages packages = tools.value_or(Packages{});
    std::erase_if(packages,
                  [&](const Package& package) { return matches_any(payload_.skip, package.name); });
    for (const Answer& more : further) {
      append(packages, more.packages);
      if (more.warning) report(*more.warning, Severity::warning);
    }
    return packages;
  }

  void fetch(const Packages& missing, const Packages& all) override {
    if (!network_.mirrors.empty()) return download_from_mirrors(network_.mirrors, missing);
    const std::string usual = payload_.architecture.empty() ? release_of(all) : payload_.release;
    std::map<std::pair<std::string, std::string>, Packages> suites;
    for (const Package& package : missing) {
      suites[{package.release.empty() ? usual : package.release,
              is_for_host(package) ? payload_.architecture : package.architecture}]
          .push_back(package);
    }
    for (const auto& [suite, packages] : suites) {
      ArchiveChoice choice{suite.first, suite.second, false, suite.second == source_architecture};
      try {
        download_from(choice, packages);
      } catch (const Withdrawn&) {
        // A host that runs the release itself also pins its security updates.
        if (is_host_release(choice.release) || choice.with_updates) throw;
        choice.with_updates = true;
        download_from(choice, missing_downloads(packages));
      }
    }
  }

  void adapt(PartPlan& plan, const Packages& all) const override {
    catalog::Moves moves;
    if (const Extra* extra = extra_of(plan.package)) {
      plan.rules.only = extra->only;
      moves = extra->moves;
    } else if (const auto own = payload_.moves.find(plan.package.name);
               own != payload_.moves.end()) {
      moves = own->second;
    }
    Hasher key;
    key.add(plan.key).add(toml_quote(plan.rules.only));
    for (const auto& [from, to] : moves) key.add(from).add(to);
    if (!moves.empty()) {
      plan.rules.rename = [moves](const std::string& path) { return moved(moves, path); };
    }
    plan.key = key.finish().hex();
    if (payload_.architecture.empty() && is_for_host(plan.package))
      plan_relocation(plan, payload_, all);
  }

 private:
  Packages answer(const Query& query) const {
    return resolve_once(digest_of(query), query.request.packages, network_, [&] {
      Packages packages = ask_archive(query, network_.refresh);
      for (Package& package : packages) {
        if (!is_host_release(query.release)) package.release = query.release;
      }
      return packages;
    });
  }

  Packages tools_of(const std::string& release) const {
    return answer({release, payload_.architecture, {payload_.apt, payload_.provided}});
  }

  /// Nothing unless the host's own sources come first, and have them.
  std::optional<Packages> resolve_host_tools() const {
    try {
      if (payload_.host_first && !payload_.apt.empty()) return tools_of("");
    } catch (const Error&) {
      if (!network_.offline && debian_mirrors().empty()) throw;
    }
    return std::nullopt;
  }

  Packages resolve_extra(const Extra& extra, const std::string& pack_release) const {
    const std::string& name = extra.release.empty() ? pack_release : extra.release;
    const catalog::Release* release = catalog::find_release(name);
    const bool foreign =
        !extra.architecture.empty() && !is_for_host({.architecture = extra.architecture});
    // What the archive does not build for a CPU, the pack does without.
    if (foreign && (release == nullptr || !contains(release->architectures, extra.architecture))) {
      return {};
    }
    Packages packages = answer(
        {name, foreign ? extra.architecture : "", {.packages = {extra.package}, .alone = true}});
    // Without its release, an older xtc would take it for the host's package of that name.
    for (Package& package : packages) package.release = name;
    return packages;
  }

  /// A partial mirror may list a package for another CPU and not have it, so only trying tells.
  Answer obtain_extra(const Extra& extra, const std::string& release) {
    if (extra.optional.empty()) return {resolve_extra(extra, release)};
    try {
      Packages packages = resolve_extra(extra, release);
      if (missing_downloads(packages).empty()) return {packages};
      if (network_.offline) throw Error("its package is not in the cache");
      const FileLock lock = lock_downloading();
      const Packages missing = missing_downloads(packages);
      if (!missing.empty()) fetch(missing, packages);
      return {packages};
    } catch (const WrongHash&) {
      throw;
    } catch (const Error& error) {
      return {
          {},
          Diagnostic{.message = format("the pack will lack {}: {}", extra.optional, error.what()),
                     .help = "`xtc install --update` tries again"}};
    }
  }

  Answer resolve_emulator(const std::string& pack_release) const {
    const auto alone = [&](const std::string& release, const std::string& package) {
      return answer({release, "", {.packages = {package}, .alone = true}});
    };
    const catalog::Release& release = *catalog::find_release(payload_.emulator_release);
    try {
      Packages packages = alone(release.name, release.emulator_package);
      // One that names no release is looked for in the pack's, even if it is from the host's.
      if (!is_host_release(pack_release)) packages.at(0).release = release.name;
      return {packages};
    } catch (const Error&) {
      if (!catalog::host_has_apt() || (!network_.offline && !debian_mirrors().empty())) throw;
      return {
          alone("", "qemu-user-static"),
          Diagnostic{.message = format(
                         "no Debian mirror is known, so this host's qemu stands in for that of {}",
                         release.name),
                     .help = "set XTC_MIRROR, and run `xtc install --update`"}};
    }
  }

  const Extra* extra_of(const Package& package) const {
    for (const Extra& extra : payload_.extras) {
      const bool fits = extra.architecture.empty() ? is_for_host(package)
                                                   : extra.architecture == package.architecture;
      if (extra.package == package.name && fits) return &extra;
    }
    return nullptr;
  }

  const catalog::Payload& payload_;
  Network network_;
};

}  // namespace

const Package* find_c_library(const Packages& packages) {
  for (const Package& package : packages) {
    if (package.name == c_library_package && is_for_host(package)) return &package;
  }
  return nullptr;
}

std::string release_of(const Packages& packages) {
  const Package* witness = find_c_library(packages);
  for (const Package& package : packages) {
    // An older pin has only the target's.
    if (witness == nullptr && matches_any({"libc6-*-cross"}, package.name)) witness = &package;
  }
  if (witness == nullptr || witness->version.find("ubuntu") != std::string::npos) return {};
  if (!witness->release.empty()) return witness->release;
  for (const catalog::Release& release : catalog::all_releases()) {
    if (!release.rolling && witness->version.starts_with(release.glibc + '-')) return release.name;
  }
  return {};
}

std::unique_ptr<Source> debian_source(const catalog::Payload& payload, const Network& network) {
  return std::make_unique<DebianSource>(payload, network);
}

}  // namespace xtc::store
