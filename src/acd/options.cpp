#include "acd/options.h"

#include "acd/trace.h"
#include "base/environment.h"
#include "base/error.h"
#include "base/files.h"
#include "catalog/catalog.h"

namespace xtc::acd {
namespace {

void parse_trace_option(const std::string& option, Options& options) {
  std::string_view digits = std::string_view(option).substr(2);
  if (digits.starts_with('n')) {
    options.dry_run = true;
    digits.remove_prefix(1);
  }
  const std::optional<int64_t> level =
      digits.empty() ? static_cast<int>(Detail::commands) : parse_integer(digits);
  if (!level) {
    throw usage_error(format("unknown option `{}`", option))
        .with_help("acd takes every option that starts with -v as -v[LEVEL] or -vn[LEVEL]");
  }
  options.trace_level =
      static_cast<int>(std::clamp<int64_t>(*level, 0, static_cast<int>(Detail::text)));
}

}  // namespace

Options parse_options(const std::string& call_name, const Strings& arguments) {
  Options options{call_name};
  options.temporary_parent = get_variable("TMPDIR").value_or(options.temporary_parent);
  std::optional<std::string> description;
  for (size_t i = 0; i < arguments.size(); ++i) {
    const std::string& word = arguments[i];
    const auto value = [&] {
      if (++i == arguments.size()) throw usage_error(format("`{}` needs a value after it", word));
      return arguments[i];
    };
    if (word.starts_with("-v")) {
      parse_trace_option(word, options);
    } else if (word.starts_with("-T")) {
      options.temporary_parent = word == "-T" ? value() : word.substr(2);
    } else if (word == "-name") {
      options.call_name = value();
    } else if (word == "-descr") {
      description = value();
    } else {
      options.arguments.push_back(word);
    }
  }
  options.description = description.value_or(options.call_name);
  return options;
}

Path find_description(const std::string& name) {
  if (name.starts_with('/') || name.starts_with("./") || name.starts_with("../")) return name;
  Path traditional = format("/usr/lib/{}/descr", name);
  if (is_file(traditional)) return traditional;
  const Path shipped = format("toolchains/{}.acd", name);
  if (std::optional<Path> found = catalog::find_data_file(shipped)) return *found;
  throw Error(
      format("no description is named `{}`: there is no {} and no {}", name, traditional, shipped))
      .with_help(is_file(name) ? format("write ./{} for the file in this folder", name)
                               : "name a file, as in `-descr ./FILE`");
}

}  // namespace xtc::acd
