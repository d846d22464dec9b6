#include "jobs/runner.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>

#include "base/error.h"
#include "support/testing.h"

namespace xtc::jobs {
namespace {

using namespace testing;

Job shell(const std::string& script) { return {.pipeline = {{{"sh", "-c", script}}}}; }

/// The most jobs that had started and not been reported done. No job ends before `expected` have
/// started, or ten seconds have passed, so a runner that can reach that number does.
int most_at_once(Runner& runner, int expected) {
  const Scratch scratch;
  int open = 0;
  int most = 0;
  for (int i = 0; i < 30; ++i) {
    Job job = shell("for i in $(seq 1000); do [ -e go ] && break; sleep 0.01; done; : >go");
    job.action = [&] {
      most = std::max(most, ++open);
      if (open == expected) scratch.write("go", "");
    };
    runner.submit(job, [&](const Result&) { --open; });
  }
  runner.run();
  return most;
}

TEST(Runner, JoinsAPipelineAndKeepsTheStreamsApart) {
  const Result result =
      run_job({.pipeline = {{{"sh", "-c", "echo a; echo note >&2"}}, {{"tr", "a", "b"}}}});
  EXPECT_EQ(result.output, "b\n");
  EXPECT_EQ(result.error, "note\n");
}

TEST(Runner, BlamesTheProgramThatFailedAndNotTheOneItCutOff) {
  EXPECT_EQ(run_job({.pipeline = {{{"yes"}}, {{"sh", "-c", "exit 3"}}}}).status.code, 3);
}

TEST(Runner, TunesAHeapOnlyIfAskedAndTheUserHasNot) {
  const auto tunables = [](bool roomy_heap) {
    return run_job({.pipeline = {{{"printenv", "GLIBC_TUNABLES"}}}, .roomy_heap = roomy_heap})
        .output;
  };
  const ScopedVariable untuned("GLIBC_TUNABLES", std::nullopt);
  EXPECT_EQ(tunables(false), "");
  EXPECT_THAT(tunables(true), HasSubstr("glibc.malloc.hugetlb=1"));
  const ScopedVariable tuned("GLIBC_TUNABLES", "glibc.malloc.perturb=1");
  EXPECT_EQ(tunables(true), "glibc.malloc.perturb=1\n");
}

TEST(Runner, FailedJobLosesItsResults) {
  const Scratch scratch;
  Job job = shell("echo half >out; exit 1");
  job.results = {"out"};
  EXPECT_FALSE(run_job(job).ok());
  EXPECT_FALSE(is_file("out"));
}

TEST(Runner, TroubleInStartingIsAResult) {
  EXPECT_THAT(run_job({.pipeline = {{{"/no/such"}}}}).error, HasSubstr("cannot run /no/such"));
  EXPECT_THAT(run_job({.action = [] { throw Error("no"); }}).error, HasSubstr("error: no"));
}

TEST(Runner, KeepsToItsLimit) {
  const ScopedVariable no_make("MAKEFLAGS", std::nullopt);
  Runner runner(2);
  EXPECT_EQ(most_at_once(runner, 2), 2);
}

TEST(Runner, RunsJobsSideBySide) {
  const Scratch scratch;
  const ScopedVariable no_make("MAKEFLAGS", std::nullopt);
  ASSERT_TRUE(run({{"mkfifo", "meeting"}}).ok());
  std::string heard;
  Runner runner(2);
  runner.submit(shell("cat meeting"), [&](const Result& result) { heard = result.output; });
  runner.submit(shell("echo hello >meeting"), nullptr);
  runner.run();
  EXPECT_EQ(heard, "hello\n");
}

TEST(Runner, KeepsToMakesTokensAndReturnsThem) {
  const Pipe tokens = make_pipe();
  write_all(tokens.write.get(), "ab", "tokens");
  const ScopedVariable make(
      "MAKEFLAGS", format(" -j3 --jobserver-auth={},{}", tokens.read.get(), tokens.write.get()));
  Runner runner;
  EXPECT_EQ(most_at_once(runner, 3), 3);
  char left[8];
  EXPECT_EQ(read(tokens.read.get(), left, sizeof left), 2);
}

TEST(Runner, RunsOneJobAtATimeIfMakeKeptItsJobserver) {
  const ScopedVariable make("MAKEFLAGS", "--jobserver-auth=900,901");
  Runner runner;
  EXPECT_EQ(most_at_once(runner, 1), 1);
}

TEST(RunnerDeathTest, SignalStopsTheJobsAndRemovesTheirResults) {
  const Scratch scratch;
  const auto interrupted = [] {
    Job job = shell("echo half >out; kill -TERM $PPID; exec sleep 100");
    job.results = {"out"};
    try {
      run_job(job);
    } catch (const Interrupted& interruption) {
      die_of(interruption.signal);
    }
  };
  EXPECT_EXIT(interrupted(), ::testing::KilledBySignal(SIGTERM), "");
  EXPECT_FALSE(is_file("out"));
}

}  // namespace
}  // namespace xtc::jobs
