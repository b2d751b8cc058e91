#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>

#include "stoa/browsing.h"
#include "stoa/common.h"
#include "stoa/listings.h"
#include "stoa/mapping.h"
#include "stoa/rows.h"
#include "stoa/validation.h"

namespace stoa {

// Each derives all that the one before does. Rule files apply in every mode.
enum class Reasoning { none, rdfs, rl, horn, dl };

std::string_view to_string(Reasoning reasoning);

// How to look at what a change does.
struct Review {
  // Gets the triples that it adds and removes, loaded and derived, as RDF Patch. The last line follows the
  // commit.
  std::optional<Output> patch;
  bool is_trial = false;  // all is worked out and reported, and nothing is committed
};

struct ChangeOptions {
  // The database remembers these three. Naming another mode or chase derives everything anew.
  std::optional<Reasoning> reasoning;  // the strongest, for a new database
  std::optional<ChaseVariant> chase;
  bool consistent = false;  // from now on, refuse a change that leads to a contradiction

  std::string format;  // nt, nq, ttl, trig, rdfxml, jsonld, ofn, owx, omn, obo or rls; by default, by content
  std::string base;    // by default, each file's own IRI
  std::string graph;   // the named graph for triples; by default none
  bool strict = false;
  bool skip_invalid = false;
  std::string import_folder;                      // by default, the rule file's
  std::map<std::string, std::string> parameters;  // for @parameter
  std::optional<uint64_t> max_facts;

  // Whether the default graph, and so reasoning, takes in the triples of all named graphs. It is remembered,
  // and changing it derives everything anew.
  std::optional<bool> union_graphs;

  // Whether a load reads the local files that have the ontologies which its own files import.
  bool follow_imports = true;

  // Under `dl`: how long the search may take. By default 30 s, and 5 s more for each million facts.
  std::optional<double> search_seconds;

  // For load(): each file takes the place of what its source has brought before.
  bool replace = false;
  // These two are for a load of one path. The name of its source; by default, the absolute path.
  std::string source = {};
  // A source, or a folder of sources, that it replaces and that has its name from then on. Implies `replace`.
  std::string in_place_of = {};

  Review review = {};

