#include "catalog/catalog.h"

#include <link.h>
#include <sys/utsname.h>

#include <bit>
#include <map>
#include <mutex>
#include <set>

#include "base/environment.h"
#include "base/files.h"
#include "base/suggest.h"
#include "base/toml.h"

// The linker's name for this program's own ELF header.
extern "C" const ElfW(Ehdr) own_elf_header asm("__ehdr_start");

namespace xtc::catalog {
namespace {

std::vector<Path> data_folders() {
  std::vector<Path> folders = get_path_variable("XTC_PACK_PATH");
  folders.push_back(data_directory());
  return folders;
}

Strings names_in(const Path& kind) {
  std::set<std::string> names;
  for (const Path& folder : data_folders()) {
    for (const Path& file : list_directory(folder / kind)) {
      if (file.extension() == ".toml") names.insert(file.stem());
    }
  }
  return {names.begin(), names.end()};
}

/// The target with exactly this name, from its one file: reading all would slow a small compile.
const Target* target_in_own_file(const std::string& name) {
  static std::mutex mutex;
  static std::map<std::string, Target> targets;
  const std::lock_guard lock(mutex);
  if (const auto known = targets.find(name); known != targets.end()) return &known->second;
  const auto file =
      is_plain_name(name) ? find_data_file("targets/" + name + ".toml") : std::nullopt;
  if (!file) return nullptr;
  return &targets.emplace(name, parse_target(name, Toml::read(*file))).first->second;
}

bool has_pack(const std::string& name) {
  return is_plain_name(name) && find_data_file("packs/" + name + ".toml");
}

std::string triple_of(const std::string& pack) {
  return Toml::read(*find_data_file("packs/" + pack + ".toml")).string("triple");
}

/// The system that one of a triple's words names. "darwin21" and "macosx11.0" carry a version.
const System* system_among(const Strings& words) {
  for (const std::string& word : words) {
    if (const System* system = find_system(word)) return system;
    if (const System* system = find_system(word.substr(0, word.find_first_of("0123456789")))) {
      return system;
    }
  }
  return nullptr;
}

/// Reads CPU-OS or CPU[-VENDOR]-OS[-ABI]. Empty if it is neither, or if xtc's pack for that CPU and
/// system has another ABI, as it has for a musl or Android triple.
std::string pack_of_triple(const std::string& triple) {
  Strings words = split(replace_all(triple, "x86-64", "x86_64"), '-');
  if (words.size() < 2) return {};
  const Target* target = find_target(words.front());
  words.erase(words.begin());
  const System* system = system_among(words);
  if (target == nullptr || system == nullptr) return {};
  std::string name = format("{}-{}", target->name, system->name);
  if (!has_pack(name)) return name;
  const Strings own = split(triple_of(name), '-');
  const bool names_abi = system_among({words.back()}) == nullptr;
  const bool abi_fits = words.back() == "gnu" ? system->name != "unix" || contains(own, "gnu")
                                              : contains(own, words.back());
  return names_abi && !abi_fits ? "" : name;
}

Error unknown_target(std::string_view word) {
  Strings known = all_pack_names();
  for (const std::string& name : all_pack_names()) {
    const std::string triple = triple_of(name);
    if (triple.empty()) continue;
    known.push_back(triple);
    if (split(word, '-').size() > 3) {
      known.push_back(replace_all(triple, "-linux", "-unknown-linux"));
    }
  }
  std::string help = did_you_mean(word, known, "run `xtc list` to see the packs");
  if (const Target* target = find_target(word.substr(0, word.find('-')))) {
    std::erase_if(known, [&](const auto& name) { return !name.starts_with(target->name + '-'); });
    if (!known.empty() && !help.starts_with("did")) help = "this CPU has " + join(known, ", ");
  }
  return usage_error(format("unknown target `{}`", word)).with_help(help);
}

}  // namespace

Path data_directory() { return install_prefix() / "share/xtc"; }

bool is_plain_name(std::string_view name) {
  return !name.empty() && name[0] != '.' && name[0] != '-' &&
         name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_+.-") == std::string::npos;
}

std::optional<Path> find_data_file(const Path& name) {
  for (const Path& folder : data_folders()) {
    if (is_file(folder / name)) return fs::absolute(folder / name);
  }
  return std::nullopt;
}

const std::vector<Target>& all_targets() {
  static const std::vector<Target> targets = [] {
    std::vector<Target> read;
    for (const std::string& name : names_in("targets")) {
      read.push_back(parse_target(name, Toml::read(*find_data_file("targets/" + name + ".toml"))));
    }
    if (read.empty()) {
      throw Error(format("no targets in {}", data_directory() / "targets"))
          .with_help("xtc needs its share/ folder beside bin/; install it again");
    }
    return read;
  }();
  return targets;
}

const Target* find_target(std::string_view word) {
  if (const Target* target = target_in_own_file(to_lower(word))) return target;
  for (const Target& target : all_targets()) {
    if (target.is_called(word)) return &target;
  }
  return nullptr;
}

const Target& target_named(std::string_view word) {
  if (const Target* target = find_target(word)) return *target;
  Strings names;
  for (const Target& target : all_targets()) names.push_back(target.name);
  const std::string all = "the CPUs are " + join(names, ", ");
  for (const Target& target : all_targets()) append(names, target.aliases);
  throw usage_error(format("unknown CPU `{}`", word)).with_help(did_you_mean(word, names, all));
}

const Target& host_target() {
  constexpr int bits = 8 * sizeof(void*);
  constexpr auto order =
      std::endian::native == std::endian::big ? ByteOrder::big : ByteOrder::little;
  utsname kernel{};
  const Target* likely = uname(&kernel) == 0 ? target_in_own_file(kernel.machine) : nullptr;
  if (likely != nullptr && likely->matches_elf(own_elf_header.e_machine, bits, order)) {
    return *likely;
  }
  const Target* best = nullptr;
  for (const Target& target : all_targets()) {
    if (!target.matches_elf(own_elf_header.e_machine, bits, order)) continue;
    if (best == nullptr || target.arch == target.name) best = &target;
  }
  if (best == nullptr) throw Error("no file in targets/ describes this machine's CPU");
  return *best;
}

Strings all_pack_names() { return names_in("packs"); }

std::string pack_named(std::string_view word) {
  std::string name = to_lower(word);
  if (has_pack(name)) return name;
  if (const Target* target = find_target(name)) name = target->name + "-unix";
  std::string likely = pack_of_triple(name);
  if (has_pack(likely) && (split(name, '-').size() == 2 || triple_of(likely) == name)) {
    return likely;
  }
  // Packs that share a CPU's GNU name differ in the vendor field.
  for (const std::string& pack : all_pack_names()) {
    if (contains(pack, '-') && triple_of(pack) == name) return pack;
  }
  if (!has_pack(likely)) throw unknown_target(word);
  return likely;
}

}  // namespace xtc::catalog
