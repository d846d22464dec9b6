// A dry run of an acd description. The files are its arguments, itself, and what it may include.

#include "acd/acd.h"

#include "support/fuzzing.h"

namespace xtc::fuzz {
namespace {

void fuzz(std::string_view input) {
  const Strings files = split_files(input, 3);
  acd::Options options = acd::parse_options("acd", split_words(decode_text(files[0], "words")));
  options.description = "main";
  options.dry_run = true;
  options.trace_level = 4;
  bool reported = false;
  const acd::Host host{
      .write_trace = [](std::string_view) {},
      .report = [&](const Diagnostic&, Severity) { reported = true; },
      .read_description =
          [&](const std::string& name) { return SourceText(name, files[name == "main" ? 1 : 2]); },
  };
  const bool succeeded = acd::run(options, host);
  expect(succeeded || reported, "a failure is reported");
}

const Target target("acd", fuzz);

}  // namespace
}  // namespace xtc::fuzz
