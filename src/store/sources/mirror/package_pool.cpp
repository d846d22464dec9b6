// libsolv reads Debian's lists, but was made for RPM's, and that shows in two places.
//
// It drops a package's size, and keeps only the longest of its hashes, which in Ubuntu's lists is
// not the SHA-256 that a lock file needs. So a condensed list packs the facts of the download into
// one field that libsolv keeps as plain text.
//
// And it sees "a | b" as a set, from which it takes the first by the alphabet, where APT takes the
// first as written. Telling it to favour the first choice of every package in the archive would
// favour both. So it solves, favours the first choices of the packages that it took, and solves
// again, until that brings no new ones.

#include "store/sources/mirror/package_pool.h"

#define LIBSOLV_SOLVABLE_PREPEND_DEP  // Or a field would be called `requires`.
#include <solv/evr.h>
#include <solv/pool.h>
#include <solv/poolarch.h>
#include <solv/repo.h>
#include <solv/solver.h>
#include <solv/transaction.h>
extern "C" {
#include <solv/repo_deb.h>
}

#include <algorithm>
#include <cstdio>
#include <set>
#include <utility>

#include "base/error.h"
#include "base/files.h"
#include "base/strings.h"
#include "catalog/catalog.h"
#include "catalog/lock_file.h"
#include "store/sources/mirror/control_file.h"

namespace xtc::store {
namespace {

template <typename T>
using Owned = std::unique_ptr<T, void (*)(T*)>;

/// libsolv's list of numbers.
class IdQueue {
 public:
  IdQueue() { queue_init(&queue_); }
  IdQueue(const IdQueue&) = delete;
  ~IdQueue() { queue_free(&queue_); }

  Queue* get() { return &queue_; }
  std::vector<Id> ids() const { return {queue_.elements, queue_.elements + queue_.count}; }

 private:
  Queue queue_{};
};

void add_list(Repo* repo, std::FILE* opened, const Path& name) {
  if (opened == nullptr) throw system_error(format("cannot read {}", name));
  const Owned<std::FILE> file(opened, [](std::FILE* stream) { std::fclose(stream); });
  if (repo_add_debpackages(repo, file.get(), 0) != 0 || std::ferror(file.get()) != 0) {
    throw Error(format("cannot read {}", name));
  }
}

bool stays_in_archive(const std::string& path) {
  return !path.starts_with('/') && !contains(split(path, '/'), "..");
}

/// Of several packages that provide a name, APT takes the one with the lowest of these.
size_t rank_of_priority(std::string_view priority) {
  constexpr std::string_view known[] = {"required", "important", "standard", "optional"};
  return std::ranges::find(known, priority) - std::begin(known);
}

}  // namespace

void condense_list(const ByteSource& list, const Path& output) {
  constexpr size_t batch_size = 1 << 18;
  AtomicFile file(output);
  std::string text;
  for_each_paragraph(list, [&](const Paragraph& package) {
    for (const std::string_view name :
         {"Package", "Version", "Architecture", "Multi-Arch", "Depends", "Pre-Depends", "Provides",
          "Conflicts", "Breaks", "Directory", "Checksums-Sha256"}) {
      const std::string_view value = package[name];
      if (!value.empty()) text.append(name).append(": ").append(value) += '\n';
    }
    text.append("Homepage: ").append(package["Size"]).append(" ").append(package["SHA256"]);
    text.append(" ").append(package["Filename"]);
    text += format(" {}\n\n", rank_of_priority(package["Priority"]));
    if (text.size() < batch_size) return;
    file.write(text);
    text.clear();
  });
  file.write(text);
  file.commit();
}

bool is_newer_version(const std::string& version, const std::string& other) {
  const Owned<Pool> pool(pool_create(), pool_free);
  pool_setdisttype(pool.get(), DISTTYPE_DEB);
  return pool_evrcmp_str(pool.get(), version.c_str(), other.c_str(), EVRCMP_COMPARE) > 0;
}

class PackagePool::Solving {
 public:
  Solving(const std::vector<Path>& lists, const std::string& architecture, std::string what)
      : what_(std::move(what)) {
    pool_setdisttype(pool(), DISTTYPE_DEB);
    pool_setarchpolicy(pool(), architecture.c_str());
    Repo* archive = repo_create(pool(), "archive");
    for (const Path& list : lists) add_list(archive, std::fopen(list.c_str(), "re"), list);
    pool_createwhatprovides(pool());
  }

