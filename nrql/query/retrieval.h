#pragma once

#include <optional>

#include "nrql/syntax/form.h"
#include "query/algebra/variables.h"

// An nRQL query, with defined queries expanded and abbreviations spelt out.
namespace stoa::nrql {

using evaluation::Variables;
using krss::Form;

// A set of tuples of individuals, over its free variables. An individual in an atom is a variable of its own,
// which a `same_as` beside the atom binds.
struct Body {
  enum class Kind {
    top,          // any individual
    instance,     // of the concept `what`
    role,         // `what`, which may be (not ROLE)
    comparison,   // `what` is (ATTRIBUTE ATTRIBUTE PREDICATE), and the predicate calls the two values ?1 and
                  // ?2
    same_as,      // two variables have the same name, or one has that of `what`
    conjunction,  // of any number of `operands`, none of them a conjunction
    disjunction,
    negation,    // as failure. The operand is no negation and no disjunction
    projection,  // the operand's other variables occur nowhere else
  };

  Kind kind = Kind::conjunction;
  std::vector<Variable> variables;
  Form what;
  std::vector<Body> operands;

  bool is_atom() const { return kind == Kind::instance || kind == Kind::role || kind == Kind::comparison; }
};

Body conjunction_of(std::vector<Body> operands);
Body negation_of(Body operand);

Variables free_variables(const Body& body);
// Whether more facts can only add tuples.
bool is_monotone(const Body& body);

struct HeadEntry {
  enum class Kind {
    individual,
    fillers,          // (age ?x)
    values,           // (told-value (age ?x))
    existing_values,  // (told-value-if-exists (age ?x))
  };

  Kind kind = Kind::individual;
  size_t column = 0;
  std::string label;     // as an answer shows it
  std::string property;  // its key
};

// What a head with aggregates makes of its query's tuples.
struct Grouping {
  struct Entry {
    enum class Kind { key, count, count_distinct };

    Kind kind;
    std::vector<size_t> columns;
    std::string label;
  };

  std::vector<size_t> keys;  // columns
  std::vector<Entry> entries;
};

struct Retrieval {
  struct Name {
    std::string text;
    // Of the free variables of the body, or of a projection's operand, no two such have the same value.
    bool is_injective = false;
  };

  std::vector<Name> variables;
  std::vector<Variable> columns;  // those of the head, each once
  std::vector<HeadEntry> head;
  Body body;
  std::optional<Grouping> grouping = {};  // `head` then has the individuals that are grouped and counted
};

}  // namespace stoa::nrql
