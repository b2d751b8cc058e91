#pragma once

#include <optional>

#include "stoa/common.h"

// Instance matching: which entities of two data sets are the same.
namespace stoa {

struct LinkSide {
  std::string path;  // a table, an RDF file or a database. By default, the specification's
  std::string type;  // only this class's instances: an IRI, or a name with one of the data's prefixes
};

struct LinkOptions {
  std::string specification;  // Silk's or LIMES's XML. Without it, one is chosen from the data
  LinkSide source;
  LinkSide target;
  std::vector<std::string> ontologies;  // reasoned over with each side that is no table
  std::vector<std::string> thesauri;    // SKOS, or lists of synonyms
  std::string gold;            // the right links, as a table, an alignment or triples; it changes no link
  std::string format = "tsv";  // or nt
  std::string relation;  // for nt: owl:sameAs, skos:exactMatch or an IRI. By default, the specification's or
                         // the first
  std::string base;      // for relative IRIs, and for the ids of tables in nt
  bool guard_formulas = true;  // for tsv: an id that a spreadsheet would run gets an apostrophe before it
  std::string examples = {};   // a few right links, in any form of `gold`. Only without a specification
  bool skip_invalid = false;   // as for a load, and for the rows of a table
};

struct LinkQuality {
  uint64_t expected = 0;
  uint64_t correct = 0;
  double precision = 0;
  double recall = 0;
  double f1 = 0;
};

struct LinkSummary {
  uint64_t sources = 0;
  uint64_t targets = 0;
  uint64_t compared = 0;  // pairs
  uint64_t links = 0;
  std::string chosen_specification;  // if none was given
  std::optional<LinkQuality> quality;
  Timing timing;
};

LinkSummary link_entities(const Output& output, const LinkOptions& options, const Settings& settings = {});

}  // namespace stoa
