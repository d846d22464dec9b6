#pragma once

// A PkgDesc lists a package's elements, one `kind(name)` a line, and the packages that it imports.

#include "describe/compact/cbcl.h"
#include "describe/compact/tpc.h"
#include "describe/compact/version.h"

namespace xtc::describe::compact {

struct Declaration {
  Word kind;
  Word name;
  Strings arguments;  ///< Those after the name, but for `exported`.
  bool exported = false;
};

struct Import {
  Word package;
  std::string version;  ///< As it was written; empty if any will do.
  VersionRange range;
};

/// What a PkgDesc says for one TPC.
struct PkgDesc {
  std::shared_ptr<const SourceText> source;
  std::optional<Word> version;
  std::vector<Import> imports;
  std::vector<Declaration> declarations;
};

PkgDesc parse_pkgdesc(SourceText source, const Tpc& tpc);

}  // namespace xtc::describe::compact
