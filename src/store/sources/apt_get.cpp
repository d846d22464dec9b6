#include "store/sources/apt_get.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <utility>

#include "base/error.h"
#include "base/lock.h"
#include "base/process.h"
#include "base/temporary.h"
#include "catalog/catalog.h"
#include "catalog/installed.h"
#include "catalog/release.h"
#include "store/downloads.h"
#include "store/sha256.h"
#include "store/sources/http.h"
#include "store/sources/source_list.h"

namespace xtc::store {
namespace {

// The host's hooks expect to run as root on the host's own state; Docker's empties /var/cache/apt.
// Settings given here win over the host's.
constexpr std::string_view configuration = R"(#clear APT::Update::Pre-Invoke;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
#clear APT::Update::Post-Invoke-Stats;
#clear APT::Install::Pre-Invoke;
#clear APT::Install::Post-Invoke-Success;
#clear AptCli::Hooks;
Debug::NoLocking "true";
APT::Install-Recommends "false";
APT::Install-Suggests "false";
Acquire::ForceHash "SHA256";
Acquire::Retries "1";
Acquire::Languages "none";
Acquire::IndexTargets::deb::Contents-deb::DefaultEnabled "false";
Acquire::IndexTargets::deb::DEP-11::DefaultEnabled "false";
Acquire::IndexTargets::deb-src::Sources::DefaultEnabled "false";
Dir::Cache::pkgcache "pkgcache.bin";
Dir::Cache::srcpkgcache "";
)";

// Another release stands alone: the host's sources, pins and exemptions from checks are not for it.
constexpr std::string_view release_configuration = R"(#clear APT::Default-Release;
Acquire::AllowInsecureRepositories "false";
Acquire::AllowWeakRepositories "false";
Acquire::AllowDowngradeToInsecureRepositories "false";
Acquire::AllowReleaseInfoChange "true";
APT::Get::AllowUnauthenticated "false";
)";

std::string percent_decode(std::string_view text) {
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    const auto code = text[i] == '%' ? parse_integer(text.substr(i + 1, 2), 16) : std::nullopt;
    plain += code ? static_cast<char>(*code) : text[i];
    if (code) i += 2;
  }
  return plain;
}

Strings exact_versions(Strings arguments, const std::vector<Package>& packages) {
  arguments.emplace_back("--");
  for (const Package& package : packages) {
    // The files of a source package share its name.
    const std::string exact = package.name + '=' + package.version;
    if (arguments.back() != exact) arguments.push_back(exact);
  }
  return arguments;
}

uint64_t bytes_in(const Path& folder) {
  uint64_t total = 0;
  for (const Path& file : list_directory(folder)) {
    std::error_code gone;
    const uintmax_t size = fs::file_size(file, gone);
    if (!gone) total += size;
  }
  return total;
}

Path state_directory(const Suite& suite) {
  std::string name = suite.architecture.empty() ? "host" : suite.architecture;
  if (!suite.release.empty()) {
    Hasher origin;
    origin.add(suite.mirror).add(join(suite.updates, "\n"));
    for (const Path& keyring : suite.keyrings) origin.add(hash_file(keyring));
    name += format(".{}.{}", suite.release, origin.finish().hex().substr(0, 16));
  }
  return catalog::cache_directory() / "apt" / name;
}

/// What `apt-get download` calls the file.
std::string file_name(const Package& package) {
  if (package.architecture == source_architecture) return Path(package.path).filename();
  return format("{}_{}_{}.deb", package.name, replace_all(package.version, ":", "%3a"),
                package.architecture);
}

bool mentions(const std::string& text, std::initializer_list<std::string_view> phrases) {
  return std::any_of(phrases.begin(), phrases.end(), [&](std::string_view phrase) {
    return text.find(phrase) != std::string::npos;
  });
}

Strings notes_from(std::string_view apt_errors) {
  constexpr size_t most_notes = 12;
  Strings notes;
  const std::string text = redact(apt_errors);
  for (const std::string_view line : split_lines(text)) {
    if (!trim(line).empty() && notes.size() < most_notes)
      notes.push_back(format("apt-get: {}", trim(line)));
  }
  return notes;
}

class Apt : public ArchiveClient {
 public:
  explicit Apt(Suite suite);

  bool stale() const override;
  Strings update() override;
  Packages resolve(const PackageRequest& request) override;
  bool offers(const Packages& packages) override;
  void download(const Packages& packages) override;

