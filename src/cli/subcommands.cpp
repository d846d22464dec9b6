#include "cli/subcommands.h"

namespace xtc::cli {
namespace {

constexpr Subcommand table[] = {
    // Targets and packs
    {"list", "List the packs", "xtc list --installed", run_list},

    // Compiling
    {"cc", "Compile and link, as gcc does", "xtc cc -arch i386 -arch ppc hello.c -o hello", run_cc},
    {"c++", "Compile and link, as g++ does", "xtc c++ --target=hppa-unix hello.cpp -o hello",
     run_cxx},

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
