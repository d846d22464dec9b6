#include <random>

#include "describe/amc/memo.h"
#include "describe/amc/state_file.h"
#include "describe/amc/statements.h"
#include "support/testing.h"

namespace xtc::describe::amc {
namespace {

using namespace xtc::testing;

/// The result of `code`, which stands on line 2, with the `procedures` on line 1.
std::string run(const std::string& code, const std::string& procedures = "") {
  const SourceText source("cgl", format("{} do {{\n{} }}", procedures, code));
  std::vector<Statement> statements = parse_statements(source);
  Machine machine;
  for (Statement& statement : statements) {
    if (auto* procedure = std::get_if<Procedure>(&statement)) machine.define(std::move(*procedure));
  }
  return machine.run(std::get<DoStatement>(statements.back()).code);
}

std::string run_error(const std::string& code, const std::string& procedures = "") {
  return error_of([&] { run(code, procedures); });
}

std::string project_error(const std::string& text) {
  return error_of([&] { parse_statements({"p.amc", text}); });
}

Table values_in(const Path& path) {
  const StateFile state(path, true);
  Table values;
  for (const auto& [name, entry] : state.entries()) values[name] = entry.value;
  return values;
}

TEST(CglSyntax, LiteralsAreNormalised) {
  EXPECT_EQ(run(R"(0x0001 " " 010 " " -5 " " unsigned 0xFFFFFFFFFFFFFFFF " " ~name)"),
            "1 8 -5 18446744073709551615 name");
  EXPECT_EQ(run(R"('a"' /* one /* nested */ comment */ "\x41\101\n\\")"), "a\"AA\n\\");
}

TEST(CglSyntax, MistakesHaveAPlace) {
  EXPECT_THAT(run_error(R"("a\0")"), HasSubstr("cgl:2:3: a string cannot hold NUL"));
  EXPECT_THAT(run_error(R"("\q")"), HasSubstr("cgl:2:2: unknown escape"));
  EXPECT_THAT(run_error("'a\""), HasSubstr("cgl:2:1: the string is never closed"));
  EXPECT_THAT(run_error("/* /* */"), HasSubstr("cgl:2:1: the comment is never closed"));
  EXPECT_THAT(run_error("09"), HasSubstr("`09` is not a number"));
  EXPECT_THAT(run_error("9223372036854775808"), HasSubstr("does not fit"));
  EXPECT_THAT(run_error("add(1"), HasSubstr("to close the bracket at cgl:2:4"));
  EXPECT_THAT(run_error(std::string(100'000, '(')), HasSubstr("nest more than"));
}

TEST(CglSyntax, AnyTextSurvivesAsALiteral) {
  std::string text;
  for (int byte = 1; byte < 256; ++byte) text += {static_cast<char>(byte), '7'};
  EXPECT_EQ(run(to_literal(text)), text);
}

TEST(Cgl, SequencesJoinAndAssignmentsAddNothing) {
  EXPECT_EQ(run(R"(n = (add(1, 2, 3)) "n=" n)"), "n=6");
}

TEST(Cgl, ProceduresRecurseAndHideBuiltins) {
  EXPECT_EQ(
      run("fact(5)", "proc fact(1) = if(le(arg(1), 1), 1, mul(fact(sub(arg(1), 1)), arg(1)));"),
      "120");
  EXPECT_EQ(run("add(1, 2) call(~add)", "proc add = arg_count;"), "20");
  EXPECT_THAT(run_error("f", "proc f(2) = ;"), HasSubstr("cgl:2:1: `f` takes 2 arguments, not 0"));
}

TEST(Cgl, ErrorsGiveTheChainOfCalls) {
  EXPECT_EQ(run_error("outer", "proc inner = strln(1); proc outer = inner;"),
            "xtc: error: cgl:1:14: unknown procedure `strln`\n"
            "note: in `inner`, called from cgl:1:37\n"
            "note: in `outer`, called from cgl:2:1\n"
            "help: did you mean `strlen`?\n");
}

TEST(Cgl, ConditionalsAndLoopsEvaluateOnlyWhatTheyNeed) {
  EXPECT_EQ(run(R"(if("", bad) if(0, bad, ~a) if("00", ~b) and(false, bad) or(true, bad))"),
            "ab01");
  EXPECT_EQ(run("switch(2, 1, bad, 2, ~two, bad) switch(3, 1, bad, ~else)"), "twoelse");
  EXPECT_EQ(run("i = (0) while(lt(i, 3), i i = (add(i, 1))) for(~i, 7, 8, i) i"), "012783");
  EXPECT_EQ(run(R"(foreach(~w, " a  b", w ".") is_defined(w) x = () is_defined(~x))"), "a.b.01");
}

TEST(Cgl, AThrowUnwindsToTheNearestCatch) {
  EXPECT_EQ(run("catch(~lost catch(f, throw(exception 2)), exception) catch(~ok, bad)",
                "proc f = throw(1);"),
            "12ok");
  EXPECT_EQ(run("x = (1) catch(with(record(~x, 2), throw(x)), exception x)"), "21");
  EXPECT_THAT(run_error("throw(~up)"), HasSubstr("cgl:2:1: uncaught exception: up"));
  EXPECT_THAT(run_error("catch(throw(1), ) catch(bad, ~hidden)"), HasSubstr("unknown variable"));
}

TEST(Cgl, Integers) {
  EXPECT_EQ(
      run(R"(sub(1, 3) " " div(7, 2) mod(7, 2) " " bnot(0) " " band(6, 3) bor(4, 1) bxor(3, 1))"),
      "-2 31 -1 252");
  EXPECT_EQ(run("shl(1, 4) shr(-8, 1) eq(1, 01) ne(1, 1) gt(10, 9) ge(1, 2)"), "16-41010");
  EXPECT_EQ(run("mod(-9223372036854775808, -1)"), "0");
  EXPECT_THAT(run_error("div(1, 0)"), HasSubstr("cgl:2:1: division by zero"));
  EXPECT_THAT(run_error("mul(0x100000000, 0x100000000)"), HasSubstr("does not fit"));
  EXPECT_THAT(run_error("add(~x)"), HasSubstr("\"x\" is not an integer"));
}

TEST(Cgl, Strings) {
  EXPECT_EQ(run(R"(ltrim("xyaxy", "yx") "|" rtrim("xyaxy", "yx"))"), "axy|xya");
  EXPECT_EQ(run(R"(match_pat("a.b.c", "*.?") match_pat("ab", "a") match_pat("", "**"))"), "101");
  EXPECT_EQ(run(R"(quote_str("a b/", " /") quote_str(" ", " ", "%"))"), "a+20b+2F%20");
  EXPECT_EQ(run(R"(strdef("", ~d) strdef(0, ~d) strlen("abc") strcount("banana", "an"))"), "d035");
  EXPECT_EQ(run("strequ(~abc, ~abd) strequ(~abc, ~abd, 2) strcmp(~a, ~z) strcmp(~b, ~a)"), "01-11");
  EXPECT_EQ(run("substr(~hello, 1, 3) substr(~a, 9) strpos(~hello, ~l) strpos(~a, ~b)"), "ell2-1");
  EXPECT_EQ(run(R"(upper(replace(~banana, ~an, "-")) lower(~X) shell_quote("a b"))"), "B--Ax'a b'");
}

TEST(Cgl, TablesAndRecords) {
  const std::string fill = "table_set(~t, ~b, 1) table_append(~t, ~b, 2) table_append(~t, ~a, 3) ";
  EXPECT_EQ(run(fill + "table_walk(~t, slot_name slot_value table_del(~t)) table_empty(~t)"),
            "a3b121");
  EXPECT_EQ(run(fill + "table_unset(~t, ~a) table_unset(~u, ~a) table_count(~t) table_there(~t, ~a)"
                       "table_get(~t, ~b) table_enum(table_name)"),
            "1012t");
  EXPECT_EQ(run(R"(with(record(~a, "1:", ~b, record(~a, 2)), a with(b, a) a))"), "1:21:");
  EXPECT_THAT(run_error(R"(with("9:a", ))"), HasSubstr("is not a record"));
}

TEST(Cgl, RunawayProgramsAreRefused) {
  const std::string recursion = run_error("f", "proc f = g; proc g = f;");
  EXPECT_THAT(recursion, HasSubstr("calls nest more than"));
  EXPECT_LT(split_lines(recursion).size(), 10);
  EXPECT_THAT(run_error("while(1, )"), HasSubstr("steps"));
  EXPECT_THAT(run_error("s = (1) while(1, s = (s s))"), HasSubstr("a string grows to more than"));
}

TEST(ModuleText, TheHeaderEndsAtItsSemicolon) {
  const SourceText source("m.d",
                          "/* c */ module type t uses (a, \"b c\" in lib public); /* it's raw");
  const Header header = parse_header(source);
  ASSERT_EQ(header.uses.size(), 2);
  EXPECT_EQ(header.uses[1].module, "b c");
  EXPECT_EQ(header.uses[1].location, "lib");
  EXPECT_TRUE(header.uses[1].is_public);
  EXPECT_FALSE(header.uses[0].is_public);
  EXPECT_EQ(BodyReader(header.body).rest(), " /* it's raw\n");
}

TEST(ModuleText, ABlockEndsAtTheBraceThatMatches) {
  const SourceText source("m.d", "(a, 'b', 0x10) { {} '}' \"\\\"}\" /* } */ // it's\n} x - 1 {");
  BodyReader body({&source});
  EXPECT_THAT(body.parameters(), ElementsAre("a", "b", "16"));
  EXPECT_EQ(body.block(), " {} '}' \"\\\"}\" /* } */ // it's\n");
  for (const char* token : {"x", "-", "1"}) EXPECT_EQ(body.token(), token);
  EXPECT_THAT(error_of([&] { body.block(); }), HasSubstr("m.d:2:9: the block is never closed"));
}

TEST(ProjectSyntax, ClosingSemicolonsAreOptionalAfterBrackets) {
  const SourceText source("p.amc", R"(type t { outext ".c" make do {} } loc l = (~a, ~b, ~c) make
    fetcher {} root in l final do {}; set A = {} do {} final ("x") include(once "f") root m)");
  const std::vector<Statement> statements = parse_statements(source);
  ASSERT_EQ(statements.size(), 8);
  EXPECT_EQ(std::get<ModuleType>(statements[0]).outext, "c");
  EXPECT_EQ(std::get<Root>(statements[2]).module.module, "root");
  EXPECT_TRUE(std::get<IncludeStatement>(statements[6]).once);
}

TEST(ProjectSyntax, MistakesHaveAPlaceAndTheNearestName) {
  EXPECT_THAT(project_error("state_fil(1)"), HasSubstr("did you mean `state_file`?"));
  EXPECT_THAT(project_error("type t { compiel {} }"), HasSubstr("did you mean `compile`?"));
  EXPECT_THAT(project_error("type t { make {} make {} }"),
              HasSubstr("p.amc:1:18: the type has `make` twice"));
  EXPECT_THAT(project_error("loc l = (1, 2)"),
              HasSubstr("p.amc:1:14: expected `,` and the folder for output"));
  EXPECT_THAT(project_error("loc l = (1, 2, 3) fetcher {} make"), HasSubstr("before `fetcher`"));
}

TEST(ProjectSyntax, RandomTokensParseOrGiveAPlace) {
  const Strings tokens = split_words(
      R"(type loc root final do proc set make in t = ( ) { } , ; ~ @ - 0x 1 " ' \ /* */ unsigned)");
  std::mt19937 random(1);
  for (int round = 0; round < 3000; ++round) {
    std::string text = round % 2 == 0 ? "do { " : "";
    for (size_t count = random() % 12; count > 0; --count) {
      text += tokens[random() % tokens.size()] + ' ';
    }
    const std::string error = project_error(text);
    EXPECT_TRUE(error == "no error" || error.find("error: p.amc:1:") != error.npos) << error;
  }
}

TEST(StateFile, AJournalCutAtAnyByteGivesAWholeCommit) {
  const Scratch scratch;
  StateFile state("s", false);
  std::vector<Table> commits;
  for (const std::string value : {"1", "two\nlines", "\xFF"}) {
    state.set("a", {value, "m"});
    state.set("b" + value, {value});
    state.unset("b1");
    state.commit();
    commits.push_back(values_in("s"));
    EXPECT_EQ(commits.back().at("a"), value);
  }
  const std::string journal = read_file("s.journal");
  for (size_t length = 0; length <= journal.size(); ++length) {
    scratch.write("s.journal", journal.substr(0, length));
    EXPECT_TRUE(contains(commits, values_in("s"))) << length;
  }
  EXPECT_FALSE(StateFile("s", false).is_fresh());
  EXPECT_FALSE(is_file("s.journal"));
  EXPECT_EQ(values_in("s"), commits.back());
}

TEST(StateFile, AJournalWithoutItsFileDoesNotCount) {
  const Scratch scratch;
  scratch.write("s.journal", "amc_state 1;\nset \"a\", \"1\";\n");
  StateFile state("s", false);
  EXPECT_TRUE(state.is_fresh());
  state.save();
  EXPECT_THAT(values_in("s"), IsEmpty());
}

TEST(StateFile, OneThatCannotBeReadIsRefusedAndKept) {
  const Scratch scratch;
  scratch.write("s", "amc_state 2;");
  EXPECT_THAT(error_of([] { StateFile("s", false); }), HasSubstr("s:1:11: another version"));
  EXPECT_EQ(read_file("s"), "amc_state 2;");
}

TEST(Memo, SurvivesItsNoteAndIgnoresOthers) {
  const Memo memo{hash_bytes("text"),
                  {"t", {}, {{"a", "lib", true}}},
                  {"a.h"},
                  {"cc", {"i"}, {"o"}, {"d"}},
                  {{"eX", "1"}}};
  const Memo again = Memo::decode(memo.encode());
  EXPECT_EQ(again.encode(), memo.encode());
  EXPECT_EQ(again.recipe.command, "cc");
  EXPECT_EQ(Memo::decode("1:0" + memo.encode().substr(3)).source_digest, Digest());
}

}  // namespace
}  // namespace xtc::describe::amc
