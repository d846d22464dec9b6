#include "driver/translate.h"

#include <sys/stat.h>
#include <unistd.h>

#include <set>

#include "base/environment.h"
#include "driver/additions.h"
#include "driver/direct/program.h"
#include "driver/launcher.h"
#include "driver/make_rules.h"
#include "driver/output_names.h"
#include "driver/response_files.h"
#include "driver/tool_arguments.h"
#include "driver/universal_inputs.h"
#include "driver/warnings.h"
#include "objfile/universal.h"

namespace xtc::driver {
namespace {

/// Longer command lines go through a response file. gcc puts all its options in one variable, for
/// which the kernel allows 128 KiB.
constexpr size_t longest_command_line = 100'000;

bool is_too_long(const Strings& words) {
  size_t size = 0;
  for (const std::string& word : words) size += word.size() + 1;
  return size > longest_command_line;
}

/// The same under all of a regular file's names; nothing for anything else.
using FileIdentity = std::optional<std::pair<dev_t, ino_t>>;

FileIdentity identity_of(const Path& file) {
  struct stat status{};
  if (stat(file.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return std::pair(status.st_dev, status.st_ino);
}

Strings names_of(const std::vector<File>& files) {
  Strings names;
  for (const File& file : files) names.push_back(file.name);
  return names;
}

bool has_sources(const Binding& binding) {
  return std::ranges::any_of(binding.inputs,
                             [](const File& file) { return file.type->phase != Phase::link; });
}

void merge_rule_files(const Strings& parts, const std::string& destination) {
  Strings texts;
  for (const std::string& part : parts) texts.push_back(read_file_if_exists(part).value_or(""));
  const std::string merged = merge_make_rules(texts);
  destination == "-" ? write_stdout(merged) : write_file(destination, merged);
}

class Translator {
 public:
  Translator(const ActionGraph& graph, const ArgumentList& arguments,
             std::span<ToolSelector> chains, const Surroundings& surroundings,
             Compilation& compilation)
      : graph_(graph),
        arguments_(arguments),
        chains_(chains),
        surroundings_(surroundings),
        compilation_(compilation) {
    for (const ToolSelector& chain : chains) {
      translated_.push_back(chain.translate_arguments(arguments));
    }
  }

  Task translate(const Binding& binding) {
    Task task{.bindings = to_string(binding, chains_[binding.slice])};
    for (const File& input : binding.inputs) {
      if (input.maker) task.needs.push_back(*input.maker);
    }
    if (is_removable(binding)) {
      task.job.results = {surroundings_.directory / binding.output.name};
      if (binding.final || binding.kind != Binding::Kind::tool) {
        append(compilation_.results, task.job.results);
      }
    }
    if (binding.kind == Binding::Kind::tool) {
      run_tool(task, binding);
    } else if (binding.kind == Binding::Kind::lipo) {
      run_lipo(task, binding);
    } else {
      const Strings parts = names_of(binding.inputs);
      task.job.action = [parts, to = binding.output.name] { merge_rule_files(parts, to); };
      task.action_commands = {
          {"#", "merge the rules of", shell_join(parts), "into", shell_quote(binding.output.name)}};
    }
    return task;
  }

 private:
  /// After a slip such as `-o main.c`, a failure must not cost the user that file.
  bool is_removable(const Binding& binding) {
    const std::string& name = binding.output.name;
    if (name.empty() || name == "-" || is_within(name, "/dev") || is_within(name, "/proc")) {
      return false;
    }
    const FileType& named = type_of_file(name);
    if (named.phase != Phase::link && named.name != binding.output.type->name) return false;
    return !is_an_input(name);
  }

  bool is_an_input(const Path& name) {
    const auto output = identity_of(surroundings_.directory / name);
    if (!output) return false;
    if (inputs_.empty()) {
      for (const Input& input : graph_.inputs) {
        inputs_.insert(identity_of(surroundings_.directory / input.name));
      }
    }
    return inputs_.contains(output);
  }

  void run_lipo(Task& task, const Binding& binding) {
    if (is_an_input(binding.output.name)) {
      throw Error(format("input file {} is the same as the output file", binding.output.name));
    }
    std::vector<std::pair<std::string, catalog::Target>> parts;
    for (size_t slice = 0; slice < binding.inputs.size(); ++slice) {
      parts.emplace_back(binding.inputs[slice].name, chains_[slice].data().target);
    }
    const bool macho = chains_[0].data().universal == catalog::UniversalFormat::macho;
    task.job.action = [parts, macho, output = binding.output.name] {
      std::vector<objfile::Slice> slices;
      for (const auto& [file, target] : parts) {
        slices.push_back(objfile::read_slice_as(
            file, target, macho ? objfile::Format::macho : objfile::Format::elf));
      }
      objfile::write_universal(std::move(slices), output);
    };
    Strings& command = task.action_commands.emplace_back(Strings{xtc_program(), "lipo", "-create"});
    append(command, names_of(binding.inputs));
    append(command, {"-output", binding.output.name});
  }

  void run_tool(Task& task, const Binding& binding) {
    ToolSelector& chain = chains_[binding.slice];
    const ArgumentList& translated = translated_[binding.slice];
    const bool links = binding.last == Phase::link;
    const bool builds = binding.output.type != nullptr;
    if (chains_.size() > 1 && builds) task.architecture = chain.data().target.arch;
    task.timed = arguments_.has(Id::time) && !translated.has(Id::time);
    if (builds && chain.lacks_sdk(translated)) {
      task.missing_header_help = chain.data().settings.sdk_help;
    }
    if (builds) task.failure_help = point_to_other_pack(translated, chain.data());
    if (links && task.failure_help.empty()) {
      task.failure_help = explain_missing_gold(chain.data(), translated);
    }
    task.job.capture = surroundings_.capture || (builds && compilation_.parallel) ||
                       !task.missing_header_help.empty();
    connect_standard_input(task, binding);

    ArgumentList own = arguments_for(binding, translated, graph_, chain);
    const bool like_gcc = binding.tool.syntax == Tool::Syntax::gcc;
    const std::string colour_flag = chain.data().settings.colour_flag;
    if (like_gcc && task.job.capture && chain.settings().colour && !colour_flag.empty()) {
      own.insert(own.begin(), parse_arguments({colour_flag}).front());
    }
    own = chain.with_pack_flags(own, links);
    if (like_gcc) add_for_store(task, binding, own);
    if (links && builds) thin_inputs(task, binding, own);
    const bool only_compiles = like_gcc && binding.last == Phase::assemble;
    if (only_compiles && compile_directly(task, binding, own)) return;

    Command command{binding.tool.program, surroundings_.directory};
    const Strings words =
        binding.tool.is_a_driver() ? own.words() : native_words(own, binding.tool.syntax);
    append(command.arguments, like_gcc ? shorten(words) : words);
    if (binding.tool.syntax == Tool::Syntax::acd) {
      command.variables["XTC_TARGET"] = chain.data().pack.text();
    }
    if (only_compiles) launch(command, chain.settings().launcher, chain.data());
    task.job.pipeline = {std::move(command)};
    if (links && like_gcc && !task.job.results.empty() && !is_too_long(words)) {
      bypass_gcc(task, binding, own);
    }
  }

  /// Later bindings know a task by its place, so tasks can be put before a link only if it is the
  /// last. A caller that captures the output wants a single job.
  void bypass_gcc(Task& task, const Binding& binding, const ArgumentList& own) {
    const bool may_split = binding.final && chains_.size() == 1 && !surroundings_.capture;
    if (!may_split && has_sources(binding)) return;
    for (Task& compile :
         link_directly(task, binding.tool.program, own, chains_[binding.slice].direct(),
                       *compilation_.temporaries)) {
      task.needs.push_back(compilation_.tasks.size());
      compilation_.tasks.push_back(std::move(compile));
    }
  }

  void add_for_store(Task& task, const Binding& binding, ArgumentList& own) {
    const catalog::Toolchain& toolchain = chains_[binding.slice].data();
    const bool builds = binding.output.type != nullptr;
    ArgumentList first = parse_arguments(reach_host_linker(toolchain, own));
    if (builds && has_sources(binding)) first.add(hide_store(toolchain, own));
    own.insert(own.begin(), first.begin(), first.end());

    const bool partial = std::ranges::any_of(own, [](const auto& a) { return a.words[0] == "-r"; });
    if (!builds || binding.last != Phase::link || partial || own.has(Id::no_default_libraries))
      return;
    own.add(toolchain.settings.default_libraries);
    const Path runtime = runtime_library(toolchain);
    if (runtime.empty()) return;
    own.add({"-Xlinker", runtime});
    if (is_file(runtime)) return;
    task.job.action = [before = task.job.action, toolchain, runtime] {
      if (before) before();
      build_runtime_library(toolchain, runtime);
    };
  }

  bool compile_directly(Task& task, const Binding& binding, const ArgumentList& own) {
    ToolSelector& chain = chains_[binding.slice];
    // The assembler overwrites its output even if cc1 fails.
    const bool expendable = !task.job.results.empty() || binding.output.name == "/dev/null";
    if (!expendable || !chain.settings().launcher.empty() || binding.inputs.size() > 1) {
      return false;
    }
    task.job.pipeline = chain.direct().commands(binding.tool.program, own, surroundings_.directory);
    if (task.job.pipeline.empty()) return false;
    task.job.first_failure_speaks = true;
    task.job.roomy_heap = true;
    const std::string& triple = chain.data().triple;
    task.bindings = binding_line(triple, binding.tool.name, {binding.inputs[0].name}, "-") +
                    binding_line(triple, "gcc::Assemble", {"-"}, binding.output.name);
    return true;
  }

  /// Each slice must read all of it, and a job that captures its output has no stdin of its own.
  void connect_standard_input(Task& task, const Binding& binding) {
    const auto is_stdin = [](const File& file) {
      return file.name == "-" || file.name == "/dev/stdin";
    };
    if (!task.job.capture || std::none_of(binding.inputs.begin(), binding.inputs.end(), is_stdin)) {
      return;
    }
    if (standard_input_.empty()) {
      // Tasks start in order, and this action ends before the next one starts.
      standard_input_ = compilation_.temporaries->file("stdin");
      task.job.action = [file = standard_input_] {
        write_file(file, read_all(STDIN_FILENO, "standard input"));
      };
    }
    task.job.input_file = standard_input_;
  }

  void thin_inputs(Task& task, const Binding& binding, ArgumentList& own) {
    const catalog::Toolchain& toolchain = chains_[binding.slice].data();
    // A Mach-O linker picks slices by itself.
    if (toolchain.universal != catalog::UniversalFormat::fatelf) return;
    std::vector<ThinCopy> copies =
        use_thin_inputs(own, surroundings_.directory, *compilation_.temporaries);
    for (const ThinCopy& copy : copies) {
      task.action_commands.push_back(objfile::is_universal_file(copy.from)
                                         ? Strings{xtc_program(), "lipo", copy.from, "-thin",
                                                   toolchain.target.arch, "-output", copy.to}
                                         : Strings{"ln", "-s", fs::absolute(copy.from), copy.to});
    }
    if (!copies.empty()) {
      task.job.action = [before = task.job.action, copies, target = toolchain.target] {
        if (before) before();
        for (const ThinCopy& copy : copies) make_thin_copy(copy, target);
      };
    }
    for (const File& input : binding.inputs) {
      if (input.maker) copies.push_back({graph_.inputs[*input.origin].name, input.name});
    }
    const std::string rules = linker_rule_file(own);
    if (rules.empty() || copies.empty()) return;
    if (!binding.final) {
      const OutputNames names(arguments_, toolchain);
      copies.push_back({names.result("", *binding.output.type, Phase::link), binding.output.name});
    }
    // The linker's rules must name the user's files, not the temporaries that stood for them.
    task.afterwards = [file = surroundings_.directory / rules, copies] {
      std::string text = read_file(file);
      for (const ThinCopy& copy : copies) {
        text = replace_all(text, copy.to.native(), copy.from.native());
      }
      write_file(file, text);
    };
  }

  Strings shorten(Strings words) const {
    if (!is_too_long(words)) return words;
    const Path file = compilation_.temporaries->file("arguments");
    write_file(file, to_response_text(words));
    return {'@' + file.native()};
  }

  const ActionGraph& graph_;
  const ArgumentList& arguments_;
  std::span<ToolSelector> chains_;
  const Surroundings& surroundings_;
  Compilation& compilation_;
  std::vector<ArgumentList> translated_;
  std::set<FileIdentity> inputs_;
  Path standard_input_;
};

}  // namespace

void translate(const std::vector<Binding>& bindings, const ActionGraph& graph,
               const ArgumentList& arguments, std::span<ToolSelector> chains,
               const Surroundings& surroundings, Compilation& compilation) {
  Translator translator(graph, arguments, chains, surroundings, compilation);
  for (const Binding& binding : bindings) {
    Task task = translator.translate(binding);
    compilation.tasks.push_back(std::move(task));
  }
}

}  // namespace xtc::driver
