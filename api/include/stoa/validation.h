#pragma once

#include <map>
#include <optional>
#include <string>

#include "stoa/rows.h"

namespace stoa {

struct ValidateOptions {
  // The standard report as nt, nq, ttl, trig, rdfxml or jsonld; its results as table, tsv, csv, json or xml;
  // or none.
  std::string format = "ttl";
  std::string base;  // by default, each file's own IRI
  bool explicit_only = false;
  // Whether the shapes' sh:rule values are applied first, for this call alone. Never with `explicit_only`.
  bool apply_rules = true;
  bool guard_formulas = true;                        // as in QueryOptions
  std::map<std::string, std::string> contexts = {};  // as in ChangeOptions
  std::optional<std::string> text = {};              // shapes in memory, beside those of any paths
  // If set, it gets each result as seven terms: severity, focus node, path, value, message, constraint
  // component and shape. A path that is no property is a literal in SPARQL's syntax.
  RowVisitor on_results = {};
};

struct ValidationSummary {
  bool conforms = true;
  std::map<std::string, uint64_t> results;  // by the IRI of their severity
  uint64_t shapes = 0;                      // that have targets
  uint64_t focus_nodes = 0;                 // added up over those
  uint64_t derived_facts = 0;               // by the shapes' rules
  Timing timing;
};

}  // namespace stoa