  Packages resolve(const PackageRequest& request) {
    treat_as_installed(request.provided);
    std::vector<Id> chosen;
    for (const std::string& name : request.packages) chosen.push_back(meant_by(name));
    if (!request.alone) chosen = closure(chosen, request.packages);
    Packages packages;
    for (const Id id : chosen) packages.push_back(describe(id));
    std::ranges::sort(packages, {}, &Package::name);
    return packages;
  }

  bool offers(const Package& package) const {
    return std::ranges::any_of(versions_of(id_of_name(package.name)),
                               [&](Id id) { return text(at(id).evr) == package.version; });
  }

 private:
  Pool* pool() const { return pool_.get(); }
  Solvable& at(Id id) const { return *pool_id2solvable(pool(), id); }
  std::string text(Id id) const { return pool_id2str(pool(), id); }
  Id id_of_name(const std::string& name) const { return pool_str2id(pool(), name.c_str(), 0); }

  std::vector<Id> providers(Id dependency) const {
    std::vector<Id> ids;
    if (dependency == 0) return ids;
    for (const Id* id = pool_whatprovides_ptr(pool(), dependency); *id != 0; ++id)
      ids.push_back(*id);
    return ids;
  }

  std::vector<Id> versions_of(Id name) const {
    std::vector<Id> ids = providers(name);
    std::erase_if(ids, [&](Id id) { return at(id).name != name; });
    return ids;
  }

  /// As newer than any in the archive, so that they satisfy every dependency.
  void treat_as_installed(const Strings& names) {
    if (pool()->installed != nullptr) repo_free(pool()->installed, 1);
    std::string status = "\n";
    for (const std::string& name : names) {
      status += format("Package: {}\nVersion: 99:0\nArchitecture: all\n\n", name);
    }
    Repo* installed = repo_create(pool(), "provided");
    add_list(installed, fmemopen(status.data(), status.size(), "r"), "the provided packages");
    pool_set_installed(pool(), installed);
    pool_createwhatprovides(pool());
  }

  /// The newest package of that name, or else of the only one that provides it.
  Id meant_by(const std::string& name) const {
    std::vector<Id> ids = versions_of(id_of_name(name));
    if (ids.empty()) ids = providers(id_of_name(name));
    std::set<std::string> names;
    for (const Id id : ids) names.insert(text(at(id).name));
    if (names.empty()) throw Error(format("{} has no package {}", what_, name));
    if (names.size() > 1) {
      throw Error(format("in {}, several packages provide {}", what_, name))
          .with_help("name one of " + join({names.begin(), names.end()}, ", "));
    }
    return *std::ranges::max_element(ids, [&](Id a, Id b) {
      return pool_evrcmp(pool(), at(a).evr, at(b).evr, EVRCMP_COMPARE) < 0;
    });
  }

  /// The name that APT tries first for a dependency; 0 if nothing satisfies it.
  Id first_choice(Id dependency) const {
    Id name = dependency;
    while (ISRELDEP(name)) {
      const Reldep& relation = *GETRELDEP(pool(), name);
      if (relation.flags == REL_OR) {
        const Id left = first_choice(relation.name);
        return left != 0 ? left : first_choice(relation.evr);
      }
      name = relation.name;
    }
    const std::vector<Id> ids = providers(dependency);
    if (ids.empty()) return 0;
    const bool real = std::ranges::any_of(ids, [&](Id id) { return at(id).name == name; });
    if (real) return name;
    return at(*std::ranges::min_element(ids, {}, [&](Id id) { return facts_of(id).back(); })).name;
  }

