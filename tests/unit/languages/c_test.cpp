#include "languages/c/code_view.h"
#include "languages/c/mentions.h"
#include "languages/c/objects.h"
#include "support/testing.h"

namespace xtc::languages::c {
namespace {

bool alike(std::string_view left, std::string_view right, Dialect dialect = {}) {
  return code_of(left, dialect) == code_of(right, dialect);
}

/// Whether the word "old" in this text can be replaced with no effect.
bool is_comment(const std::string& text, Dialect dialect = {}) {
  return alike(text, replace_all(text, "old", "new"), dialect);
}

TEST(CodeView, CommentsDoNotCount) {
  for (const char* text :
       {"/* old */ int a;", "/** \\brief old fallback thread */", "#define A \"\\n\" /* old */\n",
        "int a; // old\n", "// a \\\n b\n/* it's \"old */", "/*\r\n old\r\n*/\r\n",
        "#include <a/b.h> /* old */\n", "char c = '\"'; /* old */", "f(\"\\\"\"); // old\n",
        "#define A /* old */ \\\n 1\n", "#error don't\n/* old */", "x = L'a';\n// old\n",
        "#define A \"a\\n\" /* x */\n/* old */"}) {
    EXPECT_TRUE(is_comment(text)) << text;
  }
  EXPECT_TRUE(alike("int a;\n", "int a;\n\n/* more */\n"));
}

TEST(CodeView, WhatOnlyLooksLikeACommentCounts) {
  for (const char* text :
       {"\"/* old */\"", "\"\\\"/* old */\"", "R\"(\" /* old */ \")\"", "R\"(\n// old\n)\"",
        "#include <a//old>\n", "#if __has_include(<a/*old*/>)\n", "/* a *\\\n/ old /* */",
        "1'0 + '\"' + \"/* old */\"", "\"?\?/\" /* old */ \"", "// a\rint old;\n", "/* old",
        "\"a\\\n/* old */\"", "/* old, falls through */"}) {
    EXPECT_FALSE(is_comment(text)) << text;
  }
  EXPECT_FALSE(is_comment("#define URL http://old\n", {.line_comments = false}));
}

TEST(CodeView, CodeKeepsItsPlace) {
  EXPECT_FALSE(alike("/* a */ x", "/* a\n */ x"));
  EXPECT_FALSE(alike("a/**/b", "ab"));
  EXPECT_FALSE(alike("#define A /*\n*/ 1\n", "#define A /**/\n 1\n"));
  EXPECT_FALSE(alike("#line 1 /*\n*/\nx", "#line 1\n\nx"));
  EXPECT_TRUE(alike("/* a */ x", "/* abc */ x"));
  EXPECT_FALSE(alike("/* a */ x", "/* abc */ x", {.columns = true}));
  EXPECT_TRUE(alike("/* a */ x", "/* b */ x", {.columns = true}));
}

TEST(Mentions, FindsEveryKindOfSearch) {
  const Mentions found = find_mentions(
      "# include <a.h>\n#include_next\"b.h\"\n#ifdef __has_include\n#if __has_include ( <c.h> "
      ")\nint included;");
  Strings names;
  for (const HeaderName& header : found.headers) names.push_back(header.name);
  EXPECT_THAT(names, testing::ElementsAre("a.h", "b.h", "c.h"));
  EXPECT_TRUE(found.headers[1].quoted && found.headers[1].next);
  EXPECT_FALSE(found.computed_include || found.computed_test || found.assembler_files);
  EXPECT_TRUE(find_mentions("#include NAME\n").computed_include);
  EXPECT_TRUE(find_mentions("#define HAS __has_include\n").computed_test);
}

TEST(Symbols, AMangledNameHasAQualifiedOne) {
  EXPECT_EQ(qualified_name("_ZN2ns3Box3getEi"), "ns::Box::get");
  EXPECT_EQ(qualified_name("_ZTVN2ns3BoxE"), "ns::Box");
  EXPECT_EQ(qualified_name("_Z4nameB5cxx11v"), "name");
  EXPECT_EQ(qualified_name("_Z1fIiEvT_"), "f");
  EXPECT_EQ(qualified_name("_ZN3BoxltEi"), "Box::operator");
  EXPECT_EQ(qualified_name("plain"), "");
}

}  // namespace
}  // namespace xtc::languages::c
