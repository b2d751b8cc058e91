#pragma once

#include "cli/server/arguments.h"
#include "cli/shared_arguments.h"

// The options of the commands that work on a database. They are inline because each source that includes
// CLI11 is slow to compile.
namespace stoa::cli {

inline void add_database(CLI::App& sub, Arguments& a) {
  sub.add_option("DB", a.database, "The database's folder")->required()->type_name("");
}

// A URL may have an equals sign, and a file's name seldom has.
inline void add_contexts(CLI::App& sub, Arguments& a) {
  const auto set = [&a](const std::vector<std::string>& settings) {
    for (const std::string& setting : settings) {
      const size_t equals = setting.rfind('=');
      if (equals == std::string::npos) throw CLI::ValidationError("--context", "expected URL=FILE");
      a.contexts[setting.substr(0, equals)] = setting.substr(equals + 1);
    }
  };
  sub.add_option_function<std::vector<std::string>>("--context", set, "The local file of a JSON-LD context")
      ->type_name("URL=FILE")
      ->allow_extra_args(false);
}

inline void add_change(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  sub.add_option("PATH", a.paths, "Files, folders, or - for standard input")->required()->type_name("");
  sub.add_option("--format", a.format,
                 "nt, nq, ttl, trig, rdfxml, jsonld, ofn, owx, omn, obo or rls. Default: the content decides")
      ->type_name("NAME");
  sub.add_option("--graph", a.graph, "The named graph for triples")->type_name("IRI");
  sub.add_flag("--json", a.json, "Print the summary as JSON");
  add_reading(sub, a);
  add_contexts(sub, a);
  sub.add_flag("--shacl-rules", a.shacl_rules, "Take the sh:rule values of the files for rules");
  add_review(sub, a);
}

inline void add_sparql(CLI::App& sub, Arguments& a, const std::string& kind) {
  add_database(sub, a);
  CLI::Option* file = sub.add_option("FILE", a.paths, "The " + kind + "'s file, or - for standard input")
                          ->expected(1)
                          ->type_name("");
  sub.add_option_function<std::string>(
         "-e", [&a](const std::string& text) { a.text = text; }, "The " + kind + " itself")
      ->excludes(file);
  sub.add_flag("--dry-run", a.dry_run, "Only parse the " + kind);
}

inline void add_load_options(CLI::App& sub, Arguments& a) {
  add_change(sub, a);
  sub.add_flag("--replace", a.replace, "Each file takes the place of what its path has brought before");
  sub.add_option("--in-place-of", a.in_place_of, "Replace this source, or folder of sources, by the one PATH")
      ->type_name("SOURCE");
  sub.add_option("--as", a.source, "The name of the one PATH's source. Default: its absolute path")
      ->type_name("NAME");
  add_reasoning(sub, a, "none, rdfs, rl, horn or dl; remembered. Default: dl");
  add_search_seconds(sub, a);
  sub.add_flag("--consistent", a.consistent, "From now on, refuse any change that leads to a contradiction");
  sub.add_flag_function(
      "--union-graphs,!--no-union-graphs", [&a](int64_t count) { a.union_graphs = count > 0; },
      "Reason over the named graphs too, as part of the default graph; remembered");
  sub.add_flag("--no-imports", a.no_imports,
               "Do not look for the files of the ontologies that owl:imports names");
}

inline void add_query_options(CLI::App& sub, Arguments& a) {
  add_sparql(sub, a, "query");
  add_format(
      sub, a, {"table", "tsv", "csv", "json", "xml", "nt", "nq", "ttl", "trig", "rdfxml", "jsonld"},
      "Default: as the output's name says, else table on a terminal, else tsv; for a graph, ttl or nt");
  add_formula_guard(sub, a);
  sub.add_flag("--explicit", a.explicit_only, "Ask the loaded facts alone");
  sub.add_flag("--one-name", a.one_name,
               "Answer with one name for each individual, not with all its equal names");
  add_parameters(sub, a, "The term that ?NAME stands for, such as :bob, <IRI>, 5 or '\"text\"'");
  CLI::Option* plan = sub.add_flag("--plan", a.plan, "Show the plan instead of the answers");
  sub.add_flag("--analyze", a.analyze, "Run the query, and show the plan with each step's rows and time")
      ->excludes(plan);
}

inline void add_update_options(CLI::App& sub, Arguments& a) {
  add_sparql(sub, a, "update");
  sub.add_flag("--json", a.json, "Print the summary as JSON");
  add_max_facts(sub, a);
  for (CLI::Option* option : add_review(sub, a)) option->excludes("--dry-run");
}

inline void add_sources_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  CLI::Option* drop =
      sub.add_option("--drop", a.dropped,
                     "Take out all that these sources, or folders of them, alone have brought")
          ->type_name("SOURCE...");
  sub.add_option("--graph", a.graph, "Drop only those of this named graph")->type_name("IRI")->needs(drop);
  sub.add_flag("--json", a.json, "Print the list, or the summary, as JSON");
  for (CLI::Option* option : add_review(sub, a)) option->needs(drop);
}

