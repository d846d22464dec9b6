#include "describe/cm/syntax.h"

#include <utility>

#include "base/suggest.h"
#include "describe/cm/lexer.h"

namespace xtc::describe::cm {
namespace {

using enum Token::Kind;

class Parser {
 public:
  Parser(const SourceText& source, const Conditions& conditions)
      : lexer_(source, conditions), token_(lexer_.next()) {}

  Syntax cm_file() {
    Syntax syntax;
    const Token first = token_;
    const std::string keyword = first.kind == word ? to_lower(first.text) : "";
    if (keyword == "alias") {
      advance();
      syntax.kind = Syntax::Kind::alias;
      syntax.members.push_back(path());
      if (token_.kind != end) throw unexpected("the end of the file after an alias");
      return syntax;
    }
    if (keyword != "group" && keyword != "library") throw bad_start();
    advance();
    if (token_.kind == open) throw newer_syntax("an owner or a version in parentheses");
    syntax.filter = filter();
    if (keyword == "library") {
      syntax.kind = Syntax::Kind::library;
      if (!syntax.filter) {
        throw Error(lexer_.location(first), "a library must have an export filter")
            .with_help("list what it exports before `is`, such as `symbol NAME`, or write `Group`");
      }
    }
    while (token_.kind != end) syntax.members.push_back(member());
    return syntax;
  }

  Syntax sc_file(bool library) {
    Syntax syntax{.kind = library ? Syntax::Kind::library : Syntax::Kind::group};
    while (token_.kind != end) {
      if (token_.kind == colon) throw error("an SC description cannot give member classes");
      const bool marked = token_.kind == word && token_.text.starts_with('-');
      if (marked) token_.text.erase(0, 1);
      if (marked && token_.text.empty()) advance();
      syntax.members.push_back(path());
      // A CM description says for itself what it is.
      Member& added = syntax.members.back();
      if (marked && !added.name.ends_with(".cm")) added.class_name = "sclibrary";
    }
    return syntax;
  }

 private:
  Token advance(bool qualified = false) { return std::exchange(token_, lexer_.next(qualified)); }

  Error error(std::string message) const { return {lexer_.location(token_), std::move(message)}; }

  Error unexpected(std::string_view wanted) const {
    const std::string found = token_.kind == end ? "the end of the file" : "`" + token_.text + "`";
    return error(format("expected {}, but found {}", wanted, found));
  }

  Error newer_syntax(std::string_view what) const {
    return error(format("{} belongs to a later CM, and xtc does not take it", what));
  }

  Error bad_start() {
    Error plain = unexpected("`Group`, `Library` or `Alias`")
                      .with_help(did_you_mean(token_.text, {"Group", "Library", "Alias"}));
    Error privileges = newer_syntax("a list of privileges");
    for (; token_.kind != end; advance()) {
      if (token_.text == "Group" || token_.text == "Library") return privileges;
    }
    return plain;
  }

  std::optional<std::vector<Export>> filter() {
    std::vector<Export> exports;
    while (token_.kind != word || to_lower(token_.text) != "is") {
      const auto space = token_.kind == word ? name_space_called(token_.text) : std::nullopt;
      if (!space) throw bad_export();
      const Location location = lexer_.location(advance(*space == NameSpace::symbol));
      if (token_.kind != word && token_.kind != quoted) throw unexpected("a name");
      exports.push_back({{*space, advance().text}, location});
    }
    advance();
    return exports.empty() ? std::nullopt : std::optional(std::move(exports));
  }

  Error bad_export() const {
    if (contains(Strings{"library", "group", "source"}, token_.text)) {
      return newer_syntax(format("`{}(...)` in an export filter", token_.text));
    }
    if (token_.kind == open || token_.text == "-" || token_.text == "*") {
      return newer_syntax("set arithmetic in an export filter");
    }
    return unexpected("`is` or an export such as `symbol NAME`")
        .with_help(did_you_mean(token_.text,
                                {"is", "symbol", "structure", "signature", "functor", "funsig"}));
  }

  Member path() {
    if (token_.kind == open) throw newer_syntax("a list of tool options in parentheses");
    if ((token_.kind != word && token_.kind != quoted) || token_.text.empty()) {
      throw unexpected("a path");
    }
    Member member{.location = lexer_.location(token_)};
    const bool native = token_.kind == quoted;
    member.name = advance().text;
    if (!native) std::replace(member.name.begin(), member.name.end(), '\\', '/');
    if (native && member.name[0] == '$') member.name.insert(0, "./");
    return member;
  }

  Member member() {
    Member member = path();
    if (token_.kind != colon) return member;
    advance();
    if (token_.kind != word) throw unexpected("a member class");
    member.class_name = to_lower(advance().text);
    return member;
  }

  Lexer lexer_;
  Token token_;
};

}  // namespace

Syntax parse_description(const SourceText& source, Dialect dialect, const Conditions& conditions) {
  Parser parser(source, conditions);
  return dialect == Dialect::cm ? parser.cm_file() : parser.sc_file(dialect == Dialect::sc_library);
}

}  // namespace xtc::describe::cm
