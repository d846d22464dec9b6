#include "engine/file_status.h"

#include <pthread.h>
#include <sched.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>

#include "base/hash.h"

namespace xtc::engine {
namespace {

constexpr int64_t second = 1'000'000'000;
constexpr uint64_t stamp_of_nothing = 1;

int64_t nanoseconds(const timespec& time) { return time.tv_sec * second + time.tv_nsec; }

uint64_t stamp_of(const struct stat& status) {
  const uint64_t fields[] = {status.st_dev,
                             status.st_ino,
                             status.st_mode,
                             static_cast<uint64_t>(status.st_size),
                             static_cast<uint64_t>(status.st_mtim.tv_sec),
                             static_cast<uint64_t>(status.st_mtim.tv_nsec),
                             static_cast<uint64_t>(nanoseconds(status.st_ctim))};
  // The set bit keeps it apart from 0 and stamp_of_nothing.
  return hash_bytes({reinterpret_cast<const char*>(fields), sizeof fields}).low | 2;
}

/// A time with no fraction comes from a file system that counts in steps of up to two seconds.
int64_t end_of_tick(const timespec& time) {
  return nanoseconds(time) + (time.tv_nsec == 0 ? 2 * second : 1);
}

/// Those that this thread may run on, but for the one that it is on.
cpu_set_t other_cpus() {
  cpu_set_t cpus{};
  sched_getaffinity(0, sizeof cpus, &cpus);
  CPU_CLR(sched_getcpu(), &cpus);
  return cpus;
}

}  // namespace

FileStatus FileStatus::of(const char* path, int folder) {
  struct stat status{};
  if (fstatat(folder, path, &status, 0) != 0) return {.stamp = stamp_of_nothing};
  return {.stamp = stamp_of(status),
          .changed_before = end_of_tick(status.st_ctim),
          .kind = S_ISREG(status.st_mode)   ? Kind::file
                  : S_ISDIR(status.st_mode) ? Kind::folder
                                            : Kind::other};
}

FileStatus RecentFolders::status_of(const char* path) {
  const char* slash = std::strrchr(path, '/');
  if (slash == nullptr || slash[1] == '\0') return FileStatus::of(path);
  const std::string_view name(path, slash + 1);
  Folder* const known = std::ranges::find(folders_, name, &Folder::name);
  if (known == folders_.end()) {
    folders_[oldest_++ % folders_.size()] = {name};
    return FileStatus::of(path);
  }
  if (!known->fd) known->fd = Fd(open(std::string(name).c_str(), O_PATH | O_CLOEXEC));
  return known->fd ? FileStatus::of(slash + 1, known->fd.get()) : FileStatus::of(path);
}

StatPrefetcher::StatPrefetcher(std::span<const char* const> paths) : entries_(paths.size()) {
  for (size_t i = 0; i < paths.size(); ++i) entries_[i].path = paths[i];
  thread_ = std::jthread([this](const std::stop_token& stop) {
    placed_.wait();
    look(stop);
  });
  // Linux may start a thread on its parent's CPU, and take milliseconds to move either of them.
  const cpu_set_t elsewhere = other_cpus();
  pthread_setaffinity_np(thread_.native_handle(), sizeof elsewhere, &elsewhere);
  placed_.count_down();
}

void StatPrefetcher::look(const std::stop_token& stop) {
  RecentFolders folders;
  for (size_t i = entries_.size(); i-- > 0 && !stop.stop_requested();) {
    Entry& entry = entries_[i];
    Progress wanted = Progress::wanted;
    if (entry.path == nullptr || entry.progress != wanted) continue;
    entry.status = folders.status_of(entry.path);
    entry.progress.compare_exchange_strong(wanted, Progress::seen);
  }
}

std::optional<FileStatus> StatPrefetcher::take(size_t index) {
  if (index >= entries_.size()) return std::nullopt;
  Entry& entry = entries_[index];
  if (entry.progress.exchange(Progress::over) != Progress::seen) return std::nullopt;
  return entry.status;
}

}  // namespace xtc::engine
