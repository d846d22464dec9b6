#pragma once

// The backend configuration as one TPC sees it.

#include "describe/compact/cbcl.h"
#include "describe/compact/tpc.h"

namespace xtc::describe::compact {

/// The steps of a package's build, in their order.
enum class Phase { instantiate, generate, depend, all, doc };

/// A derivation with its names resolved.
struct Rule {
  struct Operand {
    const Kind* kind = nullptr;
    bool starred = false;
  };

  const Derivation* derivation = nullptr;
  ActionType type = ActionType::compile;
  std::vector<Operand> sources;
  std::vector<Operand> targets;
  const Definition* action = nullptr;  ///< Null if the configuration leaves it undefined.

  Phase phase() const;
  /// The kind for each of whose files it runs. Null for a rule that gathers files into a product.
  const Kind* subject() const;
  bool makes(const Kind& kind) const;
};

class Config {
 public:
  /// For each name, the first file that declares it wins; in a file the first matching `case`, and
  /// then `default`.
  Config(std::vector<CbclFile> files, const Tpc& tpc);
  Config(const Config&) = delete;

  /// Reads the first of `paths`, and the next for as long as each says `inherit`.
  static std::vector<CbclFile> read(const std::vector<Path>& paths);

  const ByName<Kind>& kinds() const { return declared_.kinds; }
  const ByName<Definition>& variables() const { return declared_.variables; }
  /// By phase, and then as they were declared, with those that win over others first.
  const std::vector<Rule>& rules() const { return rules_; }

  /// The kinds that a declaration of `kind` stands for: itself, unless it is a compound.
  std::vector<const Kind*> expand(const Word& kind) const;
  bool is_library(const Kind& kind) const;
  /// The error for a rule that is needed and has no action.
  Error missing_action(const Rule& rule) const;

 private:
  void adopt(Declarations& part, std::vector<const Derivation*>& derivations);
  Rule resolve(const Derivation& derivation) const;
  void expand(const Word& kind, Strings& in_progress, std::vector<const Kind*>& into) const;

  std::vector<CbclFile> files_;
  Declarations declared_;
  std::vector<Rule> rules_;
};

}  // namespace xtc::describe::compact
