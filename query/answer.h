#pragma once

#include <string>
#include <vector>

#include "core/monitor.h"
#include "core/prefixes.h"
#include "loaders/text/text_output.h"
#include "parallel/join/join.h"
#include "query/algebra/algebra.h"
#include "storage/store.h"

namespace stoa {

struct AnswerOptions {
  // For SELECT and ASK: table, tsv, csv, json or xml. For CONSTRUCT and DESCRIBE: nt, nq, ttl, trig or
  // rdfxml, where tsv stands for nt, table for ttl and xml for rdfxml.
  std::string format = "tsv";
  bool told_only = false;
  Prefixes prefixes;           // to abbreviate with, where the format can
  bool guard_formulas = true;  // in CSV
  Monitor* monitor = nullptr;  // to warn of type errors
};

// Terms that the query computes join the store's dictionary.
void answer_query(const Query& given, Store& store, const AnswerOptions& options, TextOutput& output);

// The answer to a query of any form as rows, on any thread unless they are ordered. A graph's rows are its
// triples, and ASK gives one row without columns if it holds.
std::vector<std::string> column_names(const Query& query);
void answer_in_rows(const Query& given, Store& store, bool told_only, Monitor& monitor, RowSink sink);

// Streams the solutions' `projection`, on any thread unless they are ordered. An unbound variable is kNoTerm.
void select_solutions(const Query& given, Store& store, bool told_only, RowSink sink,
                      Monitor* monitor = nullptr);

struct Collected {
  RunPtr rows;
  bool is_whole;
};

// The distinct rows of the solutions' `projection`. With a `limit`, it may stop once that many solutions have
// come. `within` may spare it work, and must have all the rows.
Collected collect_solutions(const Query& given, Store& store, bool told_only,
                            std::optional<uint64_t> limit = {}, const RunPtr& within = nullptr);

// Values to put in the place of some variables, as EXISTS does: a row for each evaluation.
struct Substitutions {
  std::vector<Variable> variables;
  RunPtr rows;  // null without variables
};

// Whether a pattern's blank nodes and paths may match individuals that have no name.
enum class Matching { named_only, also_unnamed };

// Evaluates the pattern for all substitutions at once. The distinct rows have a substitution's terms, and
// then those of the `projection`.
RunPtr solutions_for_each(const Query& given, const Substitutions& substitutions, Store& store,
                          bool told_only, Matching matching);

// The steps, one a line, with their estimates.
std::string describe_plan(const Query& given, Store& store, bool told_only);

// Finds the solutions and drops them. `report` gets the plan with the rows and the time of each step, also if
// this throws meanwhile.
void analyze_query(const Query& given, Store& store, bool told_only, Monitor& monitor, std::string& report);

}  // namespace stoa