inline void add_rules_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  sub.add_flag("--ontology", a.with_ontology, "Also the ontology's rules that have a match");
  sub.add_flag("--json", a.json, "Print them as JSON");
}

inline void add_export_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  add_format(sub, a, {"nt", "nq", "ttl", "trig", "rdfxml", "jsonld", "csv", "tsv", "json", "xml", "table"},
             "Default: as the output's name says, else nt; for a predicate, as for a query");
  sub.add_flag("--sorted", a.sorted, "In a fixed order, so that two exports can be compared");
  sub.add_option("--predicate", a.predicate, "Only this one's facts, of any arity, as a table")
      ->type_name("NAME");
  add_formula_guard(sub, a);
  CLI::Option* loaded = sub.add_flag("--explicit", a.explicit_only, "Loaded facts only");
  sub.add_flag("--inferred", a.inferred_only, "Derived facts only")->excludes(loaded);
}

inline void add_explain_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  sub.add_option_function<std::string>(
         "FACT", [&a](const std::string& text) { a.text = text; },
         "A triple, 'S P O'; 'p(a, b, c)'; an unsatisfiable class; or the word contradiction")
      ->required()
      ->type_name("");
  add_format(sub, a, {"text", "json", "dot"}, "Default: as the output's name says, else text");
  sub.add_flag("--json", a.json, "The same as --format json");
}

inline void add_validate_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  sub.add_option("SHAPES", a.paths,
                 "Files, folders, or - for standard input. Default: the shapes that were loaded")
      ->type_name("");
  add_format(
      sub, a, {"ttl", "nt", "nq", "trig", "rdfxml", "jsonld", "table", "tsv", "csv", "json", "xml"},
      "The standard report, or a row for each result. Default: as the output's name says, else table on a "
      "terminal, else ttl");
  add_formula_guard(sub, a);
  add_contexts(sub, a);
  sub.add_flag("--explicit", a.explicit_only, "Validate the loaded facts alone");
  sub.add_flag("--no-rules", a.no_rules, "Do not apply the shapes' rules first");
  sub.add_flag("--allow-warnings", a.allow_warnings,
               "End with status 0 if all results are warnings or information");
}

inline void add_stats_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  CLI::Option* json = sub.add_flag("--json", a.json, "Print them as JSON");
  CLI::Option* contents =
      sub.add_flag("--contents", a.contents,
                   "List the classes, properties and graphs, and which properties join which classes");
  sub.add_flag("--void", a.as_void, "The same as VoID, in Turtle unless the output's name says otherwise")
      ->excludes(json)
      ->excludes(contents);
}

inline void add_backup_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  sub.add_option("COPY", a.paths, "A new or empty folder")->required()->expected(1)->type_name("");
}

inline void add_serve_options(CLI::App& sub, Arguments& a) {
  add_database(sub, a);
  add_server_options(sub, a.server);
}

}  // namespace stoa::cli
