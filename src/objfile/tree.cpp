#include "objfile/tree.h"

#include <map>
#include <set>

#include "base/hash.h"
#include "base/temporary.h"
#include "catalog/catalog.h"

namespace xtc::objfile {
namespace {

/// The relative names of all below `root`, each folder before its entries. Links are not followed.
std::vector<Path> list_tree(const Path& root) {
  std::vector<Path> names;
  for (std::vector<Path> folders = {""}; !folders.empty();) {
    const Path folder = std::move(folders.back());
    folders.pop_back();
    for (const Path& entry : list_directory(root / folder)) {
      names.push_back(folder / entry.filename());
      if (fs::is_directory(fs::symlink_status(entry))) folders.push_back(names.back());
    }
  }
  return names;
}

bool is_real_folder(const Path& path) { return fs::is_directory(fs::symlink_status(path)); }

/// Builds a tree beside its place, and publishes it by one rename.
class NewTree {
 public:
  NewTree(const Path& output, const Path& like)
      : output_(place_of(output)), temporary_(output_.parent_path(), ".xtc") {
    add_folder("", like);
  }

  Path path_of(const Path& name) const { return temporary_.path() / "tree" / name; }

  /// Copies a file or a link, or makes a folder.
  void copy(const Path& from, const Path& name) {
    if (fs::is_symlink(from)) {
      fs::copy_symlink(from, path_of(name));
    } else if (is_folder(from)) {
      add_folder(name, from);
    } else {
      const auto file = std::make_shared<const MappedFile>(from);
      extract_slice({.file = file, .size = file->bytes().size()}, path_of(name));
      fs::last_write_time(path_of(name), fs::last_write_time(from));
      copy_permissions(from, name);
    }
  }

  void copy_permissions(const Path& from, const Path& name) const {
    fs::permissions(path_of(name), fs::status(from).permissions() & fs::perms::all);
  }

  void commit() {
    rename_path(path_of(""), output_);
    // Last, since a folder may be read-only.
    for (const auto& [name, permissions] : folders_) fs::permissions(output_ / name, permissions);
  }

 private:
  static Path place_of(const Path& output) {
    if (fs::exists(output) && (!is_folder(output) || !fs::is_empty(output))) {
      throw Error(format("{} is in the way of the new tree", output))
          .with_help("remove it, or name another -output");
    }
    const Path place = fs::weakly_canonical(fs::absolute(output));
    return place.has_filename() ? place : place.parent_path();
  }

  void add_folder(const Path& name, const Path& like) {
    make_directories(path_of(name));
    folders_.emplace(name, fs::status(like).permissions());
  }

  Path output_;
  TemporaryDirectory temporary_;
  std::map<Path, fs::perms, std::greater<>> folders_;
};

bool are_equal(const Path& left, const Path& right) {
  if (fs::is_symlink(left) || fs::is_symlink(right)) {
    return fs::is_symlink(left) && fs::is_symlink(right) &&
           fs::read_symlink(left) == fs::read_symlink(right);
  }
  const MappedFile first(left);
  const MappedFile second(right);
  return first.bytes().size() == second.bytes().size() && hash_file(left) == hash_file(right);
}

bool is_mergeable(const Path& path) {
  if (fs::is_symlink(path)) return false;
  const Identity identity = identify_file(path);
  const Format format = identity.machine.format;
  return identity.is_universal() ||
         ((format == Format::elf || format == Format::macho) && !identity.thin_archive);
}

/// The plain name and the architectures of a kept version; no architectures for any other file.
std::pair<Path, Strings> split_version(const Path& name) {
  const std::string last = name.filename();
  const size_t marker = last.rfind(version_marker);
  if (marker == std::string::npos || marker == 0) return {name, {}};
  return {name.parent_path() / last.substr(0, marker),
          split(last.substr(marker + version_marker.size()), '+')};
}

std::string slice_name(std::string_view word) {
  const catalog::Target* target = catalog::find_target(word);
  return target != nullptr ? target->arch : to_lower(word);
}

class TreeMerger {
 public:
  TreeMerger(const std::vector<Tree>& trees, const WriteOptions& options)
      : trees_(trees), options_(options), archs_(trees.size()) {
    for (size_t i = 0; i < trees.size(); ++i) {
      for (const Path& name : list_tree(trees[i].root)) {
        owners_[name].push_back(i);
        if (auto [plain, archs] = split_version(name); !archs.empty()) has_versions_.insert(plain);
      }
    }
  }

