#include "store/archive.h"

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>

#include "base/error.h"
#include "base/files.h"
#include "base/strings.h"

namespace xtc::store {
namespace {

constexpr size_t chunk_size = 1 << 18;

using Kind = ArchiveReader::Member::Kind;

Kind kind_of(archive_entry* entry) {
  if (archive_entry_hardlink(entry) != nullptr) return Kind::hard_link;
  switch (archive_entry_filetype(entry)) {
    case AE_IFREG:
      return Kind::file;
    case AE_IFDIR:
      return Kind::folder;
    case AE_IFLNK:
      return Kind::symbolic_link;
    default:
      return Kind::special;
  }
}

std::string text_or_empty(const char* text) { return text != nullptr ? text : ""; }

}  // namespace

ByteSource file_source(const Path& file) {
  auto fd = std::make_shared<Fd>(open_file(file, O_RDONLY));
  return [fd, file, buffer = std::string(chunk_size, '\0')]() mutable {
    return std::string_view(buffer.data(),
                            read_some(fd->get(), buffer.data(), buffer.size(), file));
  };
}

ArchiveReader::ArchiveReader(ByteSource source)
    : source_(std::move(source)),
      archive_(archive_read_new(), archive_read_free),
      buffer_(chunk_size, '\0') {
  // Not every format and filter: some read other files, or start other programs.
  archive_read_support_filter_bzip2(archive_.get());
  archive_read_support_filter_gzip(archive_.get());
  archive_read_support_filter_xz(archive_.get());
  archive_read_support_filter_zstd(archive_.get());
  archive_read_support_format_ar(archive_.get());
  archive_read_support_format_tar(archive_.get());
  archive_read_support_format_zip(archive_.get());
  const auto on_read = [](archive*, void* context, const void** data) -> la_ssize_t {
    auto& self = *static_cast<ArchiveReader*>(context);
    try {
      check_interrupt();
      const std::string_view bytes = self.source_();
      *data = bytes.data();
      return static_cast<la_ssize_t>(bytes.size());
    } catch (...) {  // An exception must not cross libarchive.
      self.source_failure_ = std::current_exception();
      return -1;
    }
  };
  if (archive_read_open(archive_.get(), this, nullptr, on_read, nullptr) != ARCHIVE_OK) fail();
}

ArchiveReader::~ArchiveReader() = default;

void ArchiveReader::fail() const {
  if (source_failure_) std::rethrow_exception(source_failure_);
  const std::string cause = text_or_empty(archive_error_string(archive_.get()));
  throw Error("the archive is damaged or cut short" + (cause.empty() ? "" : ": " + cause));
}

std::optional<ArchiveReader::Member> ArchiveReader::next() {
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(archive_.get(), &entry);
  if (status == ARCHIVE_EOF) return std::nullopt;
  // A warning is about a name that the locale cannot show; its bytes are what we want.
  if (status != ARCHIVE_OK && status != ARCHIVE_WARN) fail();
  const Kind kind = kind_of(entry);
  return Member{
      .kind = kind,
      .name = text_or_empty(archive_entry_pathname(entry)),
      .target = text_or_empty(kind == Kind::hard_link ? archive_entry_hardlink(entry)
                                                      : archive_entry_symlink(entry)),
      .size = static_cast<uint64_t>(std::max<la_int64_t>(archive_entry_size(entry), 0)),
      .executable = (archive_entry_mode(entry) & 0111) != 0,
  };
}

uint64_t ArchiveReader::header_offset() const {
  return archive_read_header_position(archive_.get());
}

std::string_view ArchiveReader::read() {
  check_interrupt();
  const la_ssize_t count = archive_read_data(archive_.get(), buffer_.data(), buffer_.size());
  if (count < 0) fail();
  return {buffer_.data(), static_cast<size_t>(count)};
}

std::string ArchiveReader::read_all(uint64_t limit) {
  std::string content;
  for (std::string_view bytes; !(bytes = read()).empty();) {
    content += bytes;
    if (content.size() > limit) {
      throw Error(format("an index in the archive is larger than {}", describe_size(limit)));
    }
  }
  return content;
}

}  // namespace xtc::store