  /// A field of each list that has been fetched, such as "$(REPO_URI)".
  Strings list_fields(const std::string& field, const Strings& filter = {}) const;

 private:
  void take_lock() { lock_.emplace(state_ / "lock", "using APT"); }
  FileLock lock_lists(FileLock::Mode mode) const {
    return {state_ / "lists.lock", "using APT", mode};
  }
  bool has_sources() const { return suite_.architecture == source_architecture; }
  /// The words that make apt-get download packages.
  Strings download_words() const;
  Packages resolve_source(const std::string& name) const;
  void write_release_sources() const;
  Command command(const Strings& arguments) const;
  Error failure(std::string message, std::string_view apt_errors) const;
  /// Returns what apt-get said if it failed.
  std::optional<std::string> download_into(const Path& folder, const Packages& packages) const;

  Suite suite_;
  Path state_;
  /// Given up during a download, which needs only that the lists stay as they are.
  std::optional<FileLock> lock_;
  std::string update_errors_;
};

Apt::Apt(Suite suite) : suite_(std::move(suite)), state_(state_directory(suite_)) {
  take_lock();
  make_directories(state_ / "lists/partial");
  make_directories(state_ / "archives/partial");
  std::string text(configuration);
  if (has_sources()) {
    text += "Acquire::IndexTargets::deb-src::Sources::DefaultEnabled \"true\";\n";
  } else if (!suite_.architecture.empty()) {
    text += format(
        "#clear APT::Architectures;\nAPT::Architecture \"{0}\";\nAPT::Architectures {{ \"{0}\"; "
        "}};\n",
        suite_.architecture);
  }
  if (geteuid() == 0) text += "APT::Sandbox::User \"root\";\n";  // Or it could not enter the cache.
  if (!suite_.release.empty()) {
    text += release_configuration;
    write_release_sources();
  }
  write_file_if_changed(state_ / "apt.conf", text);
  if (!is_file(state_ / "status")) write_file(state_ / "status", "");
}

void Apt::write_release_sources() const {
  make_directories(state_ / "keys");
  make_directories(state_ / "nothing");
  for (size_t i = 0; i < suite_.keyrings.size(); ++i) {
    // APT tells a keyring's form by its suffix.
    const std::string keys = read_file(suite_.keyrings[i]);
    const char* suffix = mentions(keys, {"-----BEGIN PGP"}) ? "asc" : "gpg";
    write_file_if_changed(state_ / "keys" / format("{}.{}", i, suffix), keys);
  }
  Strings suites = {format("{} {}", suite_.mirror, suite_.release)};
  append(suites, suite_.updates);
  const std::string& architecture = suite_.architecture.empty()
                                        ? catalog::host_target().debian_architecture
                                        : suite_.architecture;
  std::string text;
  const std::string type = has_sources() ? "deb-src" : format("deb [arch={}]", architecture);
  for (const std::string& line : suites) {
    text += format("{} {} {}\n", type, line, join(suite_.components, " "));
  }
  write_file_if_changed(state_ / "sources.list", text, 0600);  // A mirror may have a password.
}

Command Apt::command(const Strings& arguments) const {
  Command apt{{"apt-get", "-qq", "-c", state_ / "apt.conf"}, {}, {{"LC_ALL", "C"}}};
  for (const std::string& setting :
       {format("Dir::State::lists={}/lists", state_),
        format("Dir::State::status={}/status", state_),
        format("Dir::State::extended_states={}/extended_states", state_),
        format("Dir::Cache={}", state_), format("Dir::Cache::archives={}/archives", state_),
        format("Dir::Log={}", state_), format("Acquire::http::Timeout={}", stall_seconds()),
        format("Acquire::https::Timeout={}", stall_seconds())}) {
    append(apt.arguments, {"-o", setting});
  }
  if (!suite_.release.empty()) {
    for (const auto& [name, file] : {std::pair{"sourcelist", "sources.list"},
                                     {"sourceparts", "nothing"},
                                     {"preferences", "nothing/none"},
                                     {"preferencesparts", "nothing"},
                                     {"trusted", "nothing/none.gpg"},
                                     {"trustedparts", "keys"}}) {
      append(apt.arguments, {"-o", format("Dir::Etc::{}={}", name, state_ / file)});
    }
  }
  append(apt.arguments, arguments);
  return apt;
}

Error Apt::failure(std::string message, std::string_view apt_errors) const {
  Error error(std::move(message));
  for (const std::string& note : notes_from(format("{}{}", apt_errors, update_errors_))) {
    error = error.with_note(note);
  }
  return error;
}

