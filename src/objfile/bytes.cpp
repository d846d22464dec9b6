#include "objfile/bytes.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace xtc::objfile {
namespace {

constexpr uint64_t stream_piece = 256 << 10;
/// One system call copies this much, which keeps Ctrl-C prompt.
constexpr uint64_t copy_piece = 64 << 20;

Error cut_short(std::string_view what) { return Error(format("{} is cut short", what)); }

}  // namespace

uint64_t Reader::number(uint64_t offset, unsigned width) const {
  if (!has(offset, width)) throw cut_short(what_);
  uint64_t value = 0;
  for (unsigned i = 0; i < width; ++i) {
    const unsigned index = order_ == ByteOrder::big ? i : width - 1 - i;
    value = value << 8 | static_cast<uint8_t>(bytes_[offset + index]);
  }
  return value;
}

Reader Reader::part(uint64_t offset, uint64_t size, std::string_view what) const {
  if (!has(offset, size)) throw cut_short(what);
  return {bytes_.substr(offset, size), order_, what};
}

Reader Reader::table(uint64_t offset, uint64_t count, uint64_t entry_size,
                     std::string_view what) const {
  if (count == 0) return {{}, order_, what};
  if (entry_size == 0 || count > size() / entry_size) throw cut_short(what);
  return part(offset, count * entry_size, what);
}

std::string_view Reader::c_string(uint64_t offset) const {
  const size_t end = bytes_.find('\0', offset);
  if (end == std::string_view::npos) throw cut_short(what_);
  return bytes_.substr(offset, end - offset);
}

void NameBudget::spend(uint64_t bytes) {
  if (bytes > left_) {
    throw Error(format("its names add up to more than {} times its size", most_bytes_per_byte));
  }
  left_ -= bytes;
}

void append_number(std::string& to, uint64_t value, unsigned width, ByteOrder order) {
  for (unsigned i = 0; i < width; ++i) {
    to += static_cast<char>(value >> 8 * (order == ByteOrder::big ? width - 1 - i : i));
  }
}

// Without O_NONBLOCK, opening a named pipe would wait for a writer.
MappedFile::MappedFile(const Path& path)
    : path_(path), fd_(open_file(path, O_RDONLY | O_NONBLOCK)) {
  struct stat status{};
  if (fstat(fd(), &status) != 0 || !S_ISREG(status.st_mode)) {
    throw Error(format("cannot read {}: it is not a regular file", path));
  }
  mode_ = status.st_mode & 0777;
  if (status.st_size == 0) return;
  const void* start = mmap(nullptr, status.st_size, PROT_READ, MAP_PRIVATE, fd(), 0);
  if (const int number = errno; start == MAP_FAILED) {
    throw system_error(format("cannot read {}", path), number);
  }
  bytes_ = {static_cast<const char*>(start), static_cast<size_t>(status.st_size)};
}

MappedFile::~MappedFile() {
  if (!bytes_.empty()) munmap(const_cast<char*>(bytes_.data()), bytes_.size());
}

void MappedFile::release_pages() const {
  if (!bytes_.empty()) madvise(const_cast<char*>(bytes_.data()), bytes_.size(), MADV_DONTNEED);
}

void MappedFile::stream(uint64_t offset, uint64_t size,
                        const std::function<void(std::string_view)>& use) const {
  std::string buffer(std::min(size, stream_piece), '\0');
  lseek(fd(), static_cast<off_t>(offset), SEEK_SET);
  for (; size > 0; size -= buffer.size()) {
    check_interrupt();
    buffer.resize(std::min(size, stream_piece));
    if (read_some(fd(), buffer.data(), buffer.size(), path_) != buffer.size()) {
      throw Error(format("{} became shorter while it was being read", path_));
    }
    use(buffer);
  }
}

void copy_part(const MappedFile& from, uint64_t offset, uint64_t size, int to, const Path& name) {
  while (size > 0) {
    check_interrupt();
    auto position = static_cast<off64_t>(offset);
    const ssize_t count =
        copy_file_range(from.fd(), &position, to, nullptr, std::min(size, copy_piece), 0);
    if (count <= 0) break;
    offset += count;
    size -= count;
  }
  // The kernel does not copy to a pipe or across file systems. A real fault shows again here.
  from.stream(offset, size, [&](std::string_view piece) { write_all(to, piece, name); });
}

}  // namespace xtc::objfile