  std::vector<Id> closure(const std::vector<Id>& wanted, const Strings& request) const {
    for (std::vector<Id> favoured;;) {
      std::vector<Id> chosen = solve(wanted, favoured, request);
      const size_t before = favoured.size();
      for (const Id package : chosen) {
        IdQueue needs;
        solvable_lookup_deparray(&at(package), SOLVABLE_REQUIRES, needs.get(), 0);
        for (const Id dependency : needs.ids()) {
          const Id name = dependency == SOLVABLE_PREREQMARKER ? 0 : first_choice(dependency);
          if (name != 0 && !contains(favoured, name)) favoured.push_back(name);
        }
      }
      if (favoured.size() == before) return chosen;
    }
  }

  std::vector<Id> solve(const std::vector<Id>& wanted, const std::vector<Id>& favoured,
                        const Strings& request) const {
    IdQueue jobs;
    for (const Id id : wanted) queue_push2(jobs.get(), SOLVER_INSTALL | SOLVER_SOLVABLE, id);
    // Of two favoured packages, the later job's wins.
    for (auto name = favoured.rbegin(); name != favoured.rend(); ++name) {
      queue_push2(jobs.get(), SOLVER_FAVOR | SOLVER_SOLVABLE_NAME, *name);
    }
    const Owned<Solver> solver(solver_create(pool()), solver_free);
    solver_set_flag(solver.get(), SOLVER_FLAG_IGNORE_RECOMMENDED, 1);
    if (const int problems = solver_solve(solver.get(), jobs.get()); problems > 0) {
      Error error(format("{} cannot provide {}", what_, join(request, ", ")));
      for (Id problem = 1; problem <= problems; ++problem) {
        error = error.with_note(solver_problem2str(solver.get(), problem));
      }
      throw Error(error);
    }
    const Owned<Transaction> change(solver_create_transaction(solver.get()), transaction_free);
    IdQueue result;  // The new packages come first.
    const int count = transaction_installedresult(change.get(), result.get());
    std::vector<Id> ids = result.ids();
    ids.resize(count);
    return ids;
  }

  /// The size, the SHA-256, the path and the rank of the priority. All are empty unless the list
  /// has a word for each.
  Strings facts_of(Id id) const {
    constexpr size_t count = 4;
    const char* packed = solvable_lookup_str(&at(id), SOLVABLE_URL);
    const Strings facts = split_words(packed != nullptr ? packed : "");
    return facts.size() == count ? facts : Strings(count);
  }

  Package describe(Id id) const {
    Package package{text(at(id).name), text(at(id).arch), text(at(id).evr)};
    const Strings facts = facts_of(id);
    const int64_t size = parse_integer(facts[0]).value_or(0);
    if (size <= 0 || !catalog::is_sha256(facts[1]) || !stays_in_archive(facts[2]) ||
        !catalog::is_plain_name(package.name)) {
      throw Error(format("{} gives no proper size, SHA-256 and path for {}", what_, package.name));
    }
    package.size = size;
    package.sha256 = facts[1];
    package.path = Path(facts[2]).lexically_normal();
    return package;
  }

  Owned<Pool> pool_{pool_create(), pool_free};
  std::string what_;
};

PackagePool::PackagePool(const std::vector<Path>& lists, const std::string& architecture,
                         std::string what)
    : solving_(std::make_unique<Solving>(lists, architecture, std::move(what))) {}

PackagePool::~PackagePool() = default;

Packages PackagePool::resolve(const PackageRequest& request) { return solving_->resolve(request); }

bool PackagePool::offers(const Package& package) const { return solving_->offers(package); }

}  // namespace xtc::store
