#include "engine/file_status.h"

#include "base/format.h"
#include "base/strings.h"
#include "support/testing.h"

namespace xtc::engine {
namespace {

using namespace testing;

TEST(RecentFolders, SeeWhatStatSees) {
  const Scratch scratch;
  Strings paths;
  for (int folder = 0; folder < 20; ++folder) {
    for (const char* name : {"a", "b"}) {
      paths.push_back(scratch.write(format("f{}/{}", folder, name), name));
      paths.push_back(format("f{}/{}", folder / 2, name));
    }
  }
  fs::create_symlink("../f1/a", "f0/link");
  for (const char* odd : {"f0", "f0/", "f0/.", "f0/..", "f0//a", "f0/link", "f0/none", "f0/a/",
                          "f0/a/below", "none/a", "/tmp", "/"}) {
    paths.insert(paths.end(), 3, odd);
  }
  RecentFolders folders;
  for (const std::string& path : paths) {
    const FileStatus seen = folders.status_of(path.c_str());
    const FileStatus expected = FileStatus::of(path.c_str());
    EXPECT_EQ(seen.kind, expected.kind) << path;
    if (seen.kind != FileStatus::Kind::folder) {  // Other tests change /tmp.
      EXPECT_EQ(seen.stamp, expected.stamp) << path;
    }
  }
}

}  // namespace
}  // namespace xtc::engine
