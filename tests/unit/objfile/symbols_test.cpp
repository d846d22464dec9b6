#include "objfile/symbols.h"

#include "samples.h"

namespace xtc::objfile {
namespace {

using ::testing::IsSupersetOf;
using SymbolTable = Samples;

constexpr std::string_view every_binding = R"(
  extern int needed(void), needed_data;
  __attribute__((weak)) extern int optional(void);
  static int local(void) { return 1; }
  __attribute__((weak)) int fallback(void) { return 2; }
  __attribute__((visibility("hidden"))) int internal = 3;
  int tentative;
  int strong_with_a_long_name(void) { return local() + needed() + optional() + needed_data; }
)";

/// One line for each symbol, without the leading underscore of some formats.
Strings describe(const Symbols& symbols) {
  Strings lines;
  for (const auto* list : {&symbols.defined, &symbols.needed}) {
    for (const Symbol& symbol : *list) {
      constexpr const char* bindings[] = {"", " weak", " common"};
      lines.push_back(format("{} {}{}{}{}", list == &symbols.defined ? "defines" : "needs",
                             symbol.name.substr(symbol.name.starts_with('_') ? 1 : 0),
                             bindings[static_cast<int>(symbol.binding)],
                             symbol.comdat ? " comdat" : "", symbol.hidden ? " hidden" : ""));
    }
  }
  return lines;
}

TEST_F(SymbolTable, ElfAndMachOTellEveryBindingApart) {
  for (const char* triple : {"powerpc-linux-gnu", "sparc64-linux-gnu", "armv7-linux-gnueabihf",
                             "i386-apple-macos10.13", "arm64-apple-macos11"}) {
    const std::string flags = format("--target={} -fintegrated-as -fno-pic -fcommon -c", triple);
    EXPECT_THAT(describe(symbols_of(clang(flags, "a.o", every_binding))),
                ElementsAre("defines fallback weak", "defines internal hidden",
                            "defines strong_with_a_long_name", "defines tentative common",
                            "needs needed", "needs needed_data", "needs optional weak"))
        << triple;
  }
}

TEST_F(SymbolTable, GccLinkTimeObjectHasItsRealSymbols) {
  scratch.write("a.c", every_binding);
  run_tool("gcc -flto -fcommon -c a.c");
  EXPECT_THAT(describe(symbols_of(read_file("a.o"))),
              ElementsAre("defines fallback weak", "defines internal hidden",
                          "defines strong_with_a_long_name", "defines tentative common",
                          "needs needed", "needs needed_data", "needs optional weak"));
}

TEST_F(SymbolTable, CoffHasNoVisibility) {
  EXPECT_THAT(
      describe(symbols_of(clang("--target=i686-w64-mingw32 -fcommon -c", "a.o", every_binding))),
      IsSupersetOf({"defines fallback weak", "defines internal", "defines strong_with_a_long_name",
                    "defines tentative common", "needs needed", "needs needed_data",
                    "needs optional weak"}));
}

TEST_F(SymbolTable, WebAssemblyNamesNeedsByTheirImports) {
  EXPECT_THAT(describe(symbols_of(
                  clang("--target=wasm32-wasi -fvisibility=default -c", "a.o", every_binding))),
              ElementsAre("defines fallback weak", "defines internal hidden",
                          "defines strong_with_a_long_name", "defines tentative", "needs needed",
                          "needs needed_data", "needs optional weak"));
}

TEST_F(SymbolTable, InlineFunctionsAreComdat) {
  for (const char* triple : {"mips-linux-gnu", "x86_64-w64-mingw32", "wasm32-wasi"}) {
    const Symbols symbols =
        symbols_of(clang(format("--target={} -xc++ -c", triple), "a.o",
                         R"(extern "C" { inline void once() {} void plain() { once(); } })"));
    ASSERT_EQ(symbols.defined.size(), 2) << triple;
    EXPECT_TRUE(symbols.defined[0].comdat) << triple;
    EXPECT_FALSE(symbols.defined[1].comdat) << triple;
  }
}

TEST_F(SymbolTable, BitcodeSaysThatItIsNotKnown) {
  EXPECT_FALSE(symbols_of(clang("-flto -c", "a.o")).known);
}

TEST_F(SymbolTable, ArchiveGivesEachMember) {
  clang("-c", "a.o", "int a;");
  clang("-c", "b.o", "int b;");
  for (const std::string key : {"rc", "rcT"}) {
    run_tool(format("ar {0} {0}.a a.o b.o", key));
    const std::vector<ObjectSymbols> members = read_symbols(key + ".a");
    ASSERT_EQ(members.size(), 2);
    EXPECT_EQ(members[1].member, "b.o");
    EXPECT_THAT(describe(members[1].symbols), ElementsAre("defines b"));
  }
}

TEST_F(SymbolTable, InterfaceDigestFollowsOnlyWhatALinkSees) {
  scratch.write("v1", "V1 { global: *; };");
  scratch.write("v2", "V2 { global: *; };");
  link("--target=powerpc-linux-gnu -shared", "libother.so", "");
  const auto digest = [&](std::string_view source, std::string_view flags = "") {
    return interface_digest(
        link(format("--target=powerpc-linux-gnu -shared {}", flags), "liba.so", source));
  };
  constexpr std::string_view base = "int f(void) { return 1; } int d[2] = {1};";
  const Digest original = digest(base);
  EXPECT_EQ(digest("static int h(int x) { return x * x; } int d[2] = {5};"
                   "int f(void) { return h(7); }"),
            original);
  EXPECT_NE(digest("int f(void) { return 1; } int d[3] = {1};"), original);
  EXPECT_NE(digest("int f = 1; int d[2] = {1};"), original);
  EXPECT_NE(digest("int g(void) { return 1; } int d[2] = {1};"), original);
  EXPECT_NE(digest("int u(void); int f(void) { return u(); } int d[2] = {1};"), original);
  EXPECT_NE(digest(base, "-Wl,-soname,liba.so.1"), original);
  EXPECT_NE(digest(base, "libother.so"), original);
  EXPECT_NE(digest(base, "-Wl,--version-script=v1"), digest(base, "-Wl,--version-script=v2"));
}

TEST_F(SymbolTable, NamesThatShareOneHugeStringAreRefused) {
  std::string source = "int " + std::string(100'000, 'x') + ";";
  for (int i = 0; i < 1000; ++i) source += format("int v{};", i);
  std::string bytes = clang("--target=i686-linux-gnu -c", "a.o", source);
  ASSERT_EQ(symbols_of(bytes).defined.size(), 1001);

  std::map<std::string_view, std::string_view> sections;
  for (const Section& section : sections_of(bytes)) sections[section.name] = section.bytes;
  std::string name;
  append_number(name, sections[".strtab"].find("xxx"), 4, ByteOrder::little);
  const std::string_view table = sections[".symtab"];
  for (size_t at = 0; at < table.size(); at += 16) name.copy(&bytes[&table[at] - bytes.data()], 4);
  EXPECT_THAT(error_of([&] { symbols_of(bytes); }), HasSubstr("more than 64 times its size"));
}

TEST_F(SymbolTable, FirstDifferenceNamesTheSection) {
  const std::string one = clang("-c", "a.o", "int f(void) { return 1; } int d = 1;");
  const std::string two = clang("-c", "a.o", "int f(void) { return 1; } int d = 2;");
  EXPECT_EQ(first_difference(one, one), std::nullopt);
  EXPECT_EQ(first_difference(one, two), "section .data");
  EXPECT_EQ(first_difference(one, one.substr(0, 70)), "byte 70");
  EXPECT_EQ(first_difference("text", "test"), "byte 2");
}

}  // namespace
}  // namespace xtc::objfile
