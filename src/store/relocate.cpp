#include "store/relocate.h"

#include <fcntl.h>
#include <link.h>
#include <unistd.h>

#include <bit>
#include <cstring>

#include "base/error.h"
#include "base/files.h"
#include "catalog/catalog.h"

namespace xtc::store {
namespace {

using Header = ElfW(Ehdr);
using Segment = ElfW(Phdr);
using Tag = ElfW(Dyn);

/// The largest page size of any host, to which the added segment is aligned.
constexpr uint64_t page_size = 0x10000;

uint64_t round_up(uint64_t value, uint64_t to) { return (value + to - 1) / to * to; }

std::optional<Header> host_header(int fd) {
  Header header{};
  if (pread(fd, &header, sizeof header, 0) != sizeof header ||
      std::memcmp(header.e_ident, ELFMAG, SELFMAG) != 0) {
    return std::nullopt;
  }
  const int bits = header.e_ident[EI_CLASS] == ELFCLASS64 ? 64 : 32;
  const auto order =
      header.e_ident[EI_DATA] == ELFDATA2MSB ? catalog::ByteOrder::big : catalog::ByteOrder::little;
  static const catalog::Target& host = catalog::host_target();
  const bool linked = header.e_type == ET_EXEC || header.e_type == ET_DYN;
  return linked && host.matches_elf(header.e_machine, bits, order) ? std::optional(header)
                                                                   : std::nullopt;
}

/// The parts of a host ELF file that the loader reads.
class DynamicFile {
 public:
  DynamicFile(const Path& file, Fd fd, const Header& header)
      : file_(file), fd_(std::move(fd)), size_(fs::file_size(file)), header_(header) {
    segments_ = read<Segment>(header.e_phoff, header.e_phnum);
    if (const Segment* dynamic = segment(PT_DYNAMIC)) {
      tags_offset_ = dynamic->p_offset;
      tags_ = read<Tag>(tags_offset_, dynamic->p_filesz / sizeof(Tag));
    }
    if (tag(DT_STRTAB) == nullptr || tag(DT_STRSZ) == nullptr) return;
    const uint64_t address = tag(DT_STRTAB)->d_un.d_ptr;
    for (const Segment& load : segments_) {
      if (load.p_type != PT_LOAD || address < load.p_vaddr ||
          address - load.p_vaddr >= load.p_filesz) {
        continue;
      }
      const auto bytes =
          read<char>(address - load.p_vaddr + load.p_offset, tag(DT_STRSZ)->d_un.d_val);
      strings_.assign(bytes.begin(), bytes.end());
    }
  }

  bool is_dynamic_program() { return segment(PT_INTERP) != nullptr && !strings_.empty(); }

  int glibc_needed() const {
    constexpr std::string_view prefix("\0GLIBC_2.", 9);
    int newest = 0;
    for (size_t at = 0; (at = strings_.find(prefix, at)) != std::string::npos; ++at) {
      newest = std::max(newest, std::atoi(&strings_[at + prefix.size()]));
    }
    return newest;
  }

  /// DT_RUNPATH serves only the file that has it, and turns off the DT_RPATH of the program.
  void turn_runpath_into_rpath() {
    if (Tag* runpath = tag(DT_RUNPATH)) {
      runpath->d_tag = DT_RPATH;
      write(tags_offset_, tags_);
    }
  }

  void prepend_rpath(std::string folders) {
    Tag* entry = tag(DT_RPATH);
    if (entry != nullptr && entry->d_un.d_val < strings_.size()) {
      folders += format(":{}", &strings_[entry->d_un.d_val]);
    }
    // GNU ld leaves spare tags after the one that ends the list. Failing that, only debuggers
    // miss DT_DEBUG.
    if (entry == nullptr) entry = tag(DT_NULL) != &tags_.back() ? tag(DT_NULL) : tag(DT_DEBUG);
    if (entry == nullptr) throw no_room();
    // The loader adds this offset to DT_STRTAB; it need not lie within the table.
    entry->d_un.d_val = map_new_string(folders) - tag(DT_STRTAB)->d_un.d_ptr;
    entry->d_tag = DT_RPATH;
    write(tags_offset_, tags_);
  }