  // For JSON-LD: the local file that stands for each context's URL.
  std::map<std::string, std::string> contexts = {};
  // Whether the sh:rule values in each file become rules of the database.
  bool shacl_rules = false;
  // For facts in memory: a blank node's label is one that answers give, and names that node. Labels that
  // start with b0_, and have only letters, digits and _ after that, belong to no file and are the program's
  // to use.
  bool stored_labels = false;
};

// Where the triples of a text go.
enum class TextTarget {
  any_graphs,     // as those of a file do
  one_graph,      // into the options' graph; a text that names graphs is refused
  replaced_graph  // likewise, in place of all that has been loaded into that graph
};

// The IRIs of the named graphs that a request reads, as the SPARQL Protocol gives them.
struct GraphSelection {
  std::vector<std::string> merged;  // into its default graph
  std::vector<std::string> named;
};

struct UpdateOptions {
  std::string name = "update";  // what an error calls the text
  std::string base;
  std::optional<uint64_t> max_facts;     // for each operation
  std::optional<GraphSelection> graphs;  // for each WHERE; the text may then have no USING or WITH
  bool may_read_files = true;            // without it, LOAD is refused
  Review review = {};
};

struct Statistics {
  uint64_t format_version = 0;
  Reasoning reasoning = Reasoning::rl;
  bool refuses_contradictions = false;
  uint64_t loaded_facts = 0;
  uint64_t derived_facts = 0;  // stored, so a class of equal names counts once
  uint64_t terms = 0;
  uint64_t classes = 0;
  uint64_t properties = 0;
  uint64_t merged_names = 0;
  uint64_t user_rules = 0;
  uint64_t ontology_rules = 0;
  uint64_t bytes_on_disk = 0;
  std::vector<Contradiction> contradictions;
  std::map<std::string, uint64_t> uncovered_axioms;  // by kind; also those that are not applied at all
  bool union_graphs = false;
  std::map<std::string, std::vector<std::string>> uncovered_texts;  // up to 1,000 of each kind
  uint64_t demanded_rules = 0;  // beside `ontology_rules`: those for the sets of classes that occur
  // Triples of named graphs that reasoning leaves out, and so never checks for contradictions.
  uint64_t unchecked_triples = 0;
  // Under `dl`: how many facts the search has neither proved nor ruled out. They are among the uncovered.
  uint64_t undecided = 0;
  // Under `dl`: those whose cause is no other one come first, and so many they are.
  std::vector<std::string> unsatisfiable_classes;
  uint64_t unsatisfiable_roots = 0;
};

struct ChangeSummary {
  uint64_t files = 0;
  uint64_t facts_added = 0;  // loaded facts, not counting those that were there already
  uint64_t facts_removed = 0;
  int64_t derived_change = 0;
  uint64_t rules_added = 0;
  uint64_t rules_removed = 0;
  std::string recomputed;  // what was derived anew rather than maintained, and why; empty if nothing
  Statistics database;     // after the change
  Timing timing;
  uint64_t files_unchanged = 0;  // of `files`, those that a replacement had no need to read
  uint64_t sources_dropped = 0;
};

enum class QueryForm { select, ask, construct, describe };

struct QueryOptions {
  std::string name = "query";  // what an error calls the text
  std::string base;
  // For SELECT and ASK: table, tsv, csv, json or xml. For CONSTRUCT and DESCRIBE: nt, nq, ttl, trig, jsonld
  // or rdfxml, where tsv stands for nt, table for ttl and xml for rdfxml.
  std::string format = "tsv";
  bool explicit_only = false;
  std::optional<GraphSelection> graphs;  // in place of FROM and FROM NAMED
  // For csv: text that a spreadsheet would run gets an apostrophe before it. The standard has bare values.
  bool guard_formulas = true;
  // If set, Database::query() calls it once the text is parsed, and takes its result in place of `format`.
  std::function<std::string(QueryForm)> choose_format = {};
  // By a variable's name, without its `?`: the one term, in SPARQL's syntax, that it stands for.
  std::map<std::string, std::string> parameters = {};
  // Of the names that are equal, answers have only one: the least IRI, if there is any.
  bool one_name = false;
};

// Database::query() throws this if the format cannot hold the answer, as XML cannot hold U+0007. Another can.
class FormatError : public Error {
 public:
  explicit FormatError(const std::string& message) : Error(Kind::input, message) {}
};

struct Verification {
  uint64_t blocks = 0;
  std::vector<std::string> damage;  // a message for each damaged block
};

struct ExportOptions {
  enum class Facts { all, loaded, inferred };
  Facts facts = Facts::all;
  std::string format = "nt";  // nt, nq, ttl, trig, rdfxml or jsonld
  bool sorted = false;        // as N-Quads' lines sort by their bytes, so that two exports can be compared
  // In place of the triples: the facts of this predicate of any arity, named as a rule would name it. The
  // format is then table, tsv, csv, json or xml.
  std::string predicate = {};
  bool guard_formulas = true;  // as for a query
};

struct ExplainOptions {
  std::string base;
  std::string format = "text";  // text, json or dot
};

// A database in a folder. One writer and any number of readers may have it open, in any processes; a reader
// sees the version that was committed when it opened. An object is for one thread at a time.
class Database {
 public:
  // `create` is `write`, but makes the database if the folder is missing or empty. The folder is left as it
  // was found unless a load succeeds.
  enum class Access { read, write, create };

  Database(const std::string& path, Access access, Settings settings = {});
  Database(Database&&) noexcept;
  Database& operator=(Database&&) noexcept;
  ~Database();

  // For all later calls, in place of that of the settings.
  void set_cancellation(Cancellation cancellation);

  // A path is a file, a folder, or "-" for standard input. Each call commits whole and durably, or throws and
  // changes nothing. Both require write access.
  ChangeSummary load(const std::vector<std::string>& paths, const ChangeOptions& options = {});
  ChangeSummary remove(const std::vector<std::string>& paths, const ChangeOptions& options = {});

  // The same for facts in memory. A label names one new blank node in all facts of a call, so none can be
  // removed here. An error's line is the number of its fact. The options for reading files do not apply.
  ChangeSummary load_facts(std::span<const RdfStatement> facts, const ChangeOptions& options = {});
  ChangeSummary remove_facts(std::span<const RdfStatement> facts, const ChangeOptions& options = {});

  // The same for a document in memory, which errors call by the options' `source`. It reads no file but the
  // options' contexts, and its blank nodes are new.
  ChangeSummary load_text(std::string_view text, const ChangeOptions& options = {},
                          TextTarget target = TextTarget::any_graphs);

  // From begin() on, changes are reasoned over and this object's calls see them, but only commit() stores
  // them, all as one. A cursor and a text search see what is committed. If a change fails, or any call is
  // stopped, all is undone, and changes are refused until rollback(). No change may have a review meanwhile.
  void begin();
  void commit();
  void rollback();

  // SPARQL 1.1 Update, as one commit like the above. WHERE sees derived facts too, but only loaded ones can
  // be deleted. LOAD reads any local file that the process may read.
  ChangeSummary update(std::string_view text, const UpdateOptions& options = {});

  // Runs a mapping straight into the database, as one commit. The database remembers which facts the mapping
  // has brought, so a later run also removes those that its source no longer gives.
  ChangeSummary map(const std::string& mapping, const MapOptions& options, const ChangeOptions& how = {});