Strings Apt::list_fields(const std::string& field, const Strings& filter) const {
  Strings arguments = {"indextargets", "--format", field};
  append(arguments, filter);
  Strings values;
  for (const std::string& value : split_words(output_of(command(arguments)))) {
    if (!contains(values, value)) values.push_back(value);
  }
  return values;
}

Strings Apt::update() {
  const std::string& release = suite_.release;
  const std::string which(trim(format("{} {}", release, suite_.architecture)));
  write_stderr(format("reading APT's package lists{}\n", which.empty() ? "" : " for " + which));
  const FileLock lists = lock_lists(FileLock::Mode::exclusive);
  const Captured result = capture(command({"update"}));
  update_errors_ = result.error;
  // One of the host's sources may fail without harm, and so may a suite of updates.
  if (!release.empty() && suite_.updates.empty() && !result.status.ok()) {
    const std::string where = format("{} at {}", release, redact(suite_.mirror));
    if (mentions(result.error, {"does not have a Release file", "no longer has a Release file"})) {
      throw NotOnMirror(failure(format("there is no {}", where), ""));
    }
    if (mentions(result.error, {"is not signed", "NO_PUBKEY", "Missing key"})) {
      throw Unverified(failure(format("no trusted key has signed {}", where), ""));
    }
    throw failure(format("APT refuses {}", where), "");
  }
  // Lists that are partly old still serve. If they do not, the caller updates and tries again.
  write_file(state_ / "updated", "");
  const bool failed = !result.status.ok() || mentions(result.error, {"Failed to fetch"});
  return failed ? notes_from(result.error) : Strings{};
}

bool Apt::stale() const {
  std::error_code missing;
  const auto time = fs::last_write_time(state_ / "updated", missing);
  return missing || fs::file_time_type::clock::now() - time > std::chrono::hours(24);
}

Strings Apt::download_words() const {
  return has_sources() ? Strings{"source", "--only-source", "--download-only"}
                       : Strings{"download"};
}

Packages Apt::resolve_source(const std::string& name) const {
  Command show = command({"showsrc", "--only-source", "--", name});
  show.arguments[0] = "apt-cache";
  const Captured shown = capture(show);
  std::string_view unread = shown.output;
  NewestSource newest(name);
  for_each_paragraph([&] { return std::exchange(unread, {}); },
                     [&](const Paragraph& paragraph) { newest.consider(paragraph); });
  try {
    return newest.files(suite_.release);
  } catch (const Error& error) {
    throw failure(error.what(), shown.error);
  }
}

Packages Apt::resolve(const PackageRequest& request) {
  if (has_sources()) return resolve_source(request.packages.at(0));
  std::string status;
  for (const std::string& name : request.provided) {
    status += format(
        "Package: {}\nStatus: install ok installed\nArchitecture: all\nVersion: 99:0\n"
        "Multi-Arch: foreign\n\n",
        name);
  }
  write_file_if_changed(state_ / "status", status);
  // Without Pattern-Only, a name such as g++-x that is no package would be a regular expression.
  Strings arguments = {request.alone ? "download" : "install",
                       "--print-uris",
                       "-y",
                       "-o",
                       "APT::Cmd::Pattern-Only=true",
                       "--"};
  append(arguments, request.packages);
  const Captured plan = capture(command(arguments));
  if (!plan.status.ok()) {
    throw failure(format("APT cannot provide {}", join(request.packages, ", ")),
                  plan.error + plan.output);
  }
  const Strings archives = list_fields("$(REPO_URI)");
  std::vector<Package> packages;
  for (const std::string_view line : split_lines(plan.output)) {
    if (line.starts_with('\'')) packages.push_back(parse_uri_line(line, archives));
  }
  std::sort(packages.begin(), packages.end(),
            [](const auto& a, const auto& b) { return a.name < b.name; });
  return packages;
}

bool Apt::offers(const Packages& packages) {
  Strings words = download_words();
  words.emplace_back("--print-uris");
  return capture(command(exact_versions(words, packages))).status.ok();
}

