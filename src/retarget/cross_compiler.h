#pragma once

// `xtc retarget --bindir`: a cross compiler is linked from the binfiles of a batch build, and takes
// the place of the pack's own compiler. It lives in a folder of the project that is named by its
// content and never changes:
//
//   .xtc/<pack>-<digest>/bin/<compiler>
//                        compiler.acd     how to call it, for the driver
//                        toolchain.toml   what it changes in the pack's toolchain
//
// Nothing uses the folder until xtc.toml names it, so a failure leaves the old target as it was.

#include "base/temporary.h"
#include "catalog/toolchain.h"
#include "retarget/settings.h"

namespace xtc::retarget {

class CrossCompiler {
 public:
  /// Checks and links what `bindir` lists for `target`, for the project in the current directory.
  CrossCompiler(const Path& bindir, const catalog::Target& target);
  CrossCompiler(const CrossCompiler&) = delete;
  CrossCompiler& operator=(const CrossCompiler&) = delete;
  /// Removes the folder, unless xtc.toml has come to name it.
  ~CrossCompiler();

  /// Completes the folder, and changes `toolchain` to use it.
  void join(catalog::Toolchain& toolchain);

  /// After join(): the value for `compiler` in xtc.toml.
  const Path& folder() const { return folder_; }

  /// "mycc, linked from the 10 binfiles of bin.x86_64-unix/BINLIST.x86".
  const std::string& summary() const { return summary_; }

 private:
  catalog::Project project_;  ///< The compiler's own.
  Settings settings_;
  std::optional<TemporaryDirectory> draft_;
  Path folder_;
  std::string summary_;
};

/// Removes the cross compilers below the current directory that its xtc.toml does not name.
void remove_unused_cross_compilers();

}  // namespace xtc::retarget
