#pragma once

// Where a language plugs into CM. All of CM's functions (functions.h) are written on this.

#include "describe/cm/session.h"

namespace xtc::describe::cm {

/// In the root's binfile directory: where the thin products of a universal one are kept.
inline constexpr std::string_view slice_folder = "slices";

/// What dependency analysis found.
struct Graph {
  struct Node {
    std::vector<SourceId> uses;  ///< Its direct dependencies.
    Strings base;                ///< The symbols that it takes from outside the project.
    std::vector<Symbol> defines;
  };

  std::vector<Node> nodes;  ///< By SourceId.
  /// The sources that are part of the program, dependencies first: no unused library member.
  std::vector<SourceId> order;
};

class FrontEnd {
 public:
  virtual ~FrontEnd() = default;

  /// A project is loaded once for each -arch, and each load is a slice.
  virtual size_t slice_count() const { return 1; }
  virtual const Platform& platform(size_t slice) const = 0;
  virtual const Description& description(size_t slice) const = 0;

  /// Of the first slice.
  virtual Graph analyse() = 0;
  /// Brings the binfiles up to date.
  virtual void recompile() = 0;
  /// The same, with the library members that the program does not use.
  virtual void recompile_every_source() { recompile(); }
  /// The same as recompile(), and then links or runs.
  virtual void make() = 0;
  /// After recompile(): what a stablefile must keep of a source, which becomes Source::summary.
  virtual std::string summary(size_t /*slice*/, SourceId /*source*/) { return {}; }
};

/// The hooks of every language: the language is known only once the description is loaded.
Hooks language_hooks(Session& session);

/// Loads the root description, and gives the front end for its language.
std::unique_ptr<FrontEnd> open_front_end(Session& session, const LoadOptions& options = {});

}  // namespace xtc::describe::cm
