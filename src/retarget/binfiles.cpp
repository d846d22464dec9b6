#include "retarget/binfiles.h"

#include "base/strings.h"

namespace xtc::retarget {

std::string Binfiles::name_for(const Path& source, std::string_view cross_cpu) {
  const Path normal = source.lexically_normal();
  const std::string base = normal.filename();
  // A list file could not give such a name back.
  if (normal.native().find_first_of("\r\n") != std::string::npos || trim(base) != base) {
    throw Error(format("the name `{}` cannot stand on a line of a list file", normal));
  }
  std::string name = format("{}.bin", base);
  if (!cross_cpu.empty()) name = format("for-{}/{}", cross_cpu, name);
  const Path& owner = sources_.emplace(name, normal).first->second;
  if (owner == normal) return name;
  throw Error(format("{} and {} would both be compiled to {}", owner, normal, path_of(name)))
      .with_help("a batch build keeps all binfiles in one folder, so rename one of them");
}

}  // namespace xtc::retarget
