#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

// Small parts of a database, for a person to read. Terms are spelt as in N-Triples, within texts too.
namespace stoa {

struct Fact {
  std::string subject, predicate, object;
  bool is_loaded = false;
};

// A page of a list. The list's order is the same for as long as the database's version is.
struct Window {
  uint64_t offset = 0;
  uint64_t limit = 20;
};

enum class Sought { anything, classes, properties };

// The facts about a term that have one predicate in one graph.
struct FactGroup {
  std::string graph;  // empty for the default graph
  std::string predicate;
  uint64_t count = 0;
  std::vector<Fact> facts;  // those in the window
};

struct ClassEntry {
  std::vector<std::string> names;  // more than one if classes are equivalent
  uint64_t instances = 0;
  uint64_t children = 0;
  bool is_unsatisfiable = false;
  bool is_stated = false;  // whether a loaded axiom links it to the class that was asked about
};

// A class among its direct neighbours. The classes of RDF's and OWL's own vocabularies are left out.
struct ClassView {
  std::optional<ClassEntry> self;  // none for the top, and for a term that is no class
  std::vector<ClassEntry> equivalents, parents, children;
  std::vector<std::string> axioms;  // the loaded ones about it, in the Manchester syntax
};

// One way in which the facts contradict.
struct Violation {
  struct Premise {
    std::string text;
    std::string fact;  // as Database::explain() takes it; empty if it cannot
  };

  std::string cause;  // a sentence
  std::string axiom;  // or the user's rule; may be empty
  std::vector<Premise> premises;
};

struct ViolationList {
  uint64_t count = 0;
  std::vector<Violation> violations;  // those in the window
};

}  // namespace stoa
