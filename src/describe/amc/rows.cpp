#include "describe/amc/rows.h"

namespace xtc::describe::amc {

constexpr std::string_view format_version = "1";

std::string first_row(std::string_view format_name) {
  return format("{} {};\n", format_name, format_version);
}

std::string format_row(std::string_view verb, const Strings& fields) {
  Strings literals;
  for (const std::string& field : fields) literals.push_back(to_literal(field));
  return format("{} {};", verb, join(literals, ", "));
}

std::vector<Row> parse_rows(const SourceText& source, std::string_view format_name) {
  Scanner in = scan({&source});
  in.expect(format_name);
  if (const Place place = in.place(); expect_word(in, "a version") != format_version) {
    throw place.error("another version of xtc wrote this file");
  }
  in.expect(";");
  std::vector<Row> rows;
  while (!in.at_end()) {
    Row& row = rows.emplace_back(Row{.place = in.place()});
    row.verb = in.identifier("a row");
    do row.fields.push_back(expect_word(in, "a string"));
    while (in.accept(","));
    in.expect(";");
  }
  return rows;
}

}  // namespace xtc::describe::amc
