#include "driver/direct/program.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "driver/additions.h"
#include "driver/direct/options.h"
#include "driver/input_types.h"

namespace xtc::driver {
namespace {

bool is_source_file(const Argument& argument) {
  return argument.id() == Id::input && type_of_file(argument.value()).phase != Phase::link;
}

/// What is left of a link's arguments for the compile of one source.
ArgumentList flags_for_compiles(const ArgumentList& arguments) {
  ArgumentList flags = arguments;
  std::erase_if(flags, [](const Argument& argument) {
    const Id id = argument.id();
    return id == Id::input || id == Id::output || id == Id::library || id == Id::library_folder ||
           id == Id::linker_words;
  });
  return flags;
}

/// gcc names the rules of -MD after the program, which a compile of its own knows nothing of.
bool may_be_split(const ArgumentList& arguments) {
  return std::ranges::all_of(arguments, [](const Argument& argument) {
    return argument.id() == Id::input ||
           (argument.id() != Id::rules_too && is_proven_for_link(argument));
  });
}

/// From GCC 14 on, gcc tells cc1 of these libraries in an option, which debug information records.
bool compiles_depend_on_link(const ArgumentList& arguments, const Command& linker) {
  const Strings libraries = {"-lm", "-lgfortran", "-lstdc++"};
  return has_debug_option(arguments) &&
         std::ranges::find_first_of(linker.arguments, libraries) != linker.arguments.end();
}

}  // namespace

std::vector<Task> link_directly(Task& link, const Strings& gcc, const ArgumentList& arguments,
                                DirectCompiler& direct, Temporaries& temporaries) {
  if (!may_be_split(arguments)) return {};
  const Path directory = link.job.pipeline.at(0).directory;
  std::vector<Task> compiles;
  ArgumentList with_objects;
  for (const Argument& argument : arguments) {
    if (!is_source_file(argument)) {
      with_objects.push_back(argument);
      continue;
    }
    const Path object = temporaries.file(Path(argument.value()).stem().concat(".o"));
    ArgumentList compile = flags_for_compiles(arguments);
    compile.push_back(argument);
    compile.add({"-c", "-o", object});
    compiles.push_back({.job = {.pipeline = direct.commands(gcc, compile, directory),
                                .capture = link.job.capture,
                                .first_failure_speaks = true,
                                .roomy_heap = true},
                        .failure_help = link.failure_help});
    if (compiles.back().job.pipeline.empty()) return {};
    with_objects.add_input(object);
  }
  std::optional<Command> linker = direct.linker(gcc, with_objects, directory);
  if (!linker || (!compiles.empty() && compiles_depend_on_link(arguments, *linker))) return {};
  link.job.roomy_heap = true;
  link.job.long_way = std::exchange(link.job.pipeline[0], std::move(*linker));
  if (!compiles.empty()) {
    link.job.long_way->arguments = gcc;
    append(link.job.long_way->arguments, with_objects.words());
  }
  return compiles;
}

}  // namespace xtc::driver
