#include "languages/c/linker_search.h"

#include <set>
#include <unordered_set>

#include "languages/c/flags.h"
#include "languages/c/objects.h"

namespace xtc::languages::c {
namespace {

constexpr std::string_view library_suffixes[] = {".so", ".a", ".tbd", ".dylib", ".dll.a"};

/// The text between `before` and `after`, if the line has that form.
std::optional<std::string> between(std::string_view line, std::string_view before,
                                   std::string_view after) {
  if (line.size() <= before.size() + after.size() || !line.starts_with(before) ||
      !line.ends_with(after)) {
    return std::nullopt;
  }
  return std::string(line.substr(before.size(), line.size() - before.size() - after.size()));
}

}  // namespace

LinkerSearch::LinkerSearch(const catalog::Toolchain& toolchain, const driver::Compiler& driver,
                           Strings flags, std::string scratch)
    : toolchain_(toolchain),
      driver_(driver),
      flags_(std::move(flags)),
      words_(linker_words(flags_)),
      scratch_(std::move(scratch)) {
  const Strings chosen = values_of(flags_, "-fuse-ld=");
  gnu_ld_ = is_gnu(toolchain) && (chosen.empty() || chosen.back() == "bfd");
}

Strings LinkerSearch::flags() const {
  if (!toolchain_.acd_description.empty()) return {};
  return {gnu_ld_ ? "-Wl,--verbose" : "-Wl,-t"};
}

void LinkerSearch::prepare(jobs::Job& job) const {
  job.roomy_heap = true;
  for (Command& command : job.pipeline) command.variables["LANGUAGE"] = "C";
  if (job.long_way) job.long_way->variables["LANGUAGE"] = "C";
}

std::string_view LinkerSearch::for_user(std::string_view output) const {
  for (const std::string& word : words_) {
    const bool prints =
        word.starts_with("--print-") || word.starts_with("--trace") ||
        contains(Strings{"-M", "-t", "-y", "-v", "--verbose", "--cref", "--version"}, word);
    if (prints) return output;
  }
  return flags().empty() ? output : "";
}

Strings LinkerSearch::files_read(std::string_view output) const {
  Strings files = files_named_in(flags_).read;
  for (const std::string_view line : split_lines(output)) {
    std::optional<std::string> file = between(line, "attempt to open ", " succeeded");
    if (!file) file = between(line, "opened script file ", "");
    if (!file && line.starts_with("found ") && line.find(" at ") != line.npos) {
      file = line.substr(line.find(" at ") + 4);
    }
    // A trace has one file on each line, and a member as ARCHIVE(MEMBER).
    if (!gnu_ld_) file = line.substr(0, line.ends_with(')') ? line.rfind('(') : line.npos);
    if (file) files.push_back(*file);
  }
  return files;
}

Strings LinkerSearch::library_folders() const {
  Strings folders = values_of(words_, "-L");
  append(folders, values_of(toolchain_.link_flags, "-L"));
  if (!toolchain_.acd_description.empty()) return folders;
  Command question{driver_.command(flags_for_linking(flags_)), {}, {{"LC_ALL", "C"}}};
  for (const std::string& prefix : values_of(flags_, "-B")) {
    question.arguments.push_back("-B" + prefix);
  }
  question.arguments.emplace_back("-print-search-dirs");
  const std::string report = capture(question).output;
  for (const std::string_view line : split_lines(report)) {
    if (const auto list = between(line, "libraries: =", "")) append(folders, split(*list, ':'));
  }
  return folders;
}

void LinkerSearch::note(engine::Task& task, std::string_view output, const Strings& objects) const {
  const std::unordered_set<std::string_view> known(objects.begin(), objects.end());
  std::set<std::string> read;
  std::set<std::string> sought;
  for (const std::string& file : files_read(output)) {
    // What is gone by now was a temporary of the compiler.
    if (known.contains(file) || file.starts_with(scratch_) || !is_file(file)) continue;
    read.insert(file);
    if (file.ends_with(".o")) sought.insert(Path(file).filename());
  }
  for (const std::string_view line : split_lines(output)) {
    std::optional<std::string> file = between(line, "attempt to open ", " failed");
    if (!file) file = between(line, "cannot find script file ", "");
    if (file && is_file(*file)) read.insert(*file);
    if (file) task.looked_for(*file);
  }
  // The driver hands the linker a slice of a universal library, so the linker never names that.
  for (const std::string& name : values_of(words_, "-l")) {
    for (const std::string_view suffix : library_suffixes) {
      sought.insert(name[0] == ':' ? name.substr(1) : format("lib{}{}", name, suffix));
    }
  }
  const Strings folders = library_folders();
  for (const std::string& name : sought) {
    for (const std::string& folder : folders) {
      const std::string path = Path(folder) / name;
      if (!is_file(path)) {
        task.looked_for(path);
        continue;
      }
      const bool unseen = !gnu_ld_ || objfile::is_universal_file(path);
      unseen ? static_cast<void>(read.insert(path)) : task.looked_for(path);
      break;
    }
  }
  for (const std::string& file : read) task.read(file, linker_input);
  for (const std::string& file : files_named_in(flags_).written) task.wrote(file);
}

}  // namespace xtc::languages::c
