// A Debian mirror, read without APT.

#include <list>
#include <memory>
#include <mutex>
#include <optional>

#include "base/error.h"
#include "base/strings.h"
#include "catalog/catalog.h"
#include "store/downloads.h"
#include "store/sources/archive_client.h"
#include "store/sources/http.h"
#include "store/sources/mirror/package_pool.h"
#include "store/sources/mirror/suite_copy.h"
#include "store/sources/source_list.h"

namespace xtc::store {
namespace {

class MirrorClient : public ArchiveClient {
 public:
  explicit MirrorClient(const Suite& suite)
      : architecture_(suite.architecture.empty() ? catalog::host_target().debian_architecture
                                                 : suite.architecture),
        release_(suite.mirror, suite.release, architecture_, suite.keyrings) {
    for (const std::string& line : suite.updates) {
      const Strings words = split_words(line);
      updates_.emplace_back(words.at(0), words.at(1), architecture_, suite.keyrings);
    }
  }

  bool stale() const override {
    return !release_.is_fresh() || !std::ranges::all_of(updates_, &SuiteCopy::is_fresh);
  }

  Strings update() override {
    pool_.reset();
    Strings trouble;
    try {
      release_.update();
    } catch (const FetchError& error) {
      if (release_.lists().empty()) throw;
      trouble.emplace_back(error.what());
    }
    for (const SuiteCopy& copy : updates_) {
      try {
        copy.update();
      } catch (const Error& error) {  // Many mirrors have no security archive beside them.
        trouble.emplace_back(error.what());
      }
    }
    return trouble;
  }

  Packages resolve(const PackageRequest& request) override {
    if (architecture_ != source_architecture) return pool().resolve(request);
    NewestSource newest(request.packages.at(0));
    for (const Path& list : lists()) {
      for_each_paragraph(file_source(list), [&](const Paragraph& one) { newest.consider(one); });
    }
    return newest.files(release_.describe());
  }

  bool offers(const Packages& packages) override {
    return std::ranges::all_of(packages, [&](const Package& one) { return pool().offers(one); });
  }

  // A pin has the path and the hash, so this needs no list, and finds a version that the lists have
  // dropped for as long as the mirror keeps its file.
  void download(const Packages& packages) override {
    Strings mirrors = {release_.mirror()};
    for (const SuiteCopy& copy : updates_) {
      if (!contains(mirrors, copy.mirror())) mirrors.push_back(copy.mirror());
    }
    download_from_mirrors(mirrors, packages);
  }

 private:
  /// Reading the lists takes longer than any question does.
  PackagePool& pool() {
    static std::mutex only_pool;  // Each takes some 50 MB.
    if (!turn_) turn_ = std::unique_lock(only_pool);
    return pool_ ? *pool_ : pool_.emplace(lists(), architecture_, release_.describe());
  }

  std::vector<Path> lists() const {
    std::vector<Path> files = release_.lists();
    for (const SuiteCopy& copy : updates_) append(files, copy.lists());
    return files;
  }

  std::string architecture_;
  SuiteCopy release_;
  std::list<SuiteCopy> updates_;
  std::unique_lock<std::mutex> turn_;
  std::optional<PackagePool> pool_;
};

}  // namespace

std::unique_ptr<ArchiveClient> mirror_client(const Suite& suite) {
  return std::make_unique<MirrorClient>(suite);
}

}  // namespace xtc::store
