// The stages that need no toolchain: response files, options and actions.

#include <random>

#include "driver/actions.h"
#include "driver/make_rules.h"
#include "driver/response_files.h"
#include "support/testing.h"

namespace xtc::driver {
namespace {

using namespace xtc::testing;

ArgumentList parse(std::string_view line) { return parse_arguments(shell_split(line)); }

std::string phases(std::string_view line, Mode mode = Mode::c) {
  const ArgumentList arguments = parse(line);
  return to_string(bind_architectures(build_actions(arguments, mode), arguments.values(Id::arch)));
}

TEST(ResponseFiles, QuotesAndBackslashesAreGccs) {
  EXPECT_THAT(split_response_text("a 'b c' \"d'e\" f\\ g 'h\\'i' ''\n\tj\n"),
              ElementsAre("a", "b c", "d'e", "f g", "h'i", "", "j"));
  EXPECT_THAT(split_response_text(" \n"), IsEmpty());
  EXPECT_THAT(split_response_text("'open\n"), ElementsAre("open"));
}

TEST(ResponseFiles, AnyWordsSurviveBeingWrittenAndRead) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    Strings words(random() % 5);
    for (std::string& word : words) {
      for (size_t size = random() % 6; size > 0; --size) word += " \t\n'\"\\a$"[random() % 8];
    }
    EXPECT_EQ(split_response_text(to_response_text(words)), words);
  }
}

TEST(ResponseFiles, EveryEncodingGivesTheSameWords) {
  const Scratch scratch;
  using namespace std::string_literals;
  for (const std::string& bytes : {"-c\n\xC3\xA9.c"s, "\xEF\xBB\xBF-c\r\n\xC3\xA9.c\r\n"s,
                                   "\xFF\xFE-\0c\0\r\0\n\0\xE9\0.\0c\0"s}) {
    scratch.write("r", bytes);
    EXPECT_THAT(expand_response_files({"@r"}), ElementsAre("-c", "\xC3\xA9.c"));
  }
}

TEST(ResponseFiles, AWordThatNamesNoFileStays) {
  const Scratch scratch;
  EXPECT_THAT(expand_response_files({"@rpath/libz.dylib", "@"}),
              ElementsAre("@rpath/libz.dylib", "@"));
}

TEST(ResponseFiles, ACycleIsAnErrorUnderAnySpelling) {
  const Scratch scratch;
  scratch.write("a", "@b");
  scratch.write("b", "@./a");
  EXPECT_THAT(error_of([] { expand_response_files({"@a"}); }), HasSubstr("@a -> @b -> @./a"));
}

TEST(ResponseFiles, DoublingStopsAtTheLimit) {
  const Scratch scratch;
  for (int level = 0; level < 40; ++level) {
    scratch.write(format("{}", level), format("@{0} @{0}", level + 1));
  }
  EXPECT_THAT(error_of([] { expand_response_files({"@0"}); }), HasSubstr("limit of 2000 files"));
}

TEST(ResponseFiles, NestingStopsAtTheLimit) {
  const Scratch scratch;
  for (int level = 0; level < 70; ++level) {
    scratch.write(format("{}", level), format("@{}", level + 1));
  }
  EXPECT_THAT(error_of([] { expand_response_files({"@0"}); }), HasSubstr("64 levels of nesting"));
}

TEST(Options, EachFormGivesItsValues) {
  EXPECT_EQ(to_string(parse("-Xarch_ppc -O2 -Wl,-z,now -Ia -I b -std=c11 -c -Xlinker -M - x.c")),
            R"(Option 0 - Name: "-Xarch_", Values: {"ppc", "-O2"}
Option 1 - Name: "-Wl,", Values: {"-z", "now"}
Option 2 - Name: "-I", Values: {"a"}
Option 3 - Name: "-I", Values: {"b"}
Option 4 - Name: "-std=", Values: {"c11"}
Option 5 - Name: "-c", Values: {}
Option 6 - Name: "-Xlinker", Values: {"-M"}
Option 7 - Name: "<input>", Values: {"-"}
Option 8 - Name: "<input>", Values: {"x.c"}
)");
}

