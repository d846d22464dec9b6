// The module language is parsed in full, with SML/NJ's extensions: functors in structures and
// signatures, curried functors, funsigs and `where A = B`. The core language is only skimmed. It
// can mention a module in just two ways, as the head of a long name and in an `open`, and a core
// declaration lasts until a word that cannot be part of it.

#include <utility>

#include "languages/sml/skeleton_writer.h"

namespace xtc::languages::sml {
namespace {

/// What the bindings of some declarations become.
enum class Level { top, inner };

class Parser {
 public:
  Parser(const std::string& name, const std::string& text) : lexer_(name, text) { advance(); }

  Skeleton parse() {
    for (declarations(Level::top); token_.kind != Kind::end_of_text; declarations(Level::top)) {
      // An expression may stand for a declaration here.
      const uint32_t start = token_.offset;
      skim();
      if (token_.offset == start) throw expected("a declaration");
    }
    return out_.finish();
  }

 private:
  /// Bounds the recursion.
  class Nested {
   public:
    explicit Nested(Parser& parser) : depth_(parser.depth_) {
      if (++depth_ <= deepest_nesting) return;
      throw parser.lexer_.error(parser.token_.offset,
                                format("declarations nest more than {} deep", deepest_nesting));
    }
    ~Nested() { --depth_; }

   private:
    int& depth_;
  };

  // Tokens.

  Token advance() { return std::exchange(token_, lexer_.next()); }

  bool accept(Kind kind) {
    if (token_.kind != kind) return false;
    advance();
    return true;
  }

  Error expected(std::string_view what) const {
    const bool at_end = token_.kind == Kind::end_of_text;
    return lexer_.error(token_.offset, format("expected {}, but found {}", what,
                                              at_end ? "the end of the file"
                                                     : format("`{}`", token_.text.substr(0, 40))));
  }

  Token expect(Kind kind, std::string_view what) {
    if (token_.kind != kind) throw expected(what);
    return advance();
  }

  /// Expects the token that ends or divides the construct which began with `start`.
  void expect_after(const Token& start, Kind kind, std::string_view what) {
    if (accept(kind)) return;
    const Location place = lexer_.error(start.offset, {}).diagnostic().location;
    throw expected(what).with_note(
        format("{}: to go with this `{}`", to_string(place), start.text));
  }

  bool accept_constraint() { return accept(Kind::colon) || accept(Kind::seal); }

  // The core language.

  /// Passes over an expression, a pattern or a type, and stops at a token that cannot belong to it.
  /// A type in a `where` also stops at those that may follow a signature.
  void skim(bool where_type = false) {
    for (size_t brackets = 0;;) {
      switch (token_.kind) {
        case Kind::name:
          long_name();
          continue;
        case Kind::let:
          let([this] { sequence(); });
          continue;
        case Kind::left_parenthesis:
        case Kind::left_bracket:
          ++brackets;
          break;
        case Kind::right_parenthesis:
        case Kind::right_bracket:
          if (brackets == 0) return;
          --brackets;
          break;
        case Kind::semicolon:
          if (brackets == 0) return;
          break;
        case Kind::and_:
        case Kind::colon:
        case Kind::seal:
        case Kind::equals:
          if (where_type && brackets == 0) return;
          break;
        case Kind::other:
        case Kind::dot:
          break;
        default:
          if (brackets > 0) throw expected("a closing bracket");
          return;
      }
      advance();
    }
  }

  void long_name() {
    const Token head = advance();
    if (token_.kind != Kind::dot) return;
    out_.use_structure(head);
    while (accept(Kind::dot)) accept(Kind::name);
  }

  void sequence() {
    do skim();
    while (accept(Kind::semicolon));
  }

  template <typename Body>
  void let(const Body& body) {
    const Token start = advance();
    const Nested nested(*this);
    out_.write(Operation::enter);
    declarations(Level::inner);
    expect_after(start, Kind::in, "`in`");
    body();
    expect_after(start, Kind::end, "`end`");
    out_.write(Operation::leave);
  }

  // Declarations.

