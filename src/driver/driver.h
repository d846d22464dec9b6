#pragma once

// The gcc-compatible driver as a library. It plans and runs nothing: the result is jobs.
//
//   words --parse--> ArgumentList --pipeline--> ActionGraph --bind--> Bindings --translate--> jobs

#include <span>

#include "catalog/toolchain.h"
#include "driver/arguments.h"
#include "driver/compilation.h"
#include "driver/settings.h"

namespace xtc::driver {

/// Plans a whole command line, with one slice for each toolchain. `--target` and `-arch` in `words`
/// choose nothing here. It looks into the linker's inputs, so they must exist by now.
Compilation plan_compilation(const Strings& words, std::span<const catalog::Toolchain> toolchains,
                             const Settings& settings = {});
Compilation plan_compilation(const ArgumentList& arguments,
                             std::span<const catalog::Toolchain> toolchains,
                             const Settings& settings = {});

/// One source to be made into one object.
struct CompileRequest {
  Strings flags;  ///< As for `xtc cc`, without -c and -o. The pack's own are added.
  Path source;
  Path object;
  Path dependency_file;  ///< If set, gets the rule that -MD writes.
  Path directory;        ///< Where the job runs, and relative paths start; empty for here.
};

/// Objects and libraries to be made into one program or shared library.
struct LinkRequest {
  Strings arguments;  ///< Inputs and flags in their order, as for `xtc cc`, without -o.
  Path output;
  Path directory;
};

/// Single jobs for one toolchain, for a caller that needs thousands. Keep one for a whole build:
/// it remembers what it has found out about the compiler.
///
/// A job may hold several programs and names of temporaries, so fingerprint the request and
/// Toolchain::identity(), never the job. Jobs capture their output and list their results.
class Compiler {
 public:
  /// The toolchain must outlive this object.
  explicit Compiler(const catalog::Toolchain& toolchain, Settings settings = {});
  ~Compiler();

  jobs::Job compile(const CompileRequest& request);

  /// Takes the toolchain's slice of any universal input, so call it once the inputs exist.
  jobs::Job link(const LinkRequest& request);

  /// The compiler with the pack's flags and then `flags`, for questions such as -E or -v.
  Strings command(const Strings& flags) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace xtc::driver