  std::vector<Path> merge_into(NewTree& output) {
    std::vector<Path> differing;
    for (const auto& [name, owners] : owners_) {
      if (has_versions_.contains(name) || !merge(name, owners, output)) differing.push_back(name);
    }
    // Only now is it known what each tree is for.
    for (const Path& name : differing) {
      for (const size_t tree : owners_[name]) {
        const Path version = format("{}{}{}", name, version_marker, label_of(tree));
        if (fs::exists(fs::symlink_status(output.path_of(version)))) {
          throw Error(format("duplicate slice: two trees have {} for {}", name, label_of(tree)));
        }
        output.copy(trees_[tree].root / name, version);
      }
    }
    return differing;
  }

 private:
  bool merge(const Path& name, const std::vector<size_t>& owners, NewTree& output) {
    const Path first = trees_[owners.front()].root / name;
    std::vector<Path> versions = {first};
    for (size_t i = 1; i < owners.size(); ++i) {
      const Path path = trees_[owners[i]].root / name;
      if (is_real_folder(path) != is_real_folder(first)) {
        throw Error(format("only one of {} and {} is a folder", first, path));
      }
      const auto equal = [&](const Path& seen) { return are_equal(seen, path); };
      if (!is_real_folder(path) && std::none_of(versions.begin(), versions.end(), equal)) {
        versions.push_back(path);
      }
    }
    if (versions.size() == 1) {
      output.copy(first, name);
      return true;
    }
    if (!std::all_of(versions.begin(), versions.end(), is_mergeable)) return false;
    merge_files(versions, output.path_of(name), options_);
    output.copy_permissions(first, name);
    for (const size_t tree : owners) {
      const Strings archs = read_binary(trees_[tree].root / name).archs();
      archs_[tree].insert(archs.begin(), archs.end());
    }
    return true;
  }

  std::string label_of(size_t tree) const {
    if (!trees_[tree].arch.empty()) return slice_name(trees_[tree].arch);
    if (archs_[tree].empty()) return std::to_string(tree + 1);
    return join({archs_[tree].begin(), archs_[tree].end()}, "+");
  }

  const std::vector<Tree>& trees_;
  WriteOptions options_;
  std::map<Path, std::vector<size_t>> owners_;  ///< The trees that have each name.
  std::set<Path> has_versions_;                 ///< Names that an earlier merge found to differ.
  std::vector<std::set<std::string>> archs_;
};

/// A file that only looks like the start of a binary is data.
bool is_for_another_cpu(const Path& path, std::string_view arch) {
  try {
    const Machine machine = identify_file(path).machine;
    return machine.format != Format::unknown && !is_called(machine, arch);
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

std::vector<Path> merge_trees(const std::vector<Tree>& trees, const Path& output,
                              const WriteOptions& options) {
  TreeMerger merger(trees, options);
  NewTree merged(output, trees.front().root);
  std::vector<Path> differing = merger.merge_into(merged);
  merged.commit();
  return differing;
}

std::vector<Path> thin_tree(const Path& tree, std::string_view arch, const Path& output) {
  std::vector<Path> names = list_tree(tree);
  std::sort(names.begin(), names.end());
  NewTree thin(output, tree);
  std::vector<Path> foreign;
  for (const Path& name : names) {
    const Path path = tree / name;
    const auto [plain, archs] = split_version(name);
    if (is_real_folder(path)) {
      thin.copy(path, name);
    } else if (!archs.empty()) {
      // A plain file beside the versions is the user's own merge, and wins.
      const bool merged = std::binary_search(names.begin(), names.end(), plain);
      if (!merged && contains(archs, slice_name(arch))) thin.copy(path, plain);
      if (!merged && parse_integer(archs.front())) thin.copy(path, name);
    } else if (!fs::is_symlink(path) && is_universal_file(path)) {
      extract_slice(read_binary(path).slice_named(arch), thin.path_of(name));
      thin.copy_permissions(path, name);
    } else {
      thin.copy(path, name);
      if (!fs::is_symlink(path) && is_for_another_cpu(path, arch)) foreign.push_back(path);
    }
  }
  thin.commit();
  return foreign;
}

}  // namespace xtc::objfile