  void declarations(Level level) {
    const Nested nested(*this);
    while (token_.kind == Kind::semicolon || starts_declaration(token_.kind)) {
      const Token start = advance();
      switch (start.kind) {
        case Kind::semicolon:
          break;
        case Kind::core:
        case Kind::type:
          skim();
          break;
        case Kind::abstype:
          abstype(start, level);
          break;
        case Kind::local:
          local(start, level);
          break;
        case Kind::open:
          open(start, level);
          break;
        case Kind::structure:
          bindings(Space::structure, level, &Parser::structure_binding);
          break;
        case Kind::signature:
          bindings(Space::signature, level, &Parser::signature_binding);
          break;
        case Kind::functor:
          bindings(Space::functor, level, &Parser::functor_binding);
          break;
        case Kind::funsig:
          bindings(Space::funsig, level, &Parser::funsig_binding);
          break;
        default:
          throw lexer_.error(start.offset, format("`{}` belongs in a signature", start.text));
      }
    }
  }

  void abstype(const Token& start, Level level) {
    skim();
    expect_after(start, Kind::with, "`with`");
    declarations(level);
    expect_after(start, Kind::end, "`end`");
  }

  void local(const Token& start, Level level) {
    out_.write(Operation::enter);
    declarations(Level::inner);
    expect_after(start, Kind::in, "`in`");
    out_.write(Operation::enter);
    declarations(level);
    expect_after(start, Kind::end, "`end`");
    out_.write(Operation::close);
    out_.write(Operation::leave);
    out_.write(Operation::open);
  }

  /// `open A B` looks B up before it opens A.
  void open(const Token& start, Level level) {
    path(Space::structure);
    while (token_.kind == Kind::name) {
      path(Space::structure);
      out_.write(Operation::merge);
    }
    out_.write(Operation::open);
    if (level == Level::top) out_.mark_top_level(start);
  }

  /// `NAME ... and NAME ...`, where none of the definitions sees the new names.
  void bindings(Space space, Level level, void (Parser::*definition)()) {
    std::vector<Token> names;
    do {
      names.push_back(expect(Kind::name, "a name"));
      (this->*definition)();
    } while (accept(Kind::and_));
    for (auto name = names.rbegin(); name != names.rend(); ++name) {
      out_.write(Operation::bind, space, *name);
      if (level == Level::top) out_.mark_top_level(*name);
    }
  }

  // Each function from here on leaves one shape on the stack, unless it says otherwise.

  /// `A.B.X`, where X is of `space`; with arguments after it, X is a functor.
  void path(Space space) {
    Operation operation = Operation::find;
    Token name = expect(Kind::name, "the name of a module");
    while (accept(Kind::dot)) {
      out_.write(std::exchange(operation, Operation::select), Space::structure, name);
      name = expect(Kind::name, "a name after the dot");
    }
    out_.write(operation, token_.kind == Kind::left_parenthesis ? Space::functor : space, name);
  }

  void structure_binding() {
    const bool constrained = accept_constraint();
    if (constrained) signature();
    expect(Kind::equals, "`=`");
    structure();
    if (constrained) out_.write(Operation::drop);
  }

  void structure() {
    const Nested nested(*this);
    if (token_.kind == Kind::struct_) {
      const Token start = advance();
      out_.write(Operation::enter);
      declarations(Level::inner);
      expect_after(start, Kind::end, "`end`");
      out_.write(Operation::close);
    } else if (token_.kind == Kind::let) {
      let([this] { structure(); });
    } else {
      application(Space::structure);
    }
    while (accept_constraint()) {
      out_.write(Operation::drop);
      signature();
    }
  }

  /// A path and any arguments. A functor's shape is that of its final result.
  void application(Space space) {
    path(space);
    while (token_.kind == Kind::left_parenthesis) {
      const Token start = advance();
      if (token_.kind == Kind::name || token_.kind == Kind::struct_ || token_.kind == Kind::let) {
        structure();
        out_.write(Operation::drop);
      } else {
        out_.write(Operation::enter);
        declarations(Level::inner);
        out_.write(Operation::leave);
      }
      expect_after(start, Kind::right_parenthesis, "`)`");
    }
  }

