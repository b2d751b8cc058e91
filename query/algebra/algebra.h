#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/prefixes.h"
#include "core/rules/rule.h"

// Queries as every front end hands them over: the algebra of SPARQL 1.1, section 18. Terms are keys, so a
// query can be parsed without a database.
//
// Variables are numbered over the whole query. One that a subquery does not project has a number of its own,
// whatever its name.
namespace stoa {

struct QueryTerm {
  std::string key;  // empty for a variable
  Variable variable = 0;

  bool is_variable() const { return key.empty(); }
  bool operator==(const QueryTerm&) const = default;
};

using TriplePattern = std::array<QueryTerm, 3>;

struct Pattern;

struct QueryExpression {
  enum class Kind { term, call, exists };

  Kind kind = Kind::term;
  QueryTerm term;
  // An operator (|| && ! = != < <= > >= + - * /, where + and - may have one argument), IN, NOT IN, a built-in
  // function's name in upper case, or an IRI's key. NOT EXISTS is ! of an EXISTS.
  std::string function;
  std::vector<QueryExpression> arguments;
  std::shared_ptr<const Pattern> pattern;  // of an EXISTS
  std::shared_ptr<const Place> place;      // of a function's name, if it was read from text

  bool is_variable() const { return kind == Kind::term && term.is_variable(); }
  bool is_call_of(std::string_view name) const { return kind == Kind::call && function == name; }
};

// The planner's own functions. The first is an && that stays whole. The second gives no term, but a number
// that is the same for terms that = calls equal, or an error if the term has none.
inline constexpr std::string_view kRangeFunction = "#RANGE";
inline constexpr std::string_view kKeyFunction = "#KEY";

// SHACL's. The first is false for a literal that its datatype does not allow. The second gives -1, 0 or 1 by
// XML Schema's order, in which a time without a zone may be neither before nor after one that has a zone.
inline constexpr std::string_view kWellTypedFunction = "#WELLTYPED";
inline constexpr std::string_view kSchemaOrderFunction = "#ORDER";

struct Path {
  enum class Kind { link, inverse, sequence, alternative, zero_or_one, zero_or_more, one_or_more, negated };

  Kind kind = Kind::link;
  std::vector<std::string> properties;  // a link's one, or those that `negated`, a forward step, excludes
  std::vector<Path> operands;

  bool operator==(const Path&) const = default;
};

struct PathPattern {
  QueryTerm subject;
  Path path;
  QueryTerm object;

  bool operator==(const PathPattern&) const = default;
};

struct QueryAggregate {
  enum class Kind { count, sum, min, max, average, sample, concatenate };

  Kind kind = Kind::count;
  bool distinct = false;
  std::optional<QueryExpression> argument;  // none for COUNT(*)
  std::string separator = " ";
  Variable result = 0;
};

struct Pattern {
  enum class Kind {
    basic,      // `triples` and `paths`; with neither, the one empty solution
    join,       // of all `operands`
    left_join,  // of two `operands`, under all `expressions`
    minus,      // the first of two `operands`, less the second
    union_all,  // of all `operands`
    filter,     // the operand's solutions for which all `expressions` hold
    extend,     // the operand, with variables[i] bound to expressions[i], in turn
    values,     // `rows` for `variables`, where an empty key is UNDEF
    graph,      // the operand in the named `graph`
    group,      // the operand's `aggregates` for each value of `variables`; with none, for one group
    order,      // the operand by `expressions` and `descending`
    project,    // the operand's `variables`
    distinct,
    slice,  // the operand from `offset`, up to `limit`
    // The planner makes these: the solutions of the first of two `operands` that have, or lack, a compatible
    // one of the second with which all `expressions` hold.
    semi_join,
    anti_join,
  };

  Kind kind = Kind::basic;
  std::vector<Pattern> operands;
  std::vector<TriplePattern> triples;
  std::vector<PathPattern> paths;  // a top-level link, inverse or sequence is in `triples` instead
  std::vector<QueryExpression> expressions;
  std::vector<Variable> variables;
  std::vector<std::vector<std::string>> rows;
  QueryTerm graph;
  std::vector<QueryAggregate> aggregates;
  std::vector<bool> descending;
  uint64_t offset = 0;
  std::optional<uint64_t> limit;
};

// FROM and FROM NAMED, as IRIs' keys.
struct Dataset {
  std::vector<std::string> merged;
  std::optional<std::vector<std::string>> named;  // none for all the store's named graphs, as under WITH
};

struct Query {
  enum class Form { select, ask, construct, describe };

  Form form = Form::select;
  // Names without the ?. That of a pattern's blank node starts with _:, and that of a variable which the
  // translation needs, for a path's middle or an aggregate's result, with a dot.
  std::vector<std::string> variables;
  Pattern pattern;                         // with its solution modifiers
  std::vector<Variable> projection;        // the variables that the result needs
  std::optional<Dataset> dataset;          // none for the store's own
  std::vector<TriplePattern> constructed;  // a blank node's key stands for a new one for each solution
  std::vector<QueryTerm> described;
  std::string base;                   // for IRI()
  Prefixes prefixes;                  // those that the text could use, to abbreviate the result with
  std::vector<std::string> warnings;  // about its text
};

}  // namespace stoa
