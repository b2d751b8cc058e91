#pragma once

#include "stoa/ontology.h"
#include "tests/support/trial.h"

namespace stoa::testing {

// A file of Turtle with the prefixes of a TrialDatabase.
inline std::string ontology_file(const Scratch& scratch, const std::string& turtle) {
  return scratch.write(
      "ontology.ttl",
      "PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>\n"
      "PREFIX : <e:> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n"
      "PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n" +
          turtle);
}

inline std::string some(const std::string& property, const std::string& filler) {
  return "[ owl:onProperty " + property + "; owl:someValuesFrom " + filler + " ]";
}

inline std::string only(const std::string& property, const std::string& filler) {
  return "[ owl:onProperty " + property + "; owl:allValuesFrom " + filler + " ]";
}

inline std::string below(const std::string& sub, const std::string& super) {
  return sub + " rdfs:subClassOf " + super + " .\n";
}

// All that a report lists, a kind and an axiom a line.
inline std::string text_of(const Uncovered& uncovered) {
  std::string text;
  for (const auto& [kind, axioms] : uncovered.axioms) {
    for (const std::string& axiom : axioms) text.append(kind).append(": ").append(axiom).append("\n");
  }
  return text;
}

}  // namespace stoa::testing
