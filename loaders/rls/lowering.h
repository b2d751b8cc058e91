#pragma once

#include <vector>

#include "loaders/rls/expressions.h"

namespace stoa {

struct Literal {
  enum class Kind { atom, negated, test, falsehood };

  Kind kind = Kind::atom;
  TermId name = kNoTerm;              // of an atom
  std::vector<Expression> arguments;  // of an atom; a test has one, the call
  size_t offset = 0;
  // An atom in a body may be a call of this function, unless the file defines such a predicate.
  const Function* namesake = nullptr;
};

struct ParsedRule {
  std::vector<Literal> head;
  std::vector<Literal> body;
  StatementScope scope;
  RuleOrigin origin;
};

// Checks that a rule is safe, and turns it into rules whose atoms hold plain terms. An aggregate becomes
// three:
//
//   total(?g, 2 * #sum(?v)) :- body .     values(?g, ?v) :- body .
//                                         result(?g, #sum(?v)) :- values(?g, ?v) .
//                                         total(?g, ?t) :- result(?g, ?r), ?t = 2 * ?r .
std::vector<Rule> lower(ParsedRule parsed, const Dialect& dialect, Dictionary& dictionary,
                        const Scanner& scanner);

// rdf:type(x, C) as C(x), if `atom` has that form.
Atom as_class_atom(Atom atom, const Dictionary& dictionary);

}  // namespace stoa
