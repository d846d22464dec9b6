#include "store/manifest.h"

#include <sys/stat.h>

#include "base/error.h"
#include "base/files.h"
#include "base/hash.h"
#include "store/parallel.h"

namespace xtc::store {
namespace {

constexpr std::string_view magic = "xtc-manifest";
constexpr int manifest_format = 1;

std::string escape(std::string_view text) {
  return replace_all(replace_all(replace_all(text, "%", "%25"), "\t", "%09"), "\n", "%0A");
}

std::string unescape(std::string_view text) {
  return replace_all(replace_all(replace_all(text, "%0A", "\n"), "%09", "\t"), "%25", "%");
}

/// False if the record is malformed.
bool add_record(Manifest& manifest, const Strings& fields) {
  if (fields.size() == 4 && fields[0] == "part") {
    manifest.parts.push_back(
        {unescape(fields[1]), fields[2], static_cast<int>(parse_integer(fields[3]).value_or(0))});
    return true;
  }
  if (fields.size() < 2 || fields[0].size() != 1 || manifest.parts.empty()) return false;
  Entry entry{static_cast<Entry::Kind>(fields[0][0]), unescape(fields[1])};
  if (entry.is_file() && fields.size() == 4 && parse_integer(fields[2]) >= 0) {
    entry.size = *parse_integer(fields[2]);
    entry.value = unescape(fields[3]);
  } else if (entry.kind == Entry::Kind::link && fields.size() == 3) {
    entry.value = unescape(fields[2]);
  } else if (entry.kind != Entry::Kind::folder) {
    return false;
  }
  manifest.parts.back().entries.push_back(std::move(entry));
  return true;
}

}  // namespace

Manifest Manifest::parse(std::string_view text, const std::string& name) {
  const std::vector<std::string_view> lines = split_lines(text);
  const Strings header = split(lines.empty() ? "" : lines[0], '\t');
  if (header.size() >= 2 && header[0] == magic && parse_integer(header[1]) > manifest_format) {
    throw Error({name, 1}, format("the manifest has format {}, and this xtc reads up to format {}",
                                  header[1], manifest_format))
        .with_help("use a newer xtc");
  }
  if (header.size() != 3 || header[0] != magic || lines.back() != "end") {
    throw Error({name}, "the manifest is damaged");
  }
  Manifest manifest{header[2]};
  for (size_t i = 1; i + 1 < lines.size(); ++i) {
    if (!add_record(manifest, split(lines[i], '\t'))) {
      throw Error({name, static_cast<int>(i + 1)}, "the manifest is damaged");
    }
  }
  return manifest;
}

Manifest Manifest::read(const Path& directory) {
  return parse(read_file(directory / file_name), directory / file_name);
}

std::string Manifest::text() const {
  std::string text = format("{}\t{}\t{}\n", magic, manifest_format, recipe);
  for (const Part& part : parts) {
    text += format("part\t{}\t{}\t{}\n", escape(part.name), part.key, part.glibc);
    for (const Entry& entry : part.entries) {
      text += format("{}\t{}", static_cast<char>(entry.kind), escape(entry.path));
      if (entry.is_file()) text += format("\t{}", entry.size);
      if (entry.kind != Entry::Kind::folder) text += '\t' + escape(entry.value);
      text += '\n';
    }
  }
  return text + "end\n";
}

uint64_t Manifest::size() const {
  uint64_t total = 0;
  for (const Part& part : parts) {
    for (const Entry& entry : part.entries) total += entry.size;
  }
  return total;
}

std::string check_entry(const Path& directory, const Entry& entry) {
  const Path path = directory / entry.path;
  struct stat status{};
  if (lstat(path.c_str(), &status) != 0) return "is missing";
  if (entry.kind == Entry::Kind::folder) return S_ISDIR(status.st_mode) ? "" : "is not a folder";
  if (entry.kind == Entry::Kind::link) {
    return S_ISLNK(status.st_mode) && fs::read_symlink(path) == entry.value
               ? ""
               : "is not the link that it was";
  }
  if (!S_ISREG(status.st_mode) || (status.st_mode & S_IRUSR) == 0) return "is not a readable file";
  if (static_cast<uint64_t>(status.st_size) != entry.size || hash_file(path).hex() != entry.value) {
    return "has changed";
  }
  return entry.kind == Entry::Kind::program && (status.st_mode & S_IXUSR) == 0 ? "is not executable"
                                                                               : "";
}

Strings find_damage(const Path& directory) {
  Manifest manifest;
  try {
    manifest = Manifest::read(directory);
  } catch (const Error& error) {
    if (!error.diagnostic().help.empty()) {
      throw;  // A later format is no damage, and not ours to mend.
    }
    return {format("{} is missing or damaged", directory / Manifest::file_name)};
  }
  std::vector<Strings> found(manifest.parts.size());
  parallel_for(found.size(), [&](size_t i) {
    for (const Entry& entry : manifest.parts[i].entries) {
      const std::string problem = check_entry(directory, entry);
      if (!problem.empty()) found[i].push_back(format("{} {}", directory / entry.path, problem));
    }
  });
  Strings damage;
  for (const Strings& some : found) append(damage, some);
  return damage;
}

}  // namespace xtc::store
