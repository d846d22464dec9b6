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
    {"lipo", "Make, inspect and take apart universal files",
     "xtc lipo -create hello-i386 hello-ppc -output hello", run_lipo},
    {"ar", "Make and change static libraries, thin or universal", "xtc ar rcs libdemo.a a.o b.o",
     run_ar},
    {"ranlib", "Index static libraries, thin or universal", "xtc ranlib libdemo.a", run_ranlib},
    {"strip", "Remove symbols from thin or universal files", "xtc strip hello", run_strip},
    {"tool", "Run any tool of the target", "xtc tool --target hppa-unix objdump -d hello.o",
     run_tool},

    // Running

    // Building
    {"make", "Build a project, redoing only what changed", "xtc make -o app", run_make},
    {"cm", "List, draw, stabilize or clean a CM project", "xtc cm dot -o graph.svg", run_cm},

    // Other drivers
    {"acd", "Drive any compiler from a description file", "xtc acd -descr ./cc.acd -v -c hello.c",
     run_acd},
};

}  // namespace

std::span<const Subcommand> subcommands() { return table; }

}  // namespace xtc::cli
