#pragma once

#include <set>
#include <string>

#include "generators/triple_writer.h"

namespace stoa {

// Collects axioms as N-Triples, and declares each class when it is first used. A `Class` is a name, or the
// blank node that `some` or one of its kin returned. Only one argument of a call may write, so that the order
// is fixed.
class OntologyWriter : TripleWriter {
 public:
  using TripleWriter::Name;
  using Class = std::string_view;
  using Names = std::initializer_list<Name>;

  explicit OntologyWriter(std::string_view vocabulary);

  void subclass(Class child, Class parent);
  void subclasses(Class parent, Names children);
  // Subclasses that have no member in common.
  void disjoint_subclasses(Class parent, Names children);
  void disjoint(Names classes);
  // `defined` is the intersection of the other two.
  void define(Name defined, Class genus, Class difference);
  void individuals(Name kind, Names names);

  // An empty domain or range is none.
  void object_properties(Names names, Name domain, Name range);
  void data_properties(Names names, Name domain);
  void subproperties(Name parent, Names children);
  void inverses(Name one, Name other);
  // `kind` is a name such as owl:TransitiveProperty.
  void characterise(std::string_view kind, Names properties);

  std::string some(Name property, Class filler) {
    return restriction(property, "owl:someValuesFrom", filler);
  }
  std::string only(Name property, Class filler) { return restriction(property, "owl:allValuesFrom", filler); }

  using TripleWriter::take;

 private:
  void axiom(Term subject, std::string_view predicate, Term object);
  std::string declared(Class name);
  std::string fresh();
  std::string restriction(Name property, std::string_view quantifier, Class filler);
  std::string list_cell(Term first, Term rest);
  void property(std::string_view kind, Name name, Name domain, Name range);

  std::set<std::string> classes_;
  size_t blank_nodes_ = 0;
};

}  // namespace stoa
