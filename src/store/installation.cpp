#include "store/installation.h"

#include <algorithm>

#include "catalog/installed.h"
#include "catalog/names.h"
#include "store/assemble.h"
#include "store/built_part.h"
#include "store/downloads.h"
#include "store/transfer.h"
#include "store/version_folder.h"

namespace xtc::store {
namespace {

using catalog::Pack;
using catalog::Pin;

/// xtc 0.1 asks for this with every cross compiler, and installs a pin only if that does too.
constexpr std::string_view first_emulator_package = "qemu-user-static";

Strings requested_by(const Pack& pack) {
  Strings requested = pack.payload.apt;
  append(requested, pack.payload.conda);
  for (const catalog::Download& download : pack.payload.downloads) {
    requested.push_back(download.sha256);
  }
  return requested;
}

/// Whether a pin answers what the pack asks for. The emulator is not asked for: a pin keeps its
/// own.
bool answers(const Pin& pin, const Pack& pack) {
  Strings pinned = pin.requested;
  Strings asked = requested_by(pack);
  for (Strings* names : {&pinned, &asked}) std::erase(*names, first_emulator_package);
  return pinned == asked && pin.with == pack.with;
}

/// Whether an installed pack has to be put together again, since its files have been edited.
bool is_outdated(const Path& directory, const Pin& pin) {
  // What came from an export or a folder cannot be made again here, so it stays as it came.
  if (pin.packages.empty() || was_imported(directory) || !catalog::has_recipe(pin.pack))
    return false;
  const Pack pack = catalog::read_pack(pin.pack, pin.with);
  const std::string mark = Manifest::read(directory).recipe;
  // So does what xtc 0.1 made of its own packs.
  if (pack.shipped && !mark.starts_with(shipped_recipe_prefix)) return false;
  return mark != recipe_mark(pack) || !answers(pin, pack);
}

std::optional<Pin> pin_in(const std::optional<Path>& directory) {
  try {
    if (directory) return read_pin(*directory);
  } catch (const Error&) {  // The pack is damaged, and will be resolved anew.
  }
  return std::nullopt;
}

/// The installed version, if there is nothing to do for it.
std::optional<Installed> find_whole(const catalog::PackId& name, const Pin* pinned) {
  const auto directory =
      catalog::find_installed(name, pinned ? catalog::LockFile{{*pinned}} : catalog::LockFile{});
  if (!directory || !find_damage(*directory).empty()) return std::nullopt;
  const Pin pin = read_pin(*directory);
  if (pinned != nullptr && pinned->packages != pin.packages) return std::nullopt;
  if (is_outdated(*directory, pin)) return std::nullopt;
  return Installed{pin, *directory};
}

Pin new_pin(const Pack& pack, Sources& sources, const Network& network) {
  Pin pin{.pack = pack.name,
          .runs_on = catalog::host_machine(),
          .requested = requested_by(pack),
          .packages = sources.resolve(),
          .with = pack.with};
  append(pin.packages, pin_built_part(pack, pin.packages, network));
  for (const Package& package : pin.packages) {
    if (package.name == first_emulator_package && !contains(pin.requested, package.name)) {
      pin.requested.push_back(package.name);
    }
  }
  return pin;
}

Error outdated_pin(const Pack& pack, const Pin& pinned) {
  return Error(format("xtc.lock pins other sources for {} than its pack now names", pack.name))
      .with_note("locked: " + join(pinned.requested, " "))
      .with_note("pack:   " + join(requested_by(pack), " "))
      .with_help("if you trust the change, run `xtc install --update`");
}

/// Whether any was new.
bool add_parts(Strings& parts, const Strings& more) {
  const size_t before = parts.size();
  for (const std::string& part : more) {
    if (!contains(parts, part)) parts.push_back(part);
  }
  std::sort(parts.begin(), parts.end());
  return parts.size() > before;
}

Error needs_folder(const Pack& pack) {
  const std::string& reason = pack.payload.bring_your_own;
  return Error(format("{} has nothing to download: {}", pack.name,
                      reason.empty() ? "it came from a folder" : reason))
      .with_help(format("run `xtc install {} --from DIR` with the toolchain's folder", pack.name));
}

}  // namespace

Installation::Installation(const PackRequest& request, const InstallOptions& options)
    : options_(options), request_(request) {
  auto& [name, pinned] = request_;
  Strings with =
      pinned != nullptr ? pinned->with : pin_in(catalog::find_installed(name)).value_or(Pin{}).with;
  const bool gains_part = add_parts(with, options.with);
  if (options.update) pinned = nullptr;
  if (options.locked && pinned == nullptr) {
    throw Error(format("--locked: no xtc.lock pins {} for this kind of host ({})", name,
                       catalog::host_machine()))
        .with_help(format("run `xtc install {}` in the project once", name));
  }
  if (!options.update && !gains_part) whole_ = find_whole(name, pinned);
  if (whole_) return;
  pack_ = catalog::read_pack(name, with);
  if (requested_by(pack_).empty() || (pinned != nullptr && pinned->packages.empty())) {
    throw needs_folder(pack_);
  }
  take_old_pin();
}

void Installation::take_old_pin() {
  const auto& [name, pinned] = request_;
  const std::optional<Pin> wanted = pinned != nullptr ? *pinned
                                    : options_.update ? std::nullopt
                                                      : pin_in(catalog::find_installed(name));
  if (const catalog::Variant& variant = pack_.variant; !wanted && !variant.asked.words().empty()) {
    write_stderr(format("{} takes {}\n", name, join(variant.chosen.words(), ", ")));
  }
  is_old_pin_ = wanted && answers(*wanted, pack_);
  if (wanted && !is_old_pin_ && options_.locked) throw outdated_pin(pack_, *wanted);
  if (is_old_pin_) pin_ = *wanted;
}

void Installation::resolve() {
  if (whole_) return;
  Network network = options_.network;
  network.refresh = options_.update;
  sources_.emplace(pack_.payload, network);
  if (!is_old_pin_) pin_ = new_pin(pack_, *sources_, network);
}

Packages Installation::missing() const {
  if (options_.network.offline) return {};
  Packages packages = pin_.packages;
  std::erase_if(packages, [](const Package& package) { return is_file(cached_download(package)); });
  return packages;
}

void Installation::fetch() {
  if (whole_) return;
  try {
    sources_->fetch(pin_.packages);
  } catch (const Withdrawn&) {
    if (options_.locked) throw;
    if (is_old_pin_) {
      warn(
          format("the archive no longer has the pinned packages of {}; taking today's", pack_.name),
          "--locked makes this an error");
    }
    Network network = options_.network;
    network.refresh = true;
    Sources renewed(pack_.payload, network);
    pin_ = new_pin(pack_, renewed, network);
    renewed.fetch(pin_.packages);
  }
  // Only the files can tell these.
  for (Package& package : pin_.packages) package.size = fs::file_size(cached_download(package));
  pin_.id = id_of(pin_.packages);
}

Installed Installation::publish() {
  if (whole_) return *whole_;
  const Path folder = catalog::versions_directory(request_.name);
  VersionFolder versions(folder);
  std::optional<Installed> result = find_whole(request_.name, &pin_);
  if (!result) {
    const bool damaged = is_folder(folder / pin_.id) && !find_damage(folder / pin_.id).empty();
    assemble_pack(pack_, pin_, *sources_, versions.stage());
    result = {pin_, versions.publish(pin_.id),
              damaged ? Installed::Outcome::repaired : Installed::Outcome::installed};
  }
  // One project's old pin must not take the others back with it.
  if (request_.pinned == nullptr || versions.current().empty()) versions.set_current(pin_.id);
  return *result;
}

}  // namespace xtc::store
