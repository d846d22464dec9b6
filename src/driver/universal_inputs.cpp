#include "driver/universal_inputs.h"

#include <map>
#include <set>

#include "base/files.h"
#include "driver/tool_arguments.h"
#include "objfile/universal.h"

namespace xtc::driver {
namespace {

bool is_shared_library_name(const Path& file) {
  return file.extension() == ".so" || file.filename().native().find(".so.") != std::string::npos;
}

/// The value of -l or -L, given to the compiler or straight to the linker.
std::optional<std::string> value_of(const Argument& argument, Id id, std::string_view spelling) {
  if (argument.id() == id) return argument.value();
  if (argument.id() != Id::linker_words || !argument.value().starts_with(spelling)) return {};
  return argument.value().substr(spelling.size());
}

class Thinner {
 public:
  Thinner(const Path& directory, Temporaries& temporaries)
      : directory_(directory), temporaries_(temporaries) {}

  std::vector<ThinCopy> rewrite(ArgumentList& arguments) && {
    ArgumentList separated = arguments;
    separate_linker_words(separated);
    for (const Argument& argument : separated) {
      if (const auto name = value_of(argument, Id::library, "-l")) libraries_.insert(*name);
    }
    std::string previous;
    for (const Argument& argument : separated) {
      rewrite(argument, previous);
      if (argument.id() == Id::linker_words) previous = argument.value();
    }
    if (copies_.empty()) return {};
    add_indirect_libraries();
    arguments = std::move(rewritten_);
    return std::move(copies_);
  }

 private:
  bool is_universal(const Path& file) const {
    return objfile::is_universal_file(directory_ / file);
  }

  Path copy(const Path& file, const Path& folder) {
    if (is_shared_library_name(file) && is_universal(file)) {
      holds_shared_ = true;
      neighbourhoods_.insert(file.parent_path());
    }
    return copies_.emplace_back(directory_ / file, folder / file.filename()).to;
  }

  /// `previous` is the linker's word before this one.
  void rewrite(const Argument& argument, const std::string& previous) {
    if (const auto folder = value_of(argument, Id::library_folder, "-L")) shadow(*folder);
    const bool for_linker = argument.id() == Id::linker_words;
    if (for_linker) note_run_path(argument.value(), previous);
    // A library's -soname is often the name of its last build, which is lying here.
    const bool is_name = for_linker && (previous.ends_with("-soname") || previous == "-h");
    if ((argument.id() != Id::input && !for_linker) || is_name || !is_universal(argument.value())) {
      return rewritten_.push_back(argument);
    }
    const Path thin = copy(argument.value(), temporaries_.folder());
    if (is_shared_library_name(thin)) {
      // For a library without a soname, ld would otherwise record the temporary's path.
      rewritten_.add({"-L", thin.parent_path(), "-l:" + thin.filename().native()});
    } else if (for_linker) {
      rewritten_.add({"-Xlinker", thin});
    } else {
      rewritten_.add_input(thin);
    }
  }

  void shadow(const Path& folder) {
    Path copies;
    for (const std::string& library : libraries_) {
      const Strings names = library.starts_with(':')
                                ? Strings{library.substr(1)}
                                : Strings{format("lib{}.so", library), format("lib{}.a", library)};
      const auto universal = [&](const std::string& name) { return is_universal(folder / name); };
      if (std::none_of(names.begin(), names.end(), universal)) continue;
      if (copies.empty()) copies = temporaries_.folder();
      // Both kinds go along, so that the linker chooses between them as it would have.
      for (const std::string& name : names) {
        if (is_file(directory_ / folder / name)) copy(folder / name, copies);
      }
    }
    if (!copies.empty()) rewritten_.add({"-L", copies});
  }

  void note_run_path(const std::string& word, const std::string& previous) {
    const auto is_option = [](std::string_view name) {
      return name.ends_with("-rpath") || name.ends_with("-rpath-link");
    };
    const size_t equals = word.find('=');
    const bool joined = equals != std::string::npos && is_option(word.substr(0, equals));
    if (!joined && !is_option(previous)) return;
    for (const std::string& folder : split(joined ? word.substr(equals + 1) : word, ':')) {
      neighbourhoods_.insert(folder);
    }
  }

  /// The linker also opens the libraries that a shared library needs. It looks for them in the run
  /// path, which is often the library's own folder.
  void add_indirect_libraries() {
    if (!holds_shared_) return;
    for (const Path& folder : std::set(neighbourhoods_)) {
      Path copies;
      for (const Path& file : list_directory(directory_ / folder / ".")) {
        if (!is_shared_library_name(file) || !objfile::is_universal_file(file)) continue;
        if (copies.empty()) copies = temporaries_.folder();
        copies_.push_back({file.lexically_normal(), copies / file.filename(), true});
      }
      if (!copies.empty()) rewritten_.add({"-Xlinker", "-rpath-link=" + copies.native()});
    }
  }

  const Path& directory_;
  Temporaries& temporaries_;
  std::set<std::string> libraries_;
  std::set<Path> neighbourhoods_;
  bool holds_shared_ = false;
  ArgumentList rewritten_;
  std::vector<ThinCopy> copies_;
};

}  // namespace

std::vector<ThinCopy> use_thin_inputs(ArgumentList& arguments, const Path& directory,
                                      Temporaries& temporaries) {
  return Thinner(directory, temporaries).rewrite(arguments);
}

void make_thin_copy(const ThinCopy& copy, const catalog::Target& target) {
  if (!objfile::is_universal_file(copy.from)) {
    return fs::create_symlink(fs::absolute(copy.from), copy.to);
  }
  const objfile::Binary binary = objfile::read_binary(copy.from);
  if (copy.optional && binary.find(target) == nullptr) return;
  objfile::extract_slice(binary.slice_for(target), copy.to);
}

}  // namespace xtc::driver
