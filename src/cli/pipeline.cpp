#include "cli/pipeline.h"

namespace xtc::cli {

void print_pipeline(const catalog::Toolchain& toolchain) {
  const auto row = [&](std::string_view label, const std::string& text) {
    if (text.empty()) return;
    print_line(
        "  {:<15}{}", label,
        toolchain.root.empty() ? text : replace_all(text, toolchain.root.native(), "{root}"));
  };
  if (!toolchain.root.empty()) print_line("  {:<15}{}", "{root}", toolchain.root);
  if (!toolchain.acd_description.empty()) {
    row(toolchain.steps.empty() ? "every phase" : "compile",
        "xtc acd -descr " + toolchain.acd_description.native());
  }
  for (const char* phase : {"preprocess", "compile", "assemble", "link"}) {
    const auto step = std::find_if(
        toolchain.steps.begin(), toolchain.steps.end(),
        [&](const catalog::Step& candidate) { return contains(candidate.phases, phase); });
    if (step != toolchain.steps.end()) row(phase, join(toolchain.tool(step->tool), " "));
  }
  row("flags", join(toolchain.flags, " "));
  row("link flags", join(toolchain.link_flags, " "));
  row("program flags", join(toolchain.program_flags, " "));
  row("static flags", join(toolchain.static_flags, " "));
  row("run", !toolchain.cannot_run.empty() ? "not here: " + toolchain.cannot_run
             : toolchain.runner.empty()    ? "directly"
                                           : join(toolchain.runner, " "));
  row("binfiles", toolchain.binfile_directory + '/');
}

}  // namespace xtc::cli