 private:
  Error no_room() const {
    return Error(format("{} has no room for a library path", file_.filename()));
  }

  /// Appends the string to the file and maps it, in place of a note. Returns its address.
  uint64_t map_new_string(const std::string& text) {
    Segment* note = segment(PT_NOTE);
    if (note == nullptr) throw no_room();
    segments_.erase(segments_.begin() + (note - segments_.data()));
    const auto last = std::find_if(segments_.rbegin(), segments_.rend(),
                                   [](const Segment& s) { return s.p_type == PT_LOAD; });
    Segment added{};
    added.p_type = PT_LOAD;
    added.p_flags = PF_R | PF_W;  // Older kernels clear the rest of the last segment's page.
    added.p_offset = size_;
    added.p_vaddr = added.p_paddr =
        round_up(last->p_vaddr + last->p_memsz, page_size) + size_ % page_size;
    added.p_filesz = added.p_memsz = text.size() + 1;
    added.p_align = last->p_align;
    segments_.insert(last.base(), added);
    write(size_, std::vector<char>(text.c_str(), text.c_str() + text.size() + 1));
    write(header_.e_phoff, segments_);
    return added.p_vaddr;
  }

  Segment* segment(uint32_t type) {
    const auto found = std::find_if(segments_.begin(), segments_.end(),
                                    [&](const Segment& s) { return s.p_type == type; });
    return found != segments_.end() ? &*found : nullptr;
  }

  Tag* tag(int64_t type) {
    const auto found =
        std::find_if(tags_.begin(), tags_.end(), [&](const Tag& t) { return t.d_tag == type; });
    return found != tags_.end() ? &*found : nullptr;
  }

  template <typename T>
  std::vector<T> read(uint64_t offset, uint64_t count) const {
    if (offset > size_ || count > (size_ - offset) / sizeof(T)) {
      throw Error(format("{} is a damaged ELF file", file_.filename()));
    }
    std::vector<T> items(count);
    lseek(fd_.get(), static_cast<off_t>(offset), SEEK_SET);
    read_some(fd_.get(), reinterpret_cast<char*>(items.data()), count * sizeof(T), file_);
    return items;
  }

  template <typename T>
  void write(uint64_t offset, const std::vector<T>& items) const {
    lseek(fd_.get(), static_cast<off_t>(offset), SEEK_SET);
    write_all(fd_.get(), {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)},
              file_);
  }

  Path file_;
  Fd fd_;
  uint64_t size_;
  Header header_;
  std::vector<Segment> segments_;
  uint64_t tags_offset_ = 0;
  std::vector<Tag> tags_;
  std::string strings_;
};

}  // namespace

int relocate(const std::string& path, const Path& file) {
  Fd fd = open_file(file, O_RDWR);
  const std::optional<Header> header = host_header(fd.get());
  if (!header) return 0;
  DynamicFile elf(file, std::move(fd), *header);
  elf.turn_runpath_into_rpath();
  // Some libraries, such as the C library, can also be run.
  if (elf.is_dynamic_program() && file.filename().native().find(".so") == std::string::npos) {
    const Path folder = Path("/") / Path(path).parent_path();
    elf.prepend_rpath("$ORIGIN" / (Path("/") / host_library_folder).lexically_relative(folder));
  }
  return elf.glibc_needed();
}

bool is_host_library(const Path& file) {
  return is_file(file) && host_header(open_file(file, O_RDONLY).get()).has_value();
}

void check_host_libc(const Manifest& manifest, std::string_view pack) {
  int needed = 0;
  for (const Part& part : manifest.parts) needed = std::max(needed, part.glibc);
  char name[64] = "";  // Such as "glibc 2.36".
  confstr(_CS_GNU_LIBC_VERSION, name, sizeof name);
  const char* dot = std::strchr(name, '.');
  if (needed == 0 || (dot != nullptr && std::atoi(dot + 1) >= needed)) return;
  throw Error(
      format(
          "this host's C library is too old for {}: its tools need glibc 2.{}, and the host has {}",
          pack, needed, dot != nullptr ? name : "no glibc"))
      .with_help("make the lock file or the export on a host that is no newer than this one");
}

}  // namespace xtc::store
