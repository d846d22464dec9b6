#include "driver/additions.h"

#include <algorithm>

#include "base/files.h"
#include "base/hash.h"
#include "base/process.h"
#include "base/temporary.h"
#include "catalog/installed.h"

namespace xtc::driver {
namespace {

/// A compiler of the user's own may be too old for these flags.
bool maps_paths(const catalog::Toolchain& toolchain) {
  const auto compiler = toolchain.tools.find("cc");
  return toolchain.settings.is_gcc ||
         (compiler != toolchain.tools.end() &&
          Path(compiler->second.front()).filename().native().starts_with("clang"));
}

}  // namespace

bool has_debug_option(const ArgumentList& arguments) {
  return std::ranges::any_of(
      arguments, [](const Argument& argument) { return argument.option->name.starts_with("-g"); });
}

Strings hide_store(const catalog::Toolchain& toolchain, const ArgumentList& arguments) {
  if (toolchain.directory.empty() || !maps_paths(toolchain)) return {};
  const Path store = toolchain.directory.parent_path().parent_path().parent_path();
  const Path pack = toolchain.directory.lexically_relative(store);
  std::vector<std::pair<Path, Path>> folders = {{toolchain.directory, pack}};
  // The compiler finds its own headers from where its program really lies.
  std::error_code gone;
  const Path real = fs::canonical(toolchain.directory, gone);
  if (!gone && real != toolchain.directory) folders.emplace_back(real, pack);
  if (!toolchain.library_prefixes.empty()) folders.emplace_back(store / "sysroots", "sysroots");

  // -ffile-prefix-map would also change the paths that gcov opens.
  const bool debugs = has_debug_option(arguments);
  Strings flags;
  for (const auto& [folder, name] : folders) {
    const std::string map = format("prefix-map={}={}/{}", folder, store_placeholder, name);
    flags.push_back("-fmacro-" + map);
    if (debugs) flags.push_back("-fdebug-" + map);
  }
  return flags;
}

Strings reach_host_linker(const catalog::Toolchain& toolchain, const ArgumentList& arguments) {
  const std::string choice = arguments.value(Id::linker_choice);
  if (!toolchain.settings.is_gcc || (choice != "lld" && choice != "mold")) return {};
  const auto linker = find_program("ld." + choice);
  if (!linker) return {};
  // -B with the linker's own folder would also bring the host's assembler and start files.
  const Path target = fs::absolute(*linker);
  const Path folder = catalog::cache_directory() / "linkers" / hash_bytes(target.native()).hex();
  make_directories(folder);
  std::error_code there_already;
  fs::create_symlink(target, folder / target.filename(), there_already);
  return {format("-B{}/", folder)};
}

std::string explain_missing_gold(const catalog::Toolchain& toolchain,
                                 const ArgumentList& arguments) {
  const auto ld = toolchain.tools.find("ld");
  if (arguments.value(Id::linker_choice) != "gold" || toolchain.directory.empty() ||
      ld == toolchain.tools.end() || is_file(ld->second.front() + ".gold")) {
    return {};
  }
  return format("{} has no gold; use -fuse-ld=bfd, or the host's -fuse-ld=lld", toolchain.pack);
}

Path runtime_library(const catalog::Toolchain& toolchain) {
  if (toolchain.settings.runtime_sources.empty()) return {};
  return catalog::cache_directory() / "runtime" / toolchain.identity() / "libruntime.a";
}

void build_runtime_library(const catalog::Toolchain& toolchain, const Path& archive) {
  if (is_file(archive)) return;
  make_directories(archive.parent_path());
  const TemporaryDirectory work(archive.parent_path(), ".new");
  Command compile{toolchain.tool("cc"), work.path()};
  append(compile.arguments, toolchain.flags);
  append(compile.arguments, {"-c", "-O2", "-fvisibility=hidden"});
  Command collect{toolchain.tool("ar"), work.path()};
  append(collect.arguments, {"rcs", archive.filename()});
  for (const Path& source : list_directory(toolchain.settings.runtime_sources)) {
    compile.arguments.push_back(source);
    collect.arguments.push_back(format("{}.o", source.stem()));
  }
  output_of(compile);
  output_of(collect);
  rename_path(work.path() / archive.filename(), archive);
}

}  // namespace xtc::driver
