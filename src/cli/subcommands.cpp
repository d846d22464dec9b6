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
    {"acd", "Drive any compiler from a description file", "xtc acd -descr ./cc.acd -v -c hello.c",
     run_acd},
};

}  // namespace

std::span<const Subcommand> subcommands() { return table; }

}  // namespace xtc::cli
