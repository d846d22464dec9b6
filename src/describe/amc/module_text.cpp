#include "describe/amc/module_text.h"

namespace xtc::describe::amc {
namespace {

/// The length of the string that `text` starts with. A quote that its line does not close is taken
/// for an apostrophe.
size_t quoted_length(std::string_view text) {
  for (size_t at = 1; at < text.size() && text[at] != '\n'; at += text[at] == '\\' ? 2 : 1) {
    if (text[at] == text[0]) return at + 1;
  }
  return 1;
}

}  // namespace

std::string parse_module_name(Scanner& in) {
  const Place place = in.place();
  std::string name = expect_word(in, "a module's name");
  if (name.empty() || contains(name, '/')) {
    throw place.error(format("{} is not a module's name", to_literal(name)))
        .with_help("a module in another folder is named with `in LOCATION`");
  }
  return name;
}

std::vector<Use> parse_uses(Scanner& in) {
  std::vector<Use> uses;
  in.expect("(");
  do {
    Use& use = uses.emplace_back(Use{.place = in.place()});
    use.module = parse_module_name(in);
    if (in.accept("in")) use.location = in.identifier("a location");
    use.is_public = in.accept("public");
  } while (in.accept(","));
  if (!in.accept(")")) throw in.expected("`in`, `public`, `,` or `)`", {"in", "public"});
  return uses;
}

Header parse_header(const SourceText& source) {
  Scanner in = scan({&source});
  if (!in.accept("module type")) throw in.expected("the header `module type NAME;`", {"module"});
  Header header{.type_place = in.place()};
  header.type = in.identifier("a module type");
  if (in.accept("uses")) header.uses = parse_uses(in);
  if (in.peek() != ';') throw in.expected(header.uses.empty() ? "`uses` or `;`" : "`;`", {"uses"});
  header.body = {&source, in.place().offset + 1};
  return header;
}

Scanner& BodyReader::tokens() {
  if (!scanner_) scanner_ = scan(start_);
  return *scanner_;
}

std::string BodyReader::token() {
  Scanner& in = tokens();
  const char next = in.peek();
  const bool is_number = is_digit(next) || (next == '-' && is_digit(in.rest()[1]));
  if (in.at_end() || is_number || starts_identifier(next) || next == '"' || next == '\'') {
    return expect_word(in, "more");
  }
  return std::string(in.take(1));
}

Strings BodyReader::parameters() {
  Scanner& in = tokens();
  Strings parameters;
  if (!in.accept("(") || in.accept(")")) return parameters;
  do parameters.push_back(expect_word(in, "a name, a string or a number"));
  while (in.accept(","));
  if (!in.accept(")")) throw in.expected("`,` or `)`");
  return parameters;
}

std::string_view BodyReader::block() {
  Scanner& in = tokens();
  if (in.peek() != '{') throw in.expected("`{`");
  const Place start = in.place();
  const std::string_view text = in.rest();
  size_t depth = 0;
  for (size_t at = 0; at < text.size();) {
    const char c = text[at];
    if (c == '{') ++depth;
    if (c == '}' && --depth == 0) return in.take(at + 1).substr(1, at - 1);
    if (c == '"' || c == '\'') {
      at += quoted_length(text.substr(at));
    } else if (const size_t comment =
                   comment_length(text.substr(at), {start.source, start.offset + at})) {
      at += comment;
    } else {
      at += c == '\\' ? 2 : 1;
    }
  }
  throw start.error("the block is never closed");
}

std::string_view BodyReader::rest() {
  const std::string_view text = start_.source->text();
  const size_t unread = place().offset;
  scanner_ = scan({start_.source, text.size()});
  return text.substr(unread);
}

}  // namespace xtc::describe::amc
