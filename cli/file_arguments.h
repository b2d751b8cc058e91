#pragma once

#include "cli/shared_arguments.h"
#include "stoa/ontology.h"

// The options of the commands that work on files alone. They are inline because each source that includes
// CLI11 is slow to compile.
namespace stoa::cli {

inline void add_run_options(CLI::App& sub, Arguments& a) {
  sub.add_option("PROGRAM", a.paths, "A .rls file")->required()->expected(1)->type_name("");
  sub.add_option("--print", a.print, "Print this predicate's facts")
      ->type_name("PREDICATE")
      ->allow_extra_args(false);
  sub.add_option_function<std::string>(
         "--explain", [&a](const std::string& text) { a.text = text; }, "Show a proof of this fact")
      ->type_name("FACT");
  add_format(sub, a, {"text", "json", "dot"}, "Of the proof. Default: as the output's name says, else text");
  sub.add_flag("--count", a.count, "Print every predicate's number of facts");
  sub.add_option("--export-dir", a.export_folder, "Where @export writes. Default: the current folder")
      ->type_name("FOLDER");
  add_reading(sub, a);
}

inline void add_check_options(CLI::App& sub, Arguments& a) {
  sub.add_option("PATH", a.paths, "Rule files, ontologies, folders, or -")->required()->type_name("");
  sub.add_flag("--json", a.json, "Print the report as JSON");
  add_reasoning(sub, a, "For an ontology: none, rdfs, rl, horn or dl. Default: horn");
  add_search_seconds(sub, a);
  add_parameters(sub, a);
  add_chase(sub, a);
}

inline void add_classify_options(CLI::App& sub, Arguments& a) {
  sub.add_option("PATH", a.paths, "Ontologies, folders, -, or one database")->required()->type_name("");
  sub.add_flag("--direct", a.direct, "Only the hierarchy: equivalent classes and direct superclasses");
  sub.add_flag("--properties", a.properties, "Pairs of properties instead. An ontology gets both");
  add_format(sub, a, {"table", "tsv", "csv", "json", "xml", "nt", "ttl", "rdfxml", "jsonld"},
             "The last three write an ontology. Default: as the output's name says, else table on a "
             "terminal, else tsv");
  add_search_seconds(sub, a);
  add_formula_guard(sub, a);
}

inline void add_entails_options(CLI::App& sub, Arguments& a) {
  sub.add_option("PATH", a.paths, "Ontologies, folders, -, or one database")->required()->type_name("");
  sub.add_option("--conclusion", a.conclusion, "The axioms and facts that are to follow")
      ->required()
      ->type_name("FILE");
  add_search_seconds(sub, a);
}

inline void add_find_options(CLI::App& sub, Arguments& a) {
  using Wanted = FindOptions::Wanted;
  sub.add_option(
         "PATH", a.paths,
         "One database, or ontologies and folders; and last a class expression in the Manchester syntax")
      ->required()
      ->expected(2, -1)
      ->type_name("");
  CLI::Option* types = sub.add_flag("--types", a.types, "Each instance with its most specific classes");
  std::vector others{types};
  for (const auto& [name, wanted, help] :
       {std::tuple("--subclasses", Wanted::subclasses, "Its subclasses, in place of its instances"),
        std::tuple("--superclasses", Wanted::superclasses, "Its superclasses"),
        std::tuple("--equivalent", Wanted::equivalent_classes, "Its equivalent classes")}) {
    CLI::Option* flag = sub.add_flag_callback(
        name, [&a, chosen = wanted] { a.wanted = chosen; }, help);
    for (CLI::Option* other : others) flag->excludes(other);
    others.push_back(flag);
  }
  sub.add_flag("--direct", a.direct, "Only those with no named class strictly between");
  add_format(sub, a, {"table", "tsv", "csv", "json", "xml"},
             "Default: as the output's name says, else table on a terminal, else tsv");
  add_search_seconds(sub, a);
  add_formula_guard(sub, a);
}

inline void add_rewrite_options(CLI::App& sub, Arguments& a) {
  sub.add_option("PATH", a.paths, "Ontologies, folders, or -")->required()->type_name("");
  sub.add_option_function<uint64_t>(
         "--max-rules", [&a](const uint64_t& rules) { a.max_rules = rules; },
         "Stop with status 4 if it takes more. Default: " + std::to_string(RewriteOptions().max_rules))
      ->type_name("N")
      ->check(whole_number(0, INT64_MAX));
  sub.add_flag("--same-as", a.same_as,
               "Add rules for owl:sameAs and owl:differentFrom in data, even if nothing else needs equality");
}

inline void add_nrql_options(CLI::App& sub, Arguments& a) {
  sub.add_option("FILE", a.paths, "The forms, or - for standard input. Default: a prompt")
      ->expected(1)
      ->type_name("");
  sub.add_option("--db", a.database, "Start with this database's facts; it is only read")->type_name("DB");
  sub.add_flag("--racer2-variables", a.racer2_variables,
               "As in Racer 2, $?x variables must differ, and ?x need not");
}

inline void add_generate_options(CLI::App& sub, Arguments& a) {
  sub.add_option("BENCHMARK", a.benchmark, "lubm, uobm, reactome or uniprot")->required()->type_name("");
  sub.add_option("--scale", a.scale, "Universities, pathways or protein entries. Default: 1")
      ->type_name("N")
      ->check(whole_number(1, UINT32_MAX));
  sub.add_option("--seed", a.seed, "Default: 0")->type_name("N")->check(whole_number(0, UINT64_MAX));
  sub.add_option("--ontology", a.ontology, "Write the ontology here")->type_name("FILE");
}

}  // namespace stoa::cli
