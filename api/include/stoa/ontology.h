#pragma once

#include <map>

#include <optional>
#include "stoa/common.h"

namespace stoa {

// The axioms that a result does not fully cover. It is sound all the same.
struct Uncovered {
  std::map<std::string, uint64_t> counts;                  // by kind
  std::map<std::string, std::vector<std::string>> axioms;  // of each kind, in order of their text

  bool empty() const { return counts.empty(); }
};

struct ClassifyOptions {
  // Only equivalent classes, and those with no class strictly between them.
  bool direct = false;
  std::string format = "tsv";  // table, tsv, csv, json or xml; or nt, ttl, rdfxml or jsonld for an ontology
  std::string base;            // by default, each file's own IRI
  bool guard_formulas = true;  // as in QueryOptions
  // The pairs `?property ?superproperty` in place of those of classes. An ontology gets both.
  bool properties = false;
  std::optional<double> search_seconds;  // as in ChangeOptions
};

struct ClassifyReport {
  uint64_t classes = 0;
  uint64_t pairs = 0;
  std::vector<std::string> unsatisfiable;  // in order, with the files' prefixes
  Uncovered uncovered;
  Timing timing;
  std::vector<std::string> unsatisfiable_classes;  // the same, as in Statistics
  uint64_t unsatisfiable_roots = 0;
  uint64_t properties = 0;  // if they were asked for
};

// For classify(), entails() and find(), `paths` are files and folders, or one database, which is only read.

// Writes the solutions `?class ?superclass` that the ontology entails, for distinct named
// classes other than owl:Thing. An unsatisfiable class has the one superclass owl:Nothing. An
// inconsistent ontology is an Error of the kind `contradiction`.
ClassifyReport classify(const std::vector<std::string>& paths, const Output& output,
                        const ClassifyOptions& options = {}, const Settings& settings = {});

struct EntailsOptions {
  std::string base;
  std::optional<double> search_seconds;  // as in ChangeOptions
};

enum class Entailed { yes, no, undecided };

struct EntailsReport {
  Entailed answer = Entailed::undecided;
  Uncovered uncovered;  // what keeps it from being decided, unless the time ran out
  Timing timing;
};

// Whether every axiom and assertion in the file `conclusion` follows, by OWL 2's Direct Semantics. An
// inconsistent ontology is an Error of the kind `contradiction`.
EntailsReport entails(const std::vector<std::string>& paths, const std::string& conclusion,
                      const EntailsOptions& options = {}, const Settings& settings = {});

struct FindOptions {
  // An equivalent class is a subclass and a superclass too.
  enum class Wanted { instances, subclasses, superclasses, equivalent_classes };

  Wanted wanted = Wanted::instances;
  bool direct = false;         // only those with no named class strictly between
  bool types = false;          // each instance with each of its most specific classes
  std::string format = "tsv";  // table, tsv, csv, json or xml
  std::string base;
  bool guard_formulas = true;            // as in QueryOptions
  std::optional<double> search_seconds;  // as in ChangeOptions
};

struct FindReport {
  uint64_t found = 0;
  Uncovered uncovered;
  Timing timing;
};

// Writes the solutions `?instance` or `?class` for a class expression in the Manchester syntax. An
// inconsistent ontology is an Error of the kind `contradiction`.
FindReport find(const std::vector<std::string>& paths, std::string_view expression, const Output& output,
                const FindOptions& options = {}, const Settings& settings = {});

struct RewriteOptions {
  uint64_t max_rules = 200'000;  // which bounds the search too
  // Give owl:sameAs, owl:differentFrom and owl:Nothing in data their meaning, even if nothing else needs
  // equality or a constraint.
  bool same_as = false;
  std::string base;
};

struct RewriteReport {
  uint64_t axioms = 0;
  uint64_t rules = 0;
  uint64_t facts = 0;
  uint64_t fresh_predicates = 0;
  // It has neither equality nor constraints, so it takes owl:sameAs for a property like any other.
  bool is_standard = false;
  Uncovered uncovered;
  Timing timing;
};

// Writes a Datalog program that entails the same assertions about named individuals as the ontology in these
// files or folders, over any data. Past the limit it writes nothing, and throws an Error of the kind `limit`.
RewriteReport rewrite(const std::vector<std::string>& paths, const Output& output,
                      const RewriteOptions& options = {}, const Settings& settings = {});

}  // namespace stoa