  // Takes out all that these sources have brought, and that no other source states. A name is one that
  // sources() gives, or the path of a file or a folder, which need not exist any more. Of the options,
  // `graph` narrows the choice, and those for reading files do not apply.
  ChangeSummary drop_sources(const std::vector<std::string>& names, const ChangeOptions& options = {});

  // SPARQL 1.1, or `?-` and a rule's body. The text may use the prefixes of the loaded files without
  // declaring them.
  Timing query(std::string_view text, const Output& output, const QueryOptions& options = {});
  // The answer as terms. The options for formats do not apply. The cursor takes a copy of the settings, and
  // their callbacks may then be called during other calls.
  RowCursor rows(std::string_view text, const QueryOptions& options = {});
  // The same without a cursor, which is quicker, and returns the variables.
  std::vector<std::string> for_each_row(std::string_view text, const RowVisitor& visit,
                                        const QueryOptions& options = {});
  std::string plan(std::string_view text, const QueryOptions& options = {});
  // Runs the query, and writes its plan with the actual rows and time of each step. It does so before it
  // throws, too, if the query is cancelled or meets a limit.
  void analyze(std::string_view text, const Output& output, const QueryOptions& options = {});
  // These only parse.
  void check_update(std::string_view text, const UpdateOptions& options = {});
  void check_query(std::string_view text, const QueryOptions& options = {});
  QueryForm form_of(std::string_view text, const QueryOptions& options = {});

  Timing export_facts(const Output& output, const ExportOptions& options = {});

  // A short proof from loaded facts. `fact` is a triple in SPARQL's syntax, or a rule file's `p(a, b, c)`.
  // It may also be an unsatisfiable class, or the word `contradiction`. Throws if it does not hold.
  void explain(std::string_view fact, const Output& output, const ExplainOptions& options = {});

  // The facts of the default graph that have `term` at this position, up to `limit`. The term is in SPARQL's
  // syntax, or a blank node as results label it.
  enum class Position { subject, object, predicate };
  std::vector<Fact> facts_about(std::string_view term, Position position, uint64_t limit);
  // Those of all graphs, with the same window on each group. With a `predicate`, only its groups.
  std::vector<FactGroup> fact_groups(std::string_view term, Position position, Window window = {},
                                     std::string_view predicate = {});
  // By the hierarchy that a query sees. Without a term, the children are the classes at the top.
  ClassView class_view(std::string_view term = {});
  // For those of the terms whose IRIs are opaque, as OBO's are: their labels, in quotes.
  std::map<std::string, std::string> labels(const std::vector<std::string>& terms);
  // The IRIs with the shortest local names that fit a search such as "heart valv*", declared or not. Of a
  // database with over five million terms, only classes and properties are looked at.
  std::vector<std::string> iris_named(std::string_view search, Sought sought, uint64_t most);
  // All that rules have found. A contradiction that took a search is only among the statistics.
  ViolationList violations(Window window = {});

  // Validates the default graph against the SHACL shapes in these files and folders, and writes the report.
  // With neither paths nor the options' text, the shapes are those among the loaded facts. Nothing is
  // changed.
  ValidationSummary validate(const std::vector<std::string>& shapes, const Output& output,
                             const ValidateOptions& options = {});

  Statistics statistics();
  // It looks at the files, and reads those whose times have changed.
  std::vector<SourceSummary> sources();
  // The rules of the rule files, each run once over all facts. With the ontology's, those of them that match
  // too.
  enum class Rules { of_files, with_ontology };
  std::vector<RuleSummary> rules(Rules which = Rules::of_files);
  // These two read all facts. The format is one of an export's.
  Contents contents();
  void write_void(const Output& output, const std::string& format = "ttl");
  // Those that a query may use undeclared, without their colons.
  std::map<std::string, std::string> prefixes();

  // Moves a reader on to the latest version. It costs little if there is no newer one.
  void refresh();

  // Reads and decodes every block.
  Verification verify();
  // Copies this version into a missing or empty folder, checking each block. Writers need not wait for it.
  // Returns the copy's bytes on disk.
  uint64_t backup(const std::string& path);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// These throw unless Stoa can parse the text, without the prefixes of any database.
void check_query(std::string_view text, const QueryOptions& options = {});
void check_update(std::string_view text, const UpdateOptions& options = {});

// A file's text, opened as Stoa opens all input, and its IRI.
std::string read_text(const std::string& path);
std::string iri_of_file(const std::string& path);
// Hands on each piece of the text as soon as it has arrived. A piece may end within a character.
void stream_text(const std::string& path, const std::function<void(std::string_view piece)>& on_piece);
// The same two, for a file that may keep its reader waiting, such as a pipe.
std::string read_text_until(const Cancellation& cancellation, const std::string& path);
void stream_text_until(const Cancellation& cancellation, const std::string& path,
                       const std::function<void(std::string_view piece)>& on_piece);

}  // namespace stoa
