#pragma once

#include <CLI/CLI.hpp>
#include <span>

#include "cli/shared_arguments.h"

// The options of `map` and `link`. They are inline because each source that includes CLI11 is slow to
// compile.
namespace stoa::cli {

inline void add_map_options(CLI::App& sub, Arguments& a) {
  CLI::Option_group* what = sub.add_option_group("What to do");
  what->add_option("MAPPING", a.paths, "R2RML, D2RQ or Triplify's configuration")->expected(1)->type_name("");
  CLI::Option* direct =
      what->add_flag("--direct", a.direct, "Write a mapping to start from, by the W3C's Direct Mapping");
  what->require_option(1);
  sub.add_option("--source", a.sides[0], "sqlite:FILE, postgresql://USER@HOST/DB or mysql://USER@HOST/DB")
      ->required()
      ->type_name("URL");
  CLI::Option* into =
      sub.add_option("--into", a.database, "Load the triples; a later run applies the difference")
          ->type_name("DB")
          ->excludes(direct)
          ->excludes("--output");
  sub.add_option("--view", a.view,
                 "What DB remembers them as. Default: the mapping's file name and the source")
      ->type_name("NAME")
      ->needs(into);
  for (CLI::Option* option : add_review(sub, a)) option->needs(into);
  sub.add_option("--format", a.format, "Default: nq, which is N-Triples if there is no named graph")
      ->type_name("")
      ->check(CLI::IsMember({"nt", "nq"}))
      ->excludes(into)
      ->excludes(direct);
}

inline void add_link_options(CLI::App& sub, Arguments& a) {
  sub.add_option("SPEC", a.paths, "Silk's or LIMES's XML. Default: one is chosen from the data, and shown")
      ->expected(1)
      ->type_name("");
  for (const size_t side : {0U, 1U}) {
    const std::string name = side == 0 ? "--source" : "--target";
    sub.add_option(name, a.sides[side], "A CSV or TSV table, an RDF file, or a database")->type_name("PATH");
    sub.add_option(name + "-class", a.classes[side], "Only the instances of this class")->type_name("IRI");
  }
  sub.add_option("--ontology", a.ontologies, "Gives equivalent and disjoint classes")
      ->type_name("FILE")
      ->allow_extra_args(false);
  sub.add_option("--thesaurus", a.thesauri, "SKOS, or a set of synonyms on each line")
      ->type_name("FILE")
      ->allow_extra_args(false);
  sub.add_option("--examples", a.examples, "A few right links, from which the specification is chosen")
      ->type_name("FILE");
  sub.add_flag("--skip-invalid", a.skip_invalid, "Leave out faulty lines and rows, with a warning");
  sub.add_option("--gold", a.gold,
                 "The right links (a table, an alignment or triples), to report precision, recall and F1")
      ->type_name("FILE");
  sub.add_option("--format", a.format, "Default: tsv")->type_name("")->check(CLI::IsMember({"tsv", "nt"}));
  sub.add_option("--relation", a.relation, "For nt, such as skos:exactMatch. Default: owl:sameAs")
      ->type_name("IRI");
}

// A usage error may repeat an argument, and a source's address may have a password.
inline std::string without_passwords(std::string message, std::span<const char* const> words) {
  for (const std::string_view word : words) {
    const size_t scheme = word.find("://");
    if (scheme == std::string_view::npos || word.find_first_of("@=", scheme) == std::string_view::npos)
      continue;
    const std::string_view secret = word.substr(scheme + 3);
    for (size_t at = 0; (at = message.find(secret, at)) != std::string::npos;)
      message.replace(at, secret.size(), "...");
  }
  return message;
}

}  // namespace stoa::cli