std::optional<std::string> Apt::download_into(const Path& folder, const Packages& packages) const {
  Meter meter = download_meter(packages);
  Command apt = command(exact_versions(download_words(), packages));
  apt.directory = folder;
  const DeferSignals defer;
  const OutputBuffer errors;
  Pipe alive = make_pipe();  // apt-get prints nothing on it; it closes when apt-get ends.
  const pid_t child =
      spawn(apt, {open_file("/dev/null", O_RDONLY).get(), alive.write.get(), errors.fd()});
  alive.write = Fd();
  uint64_t counted = 0;
  for (pollfd event{alive.read.get(), 0, 0}; pending_signal() == 0 && poll(&event, 1, 100) <= 0;) {
    const uint64_t present = std::max(counted, bytes_in(folder));
    meter.add(present - counted);
    counted = present;
  }
  meter.add(std::max(counted, bytes_in(folder)) - counted);
  return wait_for(child).ok() ? std::nullopt : std::optional(errors.text());
}

void Apt::download(const Packages& packages) {
  const TemporaryDirectory folder(downloads_directory(), ".apt");
  std::optional<FileLock> lists = lock_lists(FileLock::Mode::shared);
  lock_.reset();
  const std::optional<std::string> errors = download_into(folder.path(), packages);
  lists.reset();
  take_lock();
  for (const Package& package : packages) {
    const Path file = folder.path() / file_name(package);
    if (!errors || (is_file(file) && sha256_of_file(file) == package.sha256))
      admit_download(package, file);
  }
  if (errors) throw failure("APT cannot download the packages", *errors);
}

}  // namespace

std::unique_ptr<ArchiveClient> apt_client(const Suite& suite) {
  return std::make_unique<Apt>(suite);
}

Strings host_apt_mirrors(std::string_view label) {
  if (!catalog::host_has_apt()) return {};
  Apt apt({});
  if (apt.stale()) apt.update();
  return apt.list_fields("$(REPO_URI)", {"Origin: Debian", format("Label: {}", label)});
}

std::vector<AptList> host_apt_lists(std::string_view origin, const std::string& architecture,
                                    bool refresh) {
  Apt apt({.architecture = architecture});
  if (refresh || apt.stale()) apt.update();
  std::vector<AptList> lists;
  for (const std::string& row :
       apt.list_fields("$(RELEASE)|$(CODENAME)|$(COMPONENT)|$(ARCHITECTURE)|$(REPO_URI)",
                       {"Created-By: Packages", format("Origin: {}", origin)})) {
    const Strings fields = split(row, '|');
    if (fields.size() == 5)
      lists.push_back({fields[4], fields[0], fields[1], fields[2], fields[3]});
  }
  return lists;
}

std::vector<Path> host_apt_keyrings() {
  const auto setting = [](const char* name) {
    const std::string line = output_of({{"apt-config", "shell", "value", name}});
    return Path(join(shell_split(line.substr(line.find('=') + 1)), ""));
  };
  std::vector<Path> files = list_directory(setting("Dir::Etc::trustedparts/d"));
  std::erase_if(files, [](const Path& file) {
    return file.extension() != ".gpg" && file.extension() != ".asc";
  });
  files.push_back(setting("Dir::Etc::trusted/f"));
  return files;
}

Package parse_uri_line(std::string_view line, const Strings& archives) {
  // 'URL' NAME_VERSION_ARCHITECTURE.deb SIZE SHA256:HASH
  const size_t close = line.rfind('\'');
  const Strings words = split_words(line.substr(close + 1));
  const Strings parts = split(words.empty() ? "" : Path(words[0]).stem().native(), '_');
  if (close == 0 || words.size() != 3 || parts.size() != 3 || !parse_integer(words[1]) ||
      !words[2].starts_with("SHA256:") || !catalog::is_sha256(words[2].substr(7))) {
    throw Error(format("APT gives no SHA-256 for a package: {}", redact(line)));
  }
  const std::string url = percent_decode(redact(line.substr(1, close - 1)));
  size_t start = 0;
  for (const std::string& archive : archives) {
    const std::string base = percent_decode(redact(archive));
    if (url.starts_with(base)) start = std::max(start, base.size());
  }
  // A source that redirects, such as mirror+file:, lists another address than it fetches from.
  if (start == 0) start = std::min(url.rfind("/pool/"), url.rfind('/')) + 1;
  return {
      .name = percent_decode(parts[0]),
      .architecture = parts[2],
      .version = percent_decode(parts[1]),
      .size = static_cast<uint64_t>(*parse_integer(words[1])),
      .sha256 = words[2].substr(7),
      .path = Path(url.substr(start)).relative_path().lexically_normal(),
  };
}

}  // namespace xtc::store
