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
  const std::string_view pids = bytes.substr(static_pid, field(3));
  BinfileHeader header{
      .arch = std::string(trim(bytes.substr(8, 7))),
      .interface = hash_bytes(pids.substr(0, pid_size)),
      .libraries = split(bytes.substr(static_pid + field(3) + field(4), field(5)), '\n')};
  for (size_t at = 3 * pid_size; at < pids.size(); at += pid_size) {
    header.imports.push_back(hash_bytes(pids.substr(at, pid_size)));
  }
  std::erase_if(header.libraries,
                [](const std::string& line) { return !line.starts_with("library "); });
  return header;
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