TEST(Options, AValueIsNeverTakenForAnInputOrAnOption) {
  const ArgumentList arguments =
      parse("-include a.h -MT b.c -D -c --param x=1 -novel value -novel d.c");
  EXPECT_THAT(arguments.values(Id::input), ElementsAre("d.c"));
  EXPECT_FALSE(arguments.has(Id::stop_after_assembler));
}

TEST(Options, ParsingLosesNoWord) {
  const Strings pool =
      split_words("-o -I -Ix -x c a.c -Wl, -Wl,a,,b -novel value - -- -MF -sectcreate -l");
  std::mt19937 random(2);
  for (int round = 0; round < 500; ++round) {
    Strings words(random() % 7);
    for (std::string& word : words) word = pool[random() % pool.size()];
    EXPECT_EQ(parse_arguments(words).words(), words);
  }
}

TEST(Options, XarchMayNotChangeThePipeline) {
  for (const char* word :
       {"-S", "-c", "-E", "-M", "-MD", "-ox", "-xc", "-shared", "-save-temps", "x.c"}) {
    EXPECT_THAT(error_of([&] { parse_arguments({"-Xarch_ppc", word}); }),
                HasSubstr("change the pipeline"))
        << word;
  }
  EXPECT_THAT(error_of([] { parse("-Xarch_ppc -I dir"); }), HasSubstr("as one word"));
  EXPECT_THAT(error_of([] { parse("-Xarch_ppc"); }), HasSubstr("needs a value"));
}

TEST(Pipeline, EachInputStartsAtItsOwnPhase) {
  EXPECT_EQ(phases("-x c a -x none b.S c.i d.o"), R"(0: input, "a", c
1: preprocessor, {0}, cpp-output
2: compiler, {1}, assembler
3: assembler, {2}, object
4: input, "b.S", assembler-with-cpp
5: preprocessor, {4}, assembler
6: assembler, {5}, object
7: input, "c.i", cpp-output
8: compiler, {7}, assembler
9: assembler, {8}, object
10: input, "d.o", object
11: linker, {3, 6, 9, 10}, image
)");
}

TEST(Pipeline, ArchitecturesShareTheActionsBelowThem) {
  EXPECT_EQ(phases("-c -arch i386 -arch ppc a.s b.s"), R"(0: input, "a.s", assembler
1: assembler, {0}, object
2: bind-arch, "i386", {1}, object
3: bind-arch, "ppc", {1}, object
4: lipo, {2, 3}, object
5: input, "b.s", assembler
6: assembler, {5}, object
7: bind-arch, "i386", {6}, object
8: bind-arch, "ppc", {6}, object
9: lipo, {7, 8}, object
)");
}

TEST(Pipeline, AHeaderIsPrecompiledAndNotLinked) {
  EXPECT_EQ(phases("a.h", Mode::cxx), R"(0: input, "a.h", c++-header
1: preprocessor, {0}, c++-header-cpp-output
2: precompiler, {1}, precompiled-header
)");
}

TEST(Pipeline, TheEarliestStopWins) {
  EXPECT_EQ(last_phase(parse("-E -c")), Phase::preprocess);
  EXPECT_EQ(last_phase(parse("-S -c")), Phase::compile);
  EXPECT_EQ(last_phase(parse("-c -MM")), Phase::preprocess);
  EXPECT_EQ(last_phase(parse("-c -MD")), Phase::assemble);
}

TEST(MakeRules, EachTargetGetsOneRuleWithEveryPrerequisite) {
  EXPECT_EQ(
      merge_make_rules({"d.o: d.c \\\n a\\ b.h\na\\ b.h:\n", "d.o: d.c c$$.h a\\ b.h\nc$$.h:\n"}),
      "d.o: d.c \\\n a\\ b.h \\\n c$$.h\na\\ b.h:\nc$$.h:\n");
}

}  // namespace
}  // namespace xtc::driver
