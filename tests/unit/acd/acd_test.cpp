#include "acd/acd.h"

#include <unistd.h>

#include <map>
#include <random>

#include "acd/limits.h"
#include "acd/routes.h"
#include "base/files.h"
#include "support/testing.h"

namespace xtc::acd {
namespace {

using namespace xtc::testing;

struct Outcome {
  bool ok = false;
  Strings trace;  ///< Without the first and last lines, about the folder, which is called T.
  std::string messages;
};

/// A dry run of `text`, which may include `others` by their names.
Outcome play(const std::string& text, const Strings& arguments = {},
             std::map<std::string, std::string> others = {}) {
  Strings words = {"-vn", "-T", "t", "-descr", "d"};
  append(words, arguments);
  others["d"] = text;
  Outcome outcome;
  std::string trace;
  const Host host{
      .write_trace = [&](std::string_view more) { trace += more; },
      .report = [&](const Diagnostic& diagnostic,
                    Severity severity) { outcome.messages += render(diagnostic, severity); },
      .read_description =
          [&](const std::string& name) { return SourceText(name, others.at(name)); },
  };
  outcome.ok = run(parse_options("acd", words), host);
  trace = replace_all(trace, format("t/acd{}", getpid()), "T");
  for (const std::string_view line : split_lines(trace)) {
    if (line != "mkdir T" && line != "rmdir T") outcome.trace.emplace_back(line);
  }
  return outcome;
}

/// The trace of a run that must succeed, with `|` between lines.
std::string trace_of(const std::string& text, const Strings& arguments = {}) {
  const Outcome outcome = play(text, arguments);
  EXPECT_TRUE(outcome.ok) << outcome.messages;
  return join(outcome.trace, "|");
}

std::string refusal_of(const std::string& text, const Strings& arguments = {}) {
  const Outcome outcome = play(text, arguments);
  EXPECT_FALSE(outcome.ok);
  return outcome.messages;
}

std::string repeat(std::string_view text, size_t count) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

TEST(Syntax, HashStartsACommentAfterBlanksOrInTheFirstWord) {
  EXPECT_EQ(trace_of("p a#b c #d\nq#r s\nt;u#v\n"), "p a#b c|q|t|u");
}

TEST(Syntax, BackslashRemovesTheSpaceAndCommentsAfterIt) {
  EXPECT_EQ(trace_of("p a\\  # note\n\t# more\n  b \\\n c\n"), "p ab c");
}

TEST(Syntax, OperatorsAreWholeUnquotedTokens) {
  EXPECT_EQ(trace_of(R"(p a-b a+b \- "-" x>f)"), "p a-b a+b - - x > f");
  EXPECT_EQ(trace_of("X=1\n"), "\"X=1\"");
}

TEST(Syntax, ParenthesesSpanLinesAndIgnoreSemicolons) {
  EXPECT_EQ(trace_of("p (a; # note\n (b) c) d\n"), "p a b c d");
}

TEST(Syntax, SubstsHaveFourForms) {
  EXPECT_EQ(trace_of("a.b = 1; X = 2; é = 3; % = 4\np ${a.b} $(X)y $Xy $X.y $é $%z\n"),
            "p 1 2y 2.y 3 4z");
}

TEST(Syntax, ErrorsGiveLineAndColumnAndNothingRuns) {
  EXPECT_THAT(refusal_of("p\nq é \"a\nr\n"), HasSubstr("d:2:5: this quote is not closed"));
  EXPECT_THAT(refusal_of("p (a\n\n"), HasSubstr("d:1:3: this `(` is never closed"));
  EXPECT_THAT(refusal_of("p a)\n"), HasSubstr("d:1:4: this `)` has no"));
  EXPECT_THAT(refusal_of("p $ a\n"), HasSubstr("d:1:3: `$` needs"));
  EXPECT_THAT(refusal_of("p ${a b}\n"), HasSubstr("d:1:3: this `${` has no `}`"));
  EXPECT_THAT(play("p\nq )\n").trace, IsEmpty());
}

TEST(Syntax, WindowsLineEndsAndAByteOrderMarkChangeNothing) {
  EXPECT_EQ(trace_of("\xEF\xBB\xBFif a = a # caf\xE9\r\n\tp \\\r\n\tq"), "p q");
}

TEST(Evaluation, SubstitutionWaitsUnlessAStarForcesIt) {
  EXPECT_EQ(trace_of("A = $B\nB = 1\nC = * $B\nB = 2\np $A $C\n"), "p 2 1");
}

TEST(Evaluation, TaintSpreadsThroughOtherVariables) {
  EXPECT_EQ(trace_of("B = 1\nA = x $B\nB = $A y\np $B\n"), "p x 1 y");
  EXPECT_EQ(trace_of("V = -$n\narg +$n\n\tL = $L $V $W\nscan\nW = w\np $L\n", {"+1", "+2"}),
            "p -1 w -2 w");
}

TEST(Evaluation, AStringBecomesItsFirstAlternativeThatExists) {
  const Scratch scratch;
  const std::string lists = "A = 1 2\nB = x y\n";
  EXPECT_EQ(trace_of(lists + "p $A$B \"$A\" $A a${U}b\n"), "p 1x 1 1 2 ab");
  scratch.write("2x", "");
  scratch.write("1y", "");
  EXPECT_EQ(trace_of(lists + "p $A$B\n"), "p 1y");
  EXPECT_EQ(trace_of(lists + "C = ${A}x +\nD = ${A}x\np -I$C -I$D\n"), "p -I2x -I1x");
}

TEST(Evaluation, SetOperatorsActLeftToRightWithinTheirList) {
  EXPECT_EQ(trace_of("p a a b + b c c - a + a\nq a (b a - a)\nr a * a - a\n"), "p b c a|q a b|r a");
}

TEST(Evaluation, ThousandsOfAppendsKeepTheirMeaning) {
  const std::string text =
      "arg +$x\n\tS = $S + $x\n\tL = $L $x\n\tR = $x $R\narg ~$x\n\tS = $S - $x\n";
  Strings arguments;
  Strings all;
  for (int i = 0; i < 3000; ++i) {
    all.push_back(std::to_string(i % 5));
    append(arguments, {"+" + all.back(), "~3"});
  }
  const std::string forwards = join(all, " ");
  EXPECT_EQ(
      trace_of(text + "scan\ns $S\nl $L\nr $R\n", arguments),
      format("s 0 1 2 4|l {}|r {}", forwards, std::string(forwards.rbegin(), forwards.rend())));
}

TEST(Evaluation, RemovingNestingKeepsTheValueOfRandomLists) {
  std::mt19937 random(1);
  Dictionary dictionary([](const std::string&) {});
  Evaluator evaluator(dictionary, {});
  const std::function<Item(int)> make = [&](int depth) {
    Items items(random() % 5);
    for (Item& item : items) {
      const auto choice = random() % (depth == 0 ? 6 : 10);
      item = choice < 4   ? dictionary.word(std::to_string(choice))
             : choice < 6 ? Item{choice == 4 ? Kind::plus : Kind::minus}
                          : make(depth - 1);
    }
    return make_list(items);
  };
  const auto text_of = [&](const Item& list) {
    std::string text;
    for (const Item& word : evaluator.implode(list.items())) text += word.text();
    return text;
  };
  for (int round = 0; round < 2000; ++round) {
    const Item list = make(4);
    ASSERT_EQ(text_of(remove_needless_nesting(list)), text_of(list)) << round;
  }
}

TEST(Commands, ImportSplitsAtBlanksAndColons) {
  const ScopedVariable path("P", ":a::b :c:");
  const ScopedVariable empty("E", "");
  EXPECT_EQ(trace_of("N = kept\nimport P; import E; import N\nifdef E\n\tp $P $N\n"),
            "p . a . b . c kept");
}

TEST(Commands, AnErrorStopsProgramsButNotTheDescription) {
  const Outcome outcome =
      play("arg -O$n\n\tnumeric $n\narg -$x\n\terror bad $*\nscan\np\n", {"-O-2", "-Ox", "-q"});
  EXPECT_FALSE(outcome.ok);
  EXPECT_THAT(outcome.trace, IsEmpty());
  EXPECT_EQ(outcome.messages, "xtc: error: -Ox: `x` is not a number\nxtc: error: bad -q\n");
}

TEST(Commands, MisuseNamesTheLine) {
  EXPECT_THAT(refusal_of("\nif a b = c\n\tp\n"), HasSubstr("d:2:1: expected `if EXPRESSION ="));
  EXPECT_THAT(refusal_of("p\n$U\n"), HasSubstr("d:2:1: this command evaluates to nothing"));
  EXPECT_THAT(refusal_of("p a = b\n"), HasSubstr("d:1:1: `=` can only follow"));
  EXPECT_THAT(refusal_of("p >\n"), HasSubstr("`>` needs a file"));
  EXPECT_THAT(refusal_of("$> = a\n"), HasSubstr("`$>` is read-only"));
  EXPECT_THAT(refusal_of("apply .c .o\n"), HasSubstr("`apply` can only run in the body"));
  EXPECT_THAT(refusal_of("arg a\n\tscan\n", {"a"}), HasSubstr("d:2:2: `scan` cannot run in"));
  EXPECT_THAT(refusal_of("ifdef X\n\n\tp\n"), HasSubstr("d:1:1: this `ifdef` has an empty body"));
}

TEST(Guards, TheFirstThatHoldsRunsTheSharedBodyOnce) {
  EXPECT_EQ(trace_of("if a = b; if (a b) = (b a a); skipped\n\tbody\nelse\n\tother\n"), "body");
}

TEST(Guards, ElseSeesTheOuterTest) {
  EXPECT_EQ(trace_of("ifndef X\n\tifdef X\n\t\ta\nelse\n\tb\nifdef X\n\tc\nelse\n\td\n"), "d");
}

TEST(Guards, AShiftOfIndentationIsOnlyAWarning) {
  const Outcome outcome = play("ifndef X\n\ta\n\t\tb\n");
  EXPECT_TRUE(outcome.ok);
  EXPECT_THAT(outcome.trace, ElementsAre("a", "b"));
  EXPECT_THAT(outcome.messages, HasSubstr("warning: d:3:3:"));
}

TEST(Include, IsReplacedByTheFileThatItFirstNamed) {
  const Outcome outcome = play("arg $name\n\tinclude $name\n\tafter\n", {"one", "two"},
                               {{"one", "ifdef name\n\tfirst $name\n"}});
  EXPECT_THAT(outcome.trace, ElementsAre("first one", "after", "first two", "after"));
}

TEST(Include, MayRecurseUnderACondition) {
  EXPECT_EQ(trace_of("ifndef X\n\tX =\n\tinclude d\np\n"), "p|p");
}

TEST(Arguments, ASubstTakesAsLittleAsItCan) {
  const std::string text = "arg -R$a-$b.x\n\tp $a $b\narg -$a$b\n\tq $a $b\n";
  EXPECT_EQ(trace_of(text, {"-Rx-y-z.x.x", "-R--.x", "--ab"}), "p x y-z.x|q R --.x|q - ab");
}

TEST(Arguments, ASubstNeverTakesALeadingHyphen) {
  const std::string text = "arg -o $f\n\tout $f\narg -$x\n\tlone $*\n";
  EXPECT_EQ(trace_of(text, {"-o", "-g", "-o", "f"}), "lone -o|lone -g|out f");
}

TEST(Arguments, CapturesAreRestoredAfterTheBody) {
  EXPECT_EQ(trace_of("x = old\narg -$x\n\tp $x\nscan\np $x\n", {"-new"}), "p new|p old");
}

TEST(Arguments, DriverOptionsAreTakenFromAnywhere) {
  const Options options = parse_options("cc", {"a", "-v3", "-Tx", "b", "-name", "pc", "-vn1"});
  EXPECT_THAT(options.arguments, ElementsAre("a", "b"));
  EXPECT_EQ(options.description, "pc");
  EXPECT_EQ(options.temporary_parent, "x");
  EXPECT_EQ(options.trace_level, 1);
  EXPECT_TRUE(options.dry_run);
}

const std::string compiler =
    "stop .out\narg -O\n\tprefer .s .s\narg -c\n\tstop .o\n"
    "arg -l$x\n\t$> = $*\n\ttreat $* .o\n"
    "transform .c .s\n\tcc $* $>\ntransform .s .s\n\topt $* $>\ntransform .s .o\n\tas $* $>\n"
    "combine (.o .a) .out\n\tld $< $*\ncombine (.m) .a\n\tar $> $*\n";

TEST(Routes, TemporariesGoWithTheirLastMention) {
  EXPECT_EQ(trace_of(compiler, {"d/x.c", "-lm"}),
            "cc d/x.c T/a.s|as T/a.s T/b.o|rm -f T/a.s|ld x T/b.o -lm|rm -f T/b.o");
  EXPECT_EQ(trace_of("mktemp A\nB = * $A\nunset A\np\nB =\nq\n"), "p|rm -f T/a|q");
}

TEST(Routes, APreferredRuleIsWorthADetour) {
  EXPECT_EQ(trace_of(compiler, {"-c", "-O", "x.s"}), "opt x.s T/a.s|as T/a.s x.o|rm -f T/a.s");
}

TEST(Routes, ACombineThatFeedsAnotherGoesFirst) {
  EXPECT_EQ(trace_of(compiler, {"a.m", "x.o", "b.m"}),
            "ar T/a.a a.m b.m|ld x x.o T/a.a|rm -f T/a.a");
}

TEST(Routes, ApplyReplacesTheInput) {
  EXPECT_EQ(trace_of(compiler + "transform .S .o\n\tapply .c .s\n\tas $* $< $>\n", {"-c", "x.S"}),
            "cc x.S T/a.s|as T/a.s x x.o|rm -f T/a.s");
}

TEST(Routes, DeadEndsAreNamed) {
  EXPECT_THAT(refusal_of(compiler, {"x.f"}), HasSubstr("cannot compile x.f"));
  EXPECT_THAT(refusal_of("transform .c .o\n\tp\n", {"x.c"}), HasSubstr("no stop suffix"));
  EXPECT_THAT(refusal_of(compiler + "transform .out .o\n\tp\n", {"x.o"}),
              HasSubstr("`combine (.o .a) .out` leads back"));
}

/// Tries every route that extends `path`, in the order that decides ties.
void search_all(const std::vector<Rule>& rules, Route& path, std::optional<Route>& best) {
  const Rule& last = rules[path.rules.back()];
  path.cost -= last.preferred ? 100 : 0;
  for (size_t next = 0; next < rules.size(); ++next) {
    if (rules[next].from[0] != last.to || contains(path.rules, next)) continue;
    Route longer{path.rules, path.cost + 1};
    longer.rules.push_back(next);
    search_all(rules, longer, best);
  }
  if (last.to == "0" && (!best || path.cost < best->cost)) best = path;
}

TEST(Routes, PruningFindsWhatAFullSearchFinds) {
  std::mt19937 random(2);
  for (int round = 0; round < 500; ++round) {
    std::vector<Rule> rules(9);
    for (Rule& rule : rules) {
      rule = {{std::to_string(random() % 5)},
              std::to_string(random() % 5),
              Rule::Type::transform,
              random() % 4 == 0};
    }
    Route start{{0}};
    std::optional<Route> best;
    search_all(rules, start, best);
    Router router(rules, "0");
    const Route* found = router.route_from(0);
    ASSERT_EQ(found == nullptr ? Route().rules : found->rules, best.value_or(Route()).rules);
  }
}

TEST(Routes, ManyInterchangeableSuffixesAreNoTrouble) {
  std::string text = "stop .o\n";
  for (int i = 0; i < 100; ++i) text += format("transform .{} .{}\n", i / 10, i % 10);
  EXPECT_EQ(trace_of(text + "transform .9 .o\n\tp $>\n", {"x.0"}), "p T/a.9|p x.o|rm -f T/a.9");
}

TEST(Trace, EachLevelShowsMore) {
  const std::string text = "X = a$Y\nifdef X\n\t/bin/p $X\n";
  EXPECT_EQ(trace_of(text, {"-v0"}), "");
  EXPECT_EQ(trace_of(text, {"-v1"}), "p");
  EXPECT_EQ(trace_of(text, {"-v2"}), "/bin/p a");
  const std::string assignment = "X =\b=\b= \"\b\"\b\"a$\b$\b${Y}\"\b\"\b\"";
  const std::string statements = assignment + "|ifdef X|        /bin/p a";
  EXPECT_THAT(trace_of(text, {"-v3"}), ::testing::EndsWith("|include d|" + statements));
  EXPECT_THAT(trace_of(text, {"-v4"}),
              ::testing::EndsWith("|ifdef X|        /bin/p $\b$\b${X}|" + statements));
}

TEST(Limits, AnIncludeLoopShowsItsPath) {
  const Outcome outcome = play("include e\ninclude e\n", {}, {{"e", "\ninclude d\n"}});
  EXPECT_FALSE(outcome.ok);
  EXPECT_THAT(outcome.messages, HasSubstr("d:1:1: include loop: e includes itself"));
  EXPECT_THAT(outcome.messages, HasSubstr("e:2:1 includes d"));
}

TEST(Limits, NestingIsRefusedJustPastTheLimit) {
  const auto nested = [](size_t depth) {
    return "p " + repeat("(", depth) + "a" + repeat(")", depth);
  };
  EXPECT_EQ(trace_of(nested(deepest_nesting)), "p a");
  EXPECT_THAT(refusal_of(nested(deepest_nesting + 1)), HasSubstr("nested more than"));
  EXPECT_THAT(refusal_of("stop .o\ntransform .c .o\n\tapply .c .o\n", {"x.c"}),
              HasSubstr("bodies run more than"));
}

TEST(Limits, ExplosionsAreRefused) {
  EXPECT_THAT(refusal_of("A = 0 1 2 3\np " + repeat("$A", 40)), HasSubstr("d:2:1: a string has"));
  EXPECT_THAT(refusal_of("A = a\n" + repeat("A = $A $A\n", 99)), HasSubstr("a list has grown"));
  EXPECT_THAT(refusal_of("A = a\n" + repeat("A = $A$A\n", 99)), HasSubstr("a word has grown"));
  std::string doubling;
  for (int i = 0; i < 99; ++i) doubling += format("V{} = $V{} $V{}\n", i, i + 1, i + 1);
  EXPECT_THAT(refusal_of(doubling + "p $V0\n"), HasSubstr("steps"));
  EXPECT_THAT(refusal_of(doubling + "V99 = a\np $V0\n"), HasSubstr("expands to more than"));
}

TEST(Limits, LongChainsOfVariablesDoNotOverflowTheStack) {
  std::string substs;
  std::string words;
  for (int i = 0; i < 100'000; ++i) {
    substs += format("V{} = $V{}\n", i, i + 1);
    words += format("V{} = V{}\n", i + 1, i);
  }
  EXPECT_THAT(refusal_of(substs + "p $V0\n"), HasSubstr("nested more than"));
  EXPECT_EQ(trace_of(words + "p $V7\n"), "p V6");
}

}  // namespace
}  // namespace xtc::acd
