#include "cli/subcommands.h"

namespace xtc::cli {
namespace {

constexpr Subcommand table[] = {
    // Targets and packs
    {"list", "List the packs", "xtc list --installed", run_list},

    // Compiling

    // Universal files

    // Running

    // Building

    // Other drivers
};

}  // namespace

std::span<const Subcommand> subcommands() { return table; }

}  // namespace xtc::cli
