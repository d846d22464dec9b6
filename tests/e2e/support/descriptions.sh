# shellcheck shell=bash
# What the suites for ComPact and AMC share.

# Another test may install the host's pack at any moment, which rightly rebuilds everything. So these
# tests have the system's compiler, unless they ask for packs.
shared_store=$XTC_HOME
XTC_HOME=$SCRATCH/no-packs

# use_packs PACK...
use_packs() {
  XTC_HOME=$shared_store
  need_packs "$@"
}

# work FILE [OPTION...]: builds, and prints the progress lines in one line, sorted and with no folders.
work() {
  xtc make "$@" | sed 's| .*/| |' | sort | tr '\n' ' '
}
