#pragma once

// Ctrl-C, SIGTERM, SIGHUP and SIGPIPE end xtc at once, unless something needs cleaning up. While
// a DeferSignals object lives, the signal is only noted; the next check_interrupt() throws
// Interrupted, destructors clean up, and the command line then dies of the same signal.

namespace xtc {

/// Not an Error, so that code which recovers from errors does not swallow it.
struct Interrupted {
  int signal;
};

class DeferSignals {
 public:
  DeferSignals();
  DeferSignals(const DeferSignals&) : DeferSignals() {}
  DeferSignals& operator=(const DeferSignals&) = default;
  ~DeferSignals();
};

/// The signal that is waiting, or 0.
int pending_signal();

/// Throws Interrupted if a signal is waiting. Long loops call this.
void check_interrupt();

/// For a helper thread. A signal that it took would not wake the thread that waits for it.
void leave_signals_to_other_threads();

/// False on a helper thread, which must then look for a signal while it waits.
bool signals_wake_this_thread();

/// Ends this process as `signal` would.
[[noreturn]] void die_of(int signal);

}  // namespace xtc
