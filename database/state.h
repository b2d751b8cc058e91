#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/fault.h"
#include "core/prefixes.h"
#include "owl/model/ontology.h"
#include "owl/services/root_causes.h"
#include "stoa/database.h"
#include "storage/store.h"

// What a database holds besides terms and facts. Each part lies in a note of its own, so that a command reads
// only the parts that it needs, and a commit writes only those that have changed. Nothing else in this folder
// knows their notes or their bytes; docs/storage.md has both.
//
// A part that was never written reads as its default. One that is damaged is a Fault that names it.
namespace stoa {

// Whoever has stated a fact or a rule. These two have no record.
using SourceId = uint32_t;
inline constexpr SourceId kEarlierSource = 0;  // all from before the database remembered sources
inline constexpr SourceId kUpdatesSource = 1;

// The settings and the rules, and what the last change has found.
struct Catalog {
  static constexpr uint64_t kUncounted = UINT64_MAX;  // an older catalog lacks the count

  struct StoredRule {
    std::string source;
    Place place;
    std::vector<SourceId> stated_by{kEarlierSource};  // ascending, and never empty
  };

  Reasoning reasoning = Reasoning::dl;
  ChaseVariant chase = ChaseVariant::restricted;
  bool refuses_contradictions = false;
  bool union_graphs = false;
  uint64_t rule_revision = 0;
  uint64_t next_scope = 1;
  std::vector<StoredRule> rules;

  // As the last change left them.
  uint64_t ontology_rules = 0;
  std::vector<Contradiction> contradictions;
  std::map<std::string, uint64_t> uncovered_axioms;
  uint64_t demanded_rules = 0;
  uint64_t axioms_in_named_graphs = kUncounted;
};

Catalog read_catalog(const Store& store);
void write_catalog(const Catalog& catalog, Store& store);

// A loaded file that has blank nodes, and the scope that they were given.
struct BlankScope {
  uint64_t scope = 0;
  uint64_t digest = 0;
  std::string graph;
  std::string path;

  bool operator==(const BlankScope&) const = default;
};

// In the order in which they were loaded. A parser's thread may read them from a copy of the notes.
std::vector<BlankScope> read_blank_scopes(const Notes& notes);
void write_blank_scopes(const std::vector<BlankScope>& scopes, Store& store);

// A file as it was when it was read. InputFile says what the numbers are.
struct FileVersion {
  std::string path;  // absolute
  uint64_t size = 0;
  uint64_t stamp = 0;
  uint64_t start_fingerprint = 0;
  uint64_t fingerprint = 0;

  bool operator==(const FileVersion&) const = default;
};

// A file or a view that has brought facts or rules. Claims has its facts, and the catalog its rules.
struct SourceRecord {
  SourceId id = 0;
  SourceSummary::Kind kind = SourceSummary::Kind::file;
  std::string name;
  std::string graph;
  // Whether the database has from it just what `files` gave, under the options whose hash is `reading`.
  bool is_exact = false;
  uint64_t reading = 0;
  std::vector<FileVersion> files;  // none if one was a stream
  std::vector<uint64_t> blank_scopes;
  std::vector<std::string> prefixes;  // those of the database that it has declared
  // Its ontologies' header.
  std::vector<TermId> ontologies;
  std::vector<TermId> versions;
  std::vector<TermId> imports;

  bool operator==(const SourceRecord&) const = default;
};

// By ascending id.
std::vector<SourceRecord> read_sources(const Store& store);
void write_sources(const std::vector<SourceRecord>& sources, Store& store);

// Those that the loaded files declared.
Prefixes read_prefixes(const Store& store);
void write_prefixes(const Prefixes& prefixes, Store& store);

// Format 1 has these in place of sources. By view: for each predicate, the table that has the view's share of
// it.
using Views = std::map<std::string, std::map<Predicate, Predicate>>;

Views read_views(const Store& store);
void erase_views(Store& store);

// By the name of what a connection reached: the name of the stored view that it has taken over.
using ViewClaims = std::map<std::string, std::string>;

ViewClaims read_view_claims(const Store& store);
void write_view_claims(const ViewClaims& claims, Store& store);

// By kind: the texts of axioms that are not fully covered. The catalog has their numbers.
using UncoveredAxioms = std::map<std::string, std::vector<std::string>>;

UncoveredAxioms read_uncovered(const Store& store);
void write_uncovered(const UncoveredAxioms& axioms, Store& store);

// What the last search by cases has left, beside its facts.
struct CaseState {
  bool covers_horn_gaps = false;
  std::vector<Gap> gaps;
  // Only a change to the axioms, the equalities or these calls for another search. Without a list, any does.
  std::optional<std::vector<Predicate>> watched = std::vector<Predicate>();

  bool is_blank() const { return !covers_horn_gaps && gaps.empty() && watched && watched->empty(); }
};

CaseState read_case_state(const Store& store);
void write_case_state(const CaseState& state, Store& store);

UnsatisfiableClasses read_unsatisfiable(const Store& store);
void write_unsatisfiable(const UnsatisfiableClasses& unsatisfiable, Store& store);

}  // namespace stoa
