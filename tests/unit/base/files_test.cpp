#include "base/files.h"

#include "base/hash.h"
#include "base/process.h"
#include "support/testing.h"

namespace xtc {
namespace {

using namespace testing;

TEST(AtomicFile, PublishesNothingWithoutCommit) {
  const Scratch scratch;
  write_file("f", "old");
  AtomicFile("f").write("new");
  EXPECT_EQ(read_file("f"), "old");
  EXPECT_EQ(list_directory(".").size(), 1);
}

TEST(AtomicFile, KeepsLinksAndDevices) {
  const Scratch scratch;
  fs::create_symlink("real", "link");
  write_file("link", "text");
  EXPECT_TRUE(fs::is_symlink("link"));
  EXPECT_EQ(read_file("real"), "text");
  EXPECT_THAT(error_of([] { write_file("/dev/full", "text"); }), HasSubstr("No space left"));
  EXPECT_TRUE(fs::is_character_file("/dev/full"));
}

TEST(Hash, FileAgreesWithBytesAtEveryBufferEdge) {
  const Scratch scratch;
  for (const size_t size : {0, 1, 65535, 65536, 65537, 200000}) {
    const std::string bytes(size, 'x');
    EXPECT_EQ(hash_file(scratch.write("f", bytes)), hash_bytes(bytes)) << size;
  }
  EXPECT_NE(Hasher().add("ab").add("c").finish(), Hasher().add("a").add("bc").finish());
}

TEST(Process, GetsItsFolderAndVariables) {
  const ScopedVariable gone("GONE", "here");
  const Command command{{"sh", "-c", R"(echo "$PWD $NEW ${GONE-unset} $0")", "a b"},
                        "/",
                        {{"NEW", "new"}, {"GONE", std::nullopt}}};
  EXPECT_EQ(output_of(command), "/ new unset a b\n");
}

TEST(Process, FailureSaysWhatHappened) {
  EXPECT_THAT(error_of([] { output_of({{"sh", "-c", "echo why >&2; kill -SEGV $$"}}); }),
              HasSubstr("killed by SIGSEGV\nnote: why"));
  EXPECT_THAT(error_of([] { run({{"/no/such"}}); }),
              HasSubstr("cannot run /no/such: No such file"));
}

}  // namespace
}  // namespace xtc
