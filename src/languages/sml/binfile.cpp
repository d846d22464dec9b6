#include "languages/sml/binfile.h"

#include "base/error.h"
#include "base/files.h"

namespace xtc::languages::sml {

std::optional<BinfileHeader> parse_binfile(std::string_view bytes) {
  constexpr size_t magic_size = 16;
  constexpr size_t fields = 9;
  constexpr size_t header_size = magic_size + 4 * fields;
  constexpr size_t pid_size = 16;
  if (bytes.size() < header_size || bytes[magic_size - 1] != '\n') return std::nullopt;
  const auto field = [&](size_t index) {
    uint64_t value = 0;
    for (const char byte : bytes.substr(magic_size + 4 * index, 4)) {
      value = value << 8 | static_cast<uint8_t>(byte);
    }
    return value;
  };
  uint64_t size = header_size + field(1) * pid_size;
  const uint64_t static_pid = size + field(2);
  for (size_t index = 2; index < fields; ++index) size += field(index);
  if (size != bytes.size() || field(3) < pid_size) return std::nullopt;
  Strings libraries = split(bytes.substr(static_pid + field(3) + field(4), field(5)), '\n');
  std::erase_if(libraries, [](const std::string& line) { return !line.starts_with("library "); });
  return BinfileHeader{std::string(trim(bytes.substr(8, 7))),
                       hash_bytes(bytes.substr(static_pid, pid_size)), std::move(libraries)};
}

BinfileHeader read_binfile(const Path& path, std::string_view arch) {
  const auto bytes = read_file_if_exists(path);
  if (!bytes) throw Error(format("the binfile {} does not exist", path));
  const auto header = parse_binfile(*bytes);
  if (!header) throw Error(format("{} is not a binfile of SML/NJ, or it is damaged", path));
  if (header->arch != arch) {
    throw Error(format("{} holds code for {}, not for {}", path, header->arch, arch));
  }
  return *header;
}

}  // namespace xtc::languages::sml
