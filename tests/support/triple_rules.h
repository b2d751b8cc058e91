#pragma once

#include <array>
#include <set>
#include <string>

// The rules of OWL 2 RL/RDF as the specification has them, run naively over one relation of triples.
namespace stoa::testing {

// Terms are bare words: the local names of the vocabulary, and digits for integers.
using Triple = std::array<std::string, 3>;
using Triples = std::set<Triple>;

struct Closure {
  Triples triples;  // generalised: a literal may be a subject
  bool contradiction = false;
};

// Lists may have up to three members. Of the datatypes, it knows xsd:integer and xsd:string.
Closure rl_closure(const Triples& told);

}  // namespace stoa::testing
