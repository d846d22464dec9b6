#include "base/signals.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <mutex>

namespace xtc {
namespace {

std::atomic<int> deferrals = 0;
std::atomic<int> pending = 0;

void on_signal(int signal) {
  if (deferrals == 0) die_of(signal);
  pending = signal;
}

void install_handlers() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
    struct sigaction action{};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // As under nohup.
    action = {};
    action.sa_handler = on_signal;  // No SA_RESTART: a blocked call must return.
    sigaction(signal, &action, nullptr);
  }
}

}  // namespace

DeferSignals::DeferSignals() {
  static std::once_flag once;
  ++deferrals;
  std::call_once(once, install_handlers);
}

DeferSignals::~DeferSignals() { --deferrals; }

int pending_signal() { return pending; }

void check_interrupt() {
  if (pending != 0) throw Interrupted{pending};
}

void leave_signals_to_other_threads() {
  sigset_t set;
  sigemptyset(&set);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGCHLD}) sigaddset(&set, signal);
  pthread_sigmask(SIG_BLOCK, &set, nullptr);
}

bool signals_wake_this_thread() { return gettid() == getpid(); }

void die_of(int signal) {
  std::signal(signal, SIG_DFL);
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, signal);
  sigprocmask(SIG_UNBLOCK, &set, nullptr);
  raise(signal);
  _exit(128 + signal);
}

}  // namespace xtc
