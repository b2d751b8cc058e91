#pragma once

#include "cli/arguments.h"
#include "cli/grammar_help.h"
#include "cli/validators.h"

// The options that several commands have. They are inline because each source that includes CLI11 is slow to
// compile.
namespace stoa::cli {

inline void add_common_options(CLI::App& sub, Arguments& a) {
  constexpr uint64_t kMostThreads = 4096;
  const auto common = [](CLI::Option* option) { return option->group(kCommonGroup); };
  common(sub.add_flag("-q,--quiet", a.quiet, "No progress and no summary"));
  common(sub.add_option("--threads", a.threads, "Default: all cores that the process may use"))
      ->type_name("N")
      ->check(whole_number(1, kMostThreads));
  common(
      sub.add_option("--memory", a.memory, "Such as 512M or 2G. Default: most of what the process may use"))
      ->type_name("SIZE")
      ->transform(size_in_bytes());
  common(sub.add_option("--base", a.base, "For relative IRIs. Default: each file's own"))->type_name("IRI");
  common(
      sub.add_option("-o,--output", a.output,
                     "Default: -, standard output. The extension chooses the format; .gz and .zst compress"))
      ->type_name("FILE");
  common(sub.add_flag("--profile", a.profile, "Show time by phase and by rule"));
}

inline void add_timeout(CLI::App& sub, Arguments& a) {
  sub.add_option_function<double>(
         "--timeout", [&a](const double& seconds) { a.timeout = seconds; },
         "Stop with status 4 after this time, and change nothing")
      ->type_name("SECONDS")
      ->check(duration_in_seconds());
}

inline void add_format(CLI::App& sub, Arguments& a, const std::vector<std::string>& names,
                       const std::string& description) {
  sub.add_option("--format", a.format, description)->type_name("")->check(CLI::IsMember(names));
}

inline void add_chase(CLI::App& sub, Arguments& a) {
  const auto set = [&a](const std::string& name) {
    a.chase = name == "skolem" ? ChaseVariant::skolem : ChaseVariant::restricted;
  };
  sub.add_option_function<std::string>("--chase", set, "For existential rules. Default: restricted")
      ->type_name("")
      ->check(CLI::IsMember({"restricted", "skolem"}));
}

inline void add_parameters(CLI::App& sub, Arguments& a,
                           const std::string& description = "A value for an @parameter") {
  const auto set = [&a](const std::vector<std::string>& settings) {
    for (const std::string& setting : settings) {
      const size_t equals = setting.find('=');
      if (equals == std::string::npos) throw CLI::ValidationError("--param", "expected NAME=VALUE");
      a.parameters[setting.substr(0, equals)] = setting.substr(equals + 1);
    }
  };
  sub.add_option_function<std::vector<std::string>>("--param", set, description)
      ->type_name("NAME=VALUE")
      ->allow_extra_args(false);
}

inline void add_max_facts(CLI::App& sub, Arguments& a) {
  sub.add_option_function<uint64_t>(
         "--max-facts", [&a](const uint64_t& facts) { a.max_facts = facts; },
         "Stop with status 4 after deriving more")
      ->type_name("N")
      ->check(whole_number(0, INT64_MAX));
}

inline void add_reading(CLI::App& sub, Arguments& a) {
  sub.add_flag("--strict", a.strict, "Refuse all that the format's standard refuses");
  sub.add_flag("--skip-invalid", a.skip_invalid,
               "Pass over bad statements of N-Triples, N-Quads, Turtle and TriG, and bad rows of tables");
  sub.add_option("--import-dir", a.import_folder, "Where @import looks. Default: the rule file's folder")
      ->type_name("FOLDER");
  add_max_facts(sub, a);
  add_parameters(sub, a);
  add_chase(sub, a);
}

inline void add_reasoning(CLI::App& sub, Arguments& a, const std::string& description) {
  const auto set = [&a](const std::string& name) {
    for (const Reasoning mode :
         {Reasoning::none, Reasoning::rdfs, Reasoning::rl, Reasoning::horn, Reasoning::dl}) {
      if (name == to_string(mode)) a.reasoning = mode;
    }
    if (!a.reasoning)
      throw CLI::ValidationError("--reasoning",
                                 "'" + name + "' is not supported; there are none, rdfs, rl, horn and dl");
  };
  sub.add_option_function<std::string>("--reasoning", set, description)->type_name("MODE");
}

inline void add_search_seconds(CLI::App& sub, Arguments& a) {
  sub.add_option_function<double>(
         "--search-seconds", [&a](const double& seconds) { a.search_seconds = seconds; },
         "How long reasoning by cases may take. Default: 30, and 5 for each million facts")
      ->type_name("SECONDS")
      ->check(CLI::NonNegativeNumber);
}

// Returns its options.
inline std::array<CLI::Option*, 2> add_review(CLI::App& sub, Arguments& a) {
  return {sub.add_option_function<std::string>(
                 "--changes", [&a](const std::string& path) { a.changes = path; },
                 "Write the triples added and removed, loaded and derived, as RDF Patch")
              ->type_name("FILE"),
          sub.add_flag("--trial", a.trial, "Show the summary and the changes, and commit nothing")};
}

inline void add_formula_guard(CLI::App& sub, Arguments& a) {
  sub.add_flag("--no-formula-guard", a.no_formula_guard,
               "Put no ' before a cell that a spreadsheet would run");
}

}  // namespace stoa::cli
