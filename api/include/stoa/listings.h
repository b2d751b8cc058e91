#pragma once

#include <cstdint>
#include <string>
#include <vector>

// What a database can list of itself: its sources, its rules and its contents.
namespace stoa {

struct SourceSummary {
  enum class Kind {
    file,
    import,   // a file that was only ever read for an owl:imports
    view,     // of Database::map()
    updates,  // SPARQL's INSERT, and Database::load_facts()
    earlier,  // all that was loaded before the database remembered sources
  };
  enum class State {
    unknown,    // there is no file to compare it with
    unchanged,  // a replacement would skip it
    changed,    // the file, or a table that it imports
    missing,    // the file
    edited,     // the database has more or less of it than the file had
  };

  std::string name;
  std::string graph;  // that its triples went into; empty for the default one
  Kind kind = Kind::file;
  State state = State::unknown;
  uint64_t facts = 0;  // those that other sources state too included
  uint64_t rules = 0;
  std::vector<std::string> files;  // that were read for it: its own, and those of its @imports
};

struct RuleSummary {
  std::string file;  // empty for a rule of the ontology
  uint64_t line = 0;
  std::string text;
  uint64_t matches = 0;    // of its body
  uint64_t new_facts = 0;  // the distinct facts that it gives and that are not loaded, equalities apart
  double seconds = 0;      // to find both
};

// Loaded and derived facts count alike, and equal names as one. Each list has the largest first.
struct Contents {
  struct Name {
    std::string term;   // as in N-Triples
    std::string brief;  // with the database's prefixes
  };
  struct Count {
    Name name;
    uint64_t count = 0;
  };
  struct Property {
    Name name;
    uint64_t triples = 0;
    uint64_t subjects = 0;
    uint64_t objects = 0;
  };
  // The triples of a property from the instances of one class to those of another, or to a datatype's
  // literals. It is listed if some triple has no narrower class at either end. A name is empty for what has
  // no class.
  struct Link {
    Name from;
    Name property;
    Name to;
    bool is_to_literals = false;
    uint64_t triples = 0;
  };
  // One of the rule files that is no class and no property.
  struct Predicate {
    Name name;
    uint32_t arity = 0;
    uint64_t facts = 0;
  };

  uint64_t triples = 0;  // of the default graph
  std::vector<Count> classes;
  std::vector<Property> properties;
  std::vector<Count> graphs;
  std::vector<Link> links;
  std::vector<Predicate> predicates;
};

}  // namespace stoa
