#include "retarget/c_stage.h"

#include "base/environment.h"
#include "retarget/command.h"
#include "retarget/description.h"

namespace xtc::retarget {
namespace {

namespace c = languages::c;

std::string header_folder_list(const BatchContext& context) {
  return context.binfiles.directory().parent_path() / "CM/header-folders";
}

class PreviousStage {
 public:
  PreviousStage(const BatchContext& context, const catalog::Toolchain& toolchain)
      : context_(context), settings_(context.settings), toolchain_(toolchain), pack_(toolchain) {
    values_.compiler = toolchain.runner;
    values_.compiler.push_back(context.previous_stage);
    values_.source = ".";
    values_.cpu = toolchain.target.name;
    values_.triple = toolchain.triple;
    if (has_placeholder(settings_.command, "{headers}")) {
      values_.headers = split(read_file(header_folder_list(context)), '\n');
    }
  }

  /// Without a source's own values.
  Strings command() const { return expand_command(settings_.command, values_); }

  jobs::Job job_for(const driver::CompileRequest& request) {
    if (!settings_.compiles(request.source)) return pack_.compile(request);
    const bool needs_pack =
        settings_.emits == Emits::assembly || !has_placeholder(settings_.command, "{depfile}");
    return {.pipeline = {needs_pack ? through_acd(request) : directly(request)},
            .results = {request.object},
            .roomy_heap = true};
  }

 private:
  Command directly(const driver::CompileRequest& request) const {
    CommandValues values = values_;
    values.flags = request.flags;
    values.input = request.source;
    values.output = request.object;
    values.depfile = request.dependency_file;
    return {expand_command(settings_.command, values)};
  }

  Command through_acd(const driver::CompileRequest& request) const {
    const Path folder = context_.binfiles.directory() / "CM";
    const Placement placement{
        context_.previous_stage.lexically_relative(folder), {}, values_.headers, true};
    const Path file = "." / folder / "compiler.acd";
    make_directories(folder);
    write_file_if_changed(file, describe_compiler(settings_, toolchain_, placement));
    Command command{
        {xtc_program(), "acd", "-descr", file}, {}, {{"XTC_TARGET", toolchain_.pack.text()}}};
    append(command.arguments, toolchain_.flags);
    // The suffix has chosen this compiler. A -x would hand the source back to the pack's.
    Strings flags = request.flags;
    if (flags.size() >= 2 && flags[flags.size() - 2] == "-x") flags.resize(flags.size() - 2);
    append(command.arguments, flags);
    append(command.arguments,
           {"-MD", "-MF", request.dependency_file, "-c", request.source, "-o", request.object});
    return command;
  }

  const BatchContext& context_;
  const Settings& settings_;
  const catalog::Toolchain& toolchain_;
  driver::Compiler pack_;
  CommandValues values_;
};

}  // namespace

void prepare_next_stage(const BatchContext& context, const catalog::Toolchain& toolchain) {
  // The pack's compiler is asked once for all stages, and again only if the toolchain changes.
  const std::string list = header_folder_list(context);
  if (!has_placeholder(context.settings.command, "{headers}") || context.engine.producer_of(list)) {
    return;
  }
  context.engine.add(
      {.key = {{"the toolchain", c::toolchain_digest(toolchain, driver::Compiler(toolchain))},
               {"the suffixes", c::hash_words(context.settings.suffixes)}},
       .outputs = {list},
       .work = [list, &toolchain, &settings = context.settings](engine::Task&) {
         write_file(list, join(header_folders(toolchain, settings), "\n"));
       }});
}

bool copy_previous_stage(const BatchContext& context, const Link& link) {
  const std::string earlier = context.previous_stage;
  const auto is_as_before = [&](const Path& binfile) {
    return read_file_if_exists(context.previous_stage.parent_path() / binfile.filename()) ==
           read_file(binfile);
  };
  if (earlier.empty() || !std::all_of(link.binfiles.begin(), link.binfiles.end(), is_as_before) ||
      !std::all_of(link.boot.begin(), link.boot.end(), is_as_before)) {
    return false;
  }
  const auto copy = [earlier, program = link.program](engine::Task&) {
    write_file(program, read_file(earlier), 0777);
  };
  context.engine.add({.inputs = {{earlier}}, .outputs = {link.program}, .work = copy});
  return true;
}

c::OtherCompiler previous_stage_compiler(const BatchContext& context,
                                         const catalog::Toolchain& toolchain) {
  const auto stage = std::make_shared<PreviousStage>(context, toolchain);
  const Strings command = stage->command();
  Strings folders = c::values_of(command, "-I");
  append(folders, c::values_of(command, "-isystem"));
  const Digest identity = Hasher()
                              .add(c::hash_words(command))
                              .add(c::hash_words(context.settings.command))
                              .add(c::hash_words(context.settings.suffixes))
                              .add(static_cast<uint64_t>(context.settings.emits))
                              .finish();
  return {[stage](const driver::CompileRequest& request) { return stage->job_for(request); },
          identity,
          {context.previous_stage},
          folders};
}

}  // namespace xtc::retarget
