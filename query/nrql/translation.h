#pragma once

#include <absl/functional/function_ref.h>

#include "query/nrql/retrieval.h"

namespace stoa::nrql {

// An atom's solutions: those of the pattern that pass the filters.
struct Piece {
  Pattern pattern;
  std::vector<QueryExpression> filters;
  // A property's value, which might be a literal.
  std::optional<Variable> unchecked;
};

// What atoms stand for: the facts of an ABox, or the taxonomy of a TBox.
class Interpretation {
 public:
  // What an atom may ask of the query around it.
  struct Surroundings {
    absl::FunctionRef<Variable()> new_variable;
    // A query for the values of the atom's terms. On any others, nothing depends on what the atom says.
    absl::FunctionRef<Query()> candidates;
  };

  virtual ~Interpretation() = default;

  // The key of the class of all individuals, and up to `most` of them.
  virtual std::string individuals() = 0;
  virtual std::vector<std::string> some_individuals(size_t most) = 0;

  // Whether its facts are known without asking for candidates.
  virtual bool is_listed(const Body& atom) = 0;
  virtual Piece atom(const Body& atom, std::span<const QueryTerm> terms, const Surroundings& around) = 0;
};

// The set of its solutions is the answer. Without a head, the one projected variable has the same value in
// all.
Query translate(const Retrieval& retrieval, Interpretation& interpretation);

Pattern triple_pattern(QueryTerm subject, std::string_view property, QueryTerm object);
QueryExpression expression_of(QueryTerm term);
QueryExpression call_of(std::string function, std::vector<QueryExpression> arguments);
// The same solutions in one pattern.
Pattern pattern_of(Piece piece);

}  // namespace stoa::nrql