  /// The parameters of a functor, and then what `result` parses in their scope.
  void with_parameters(void (Parser::*result)()) {
    out_.write(Operation::enter);
    do {
      const Token start = expect(Kind::left_parenthesis, "`(`");
      if (token_.kind == Kind::name) {
        const Token name = advance();
        constraint();
        out_.write(Operation::bind, Space::structure, name);
      } else {
        specifications();
      }
      expect_after(start, Kind::right_parenthesis, "`)`");
    } while (token_.kind == Kind::left_parenthesis);
    (this->*result)();
    out_.write(Operation::leave);
  }

  void functor_binding() {
    if (token_.kind == Kind::left_parenthesis) return with_parameters(&Parser::structure_binding);
    const bool constrained = accept_constraint();
    if (constrained) path(Space::funsig);
    expect(Kind::equals, "`=`");
    functor();
    if (constrained) out_.write(Operation::drop);
  }

  void functor() {
    if (token_.kind != Kind::let) return application(Space::functor);
    let([this] { functor(); });
  }

  void funsig_binding() { with_parameters(&Parser::signature_binding); }

  void signature_binding() {
    expect(Kind::equals, "`=`");
    signature();
  }

  void constraint() {
    expect(Kind::colon, "`:`");
    signature();
  }

  void signature() {
    const Nested nested(*this);
    if (token_.kind == Kind::sig) {
      const Token start = advance();
      out_.write(Operation::enter);
      specifications();
      expect_after(start, Kind::end, "`end`");
      out_.write(Operation::close);
    } else {
      out_.write(Operation::find, Space::signature, expect(Kind::name, "a signature"));
    }
    while (accept(Kind::where)) {
      do realization();
      while (more_realizations() && accept(Kind::and_));
    }
  }

  void structure_specification() {
    constraint();
    if (accept(Kind::equals)) use_path();
  }

  void functor_specification() {
    if (accept(Kind::colon)) return path(Space::funsig);
    with_parameters(&Parser::constraint);
  }

  // These leave the stack as it is.

  void use_path() {
    out_.use_structure(expect(Kind::name, "the name of a structure"));
    while (accept(Kind::dot)) expect(Kind::name, "a name after the dot");
  }

  /// `type t = ...` or `A = B`. The left side is a part of the signature, and no reference.
  void realization() {
    const bool is_type = accept(Kind::type);
    while (!accept(Kind::equals)) {
      const Kind kind = token_.kind;
      if (kind != Kind::name && kind != Kind::dot && kind != Kind::other &&
          kind != Kind::left_parenthesis && kind != Kind::right_parenthesis) {
        throw expected("`=`");
      }
      advance();
    }
    is_type ? skim(true) : use_path();
  }

  /// Whether an `and` goes on with a `where`, rather than with the enclosing declaration.
  bool more_realizations() const {
    if (token_.kind != Kind::and_) return false;
    Lexer ahead = lexer_;
    if (ahead.next().kind == Kind::type) return true;
    const Kind after_name = ahead.next().kind;
    return after_name == Kind::dot ||
           (after_name == Kind::equals && ahead.next().kind == Kind::name);
  }

  void specifications() {
    while (token_.kind == Kind::semicolon || starts_declaration(token_.kind)) {
      const Token start = advance();
      switch (start.kind) {
        case Kind::semicolon:
          break;
        case Kind::core:
        case Kind::type:
          skim();
          break;
        case Kind::sharing:
          sharing();
          break;
        case Kind::structure:
          bindings(Space::structure, Level::inner, &Parser::structure_specification);
          break;
        case Kind::functor: {
          const Nested nested(*this);
          bindings(Space::functor, Level::inner, &Parser::functor_specification);
          break;
        }
        case Kind::include:
          do {
            signature();
            out_.write(Operation::open);
          } while (token_.kind == Kind::name);
          break;
        default:
          throw lexer_.error(start.offset, format("a signature cannot hold `{}`", start.text));
      }
    }
  }

  void sharing() {
    do {
      const bool of_types = accept(Kind::type);
      do {
        if (token_.kind != Kind::name) throw expected("a name");
        of_types ? long_name() : use_path();
      } while (accept(Kind::equals));
    } while (accept(Kind::and_));
  }

  Lexer lexer_;
  Token token_;
  SkeletonWriter out_;
  int depth_ = 0;
};

}  // namespace

Skeleton parse_skeleton(const std::string& name, const std::string& text) {
  return Parser(name, text).parse();
}

}  // namespace xtc::languages::sml
