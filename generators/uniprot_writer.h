#pragma once

#include <fmt/core.h>

#include <map>

#include "core/vocabulary.h"
#include "generators/generator.h"
#include "generators/triple_writer.h"
#include "generators/uniprot.h"

namespace stoa {

// Names the things of one UniProt entry. Each is numbered within its kind, so other entries can name it too.
class UniprotWriter : protected TripleWriter {
 protected:
  static constexpr std::string_view kRdfsComment = "<http://www.w3.org/2000/01/rdf-schema#comment>";
  static constexpr std::string_view kRdfsLabel = "<http://www.w3.org/2000/01/rdf-schema#label>";
  static constexpr std::string_view kRdfsSeeAlso = "<http://www.w3.org/2000/01/rdf-schema#seeAlso>";

  UniprotWriter(uint64_t seed, size_t number)
      : TripleWriter(kUniprotNamespace),
        random_({seed, number}),
        number_(number),
        protein_(iri("uniprot", number)) {}

  static std::string iri(Name kind, size_t i) {
    return fmt::format("<http://example.org/uniprot/{}/{}>", kind, i);
  }
  static std::string iri(Name kind, size_t entry, size_t i) {
    return fmt::format("<http://example.org/uniprot/{}/{}-{}>", kind, entry, i);
  }
  static std::string in_rdf(Name name) { return fmt::format("<{}{}>", rdf::kNamespace, name); }
  static std::string in_faldo(Name name) {
    return fmt::format("<http://biohackathon.org/resource/faldo#{}>", name);
  }
  static std::string in_skos(Name name) {
    return fmt::format("<http://www.w3.org/2004/02/skos/core#{}>", name);
  }
  static std::string integer(size_t value) { return literal(std::to_string(value), "int"); }
  static std::string boolean(bool value) { return literal(value ? "true" : "false", "boolean"); }

  std::string fresh(Name kind) { return iri(kind, number_, made_[kind]++); }
  std::string make(Name kind, Name class_name) {
    std::string made = fresh(kind);
    type(made, class_name);
    return made;
  }
  std::string earlier(Name kind, size_t fewest) {
    const size_t entry = random_.below(number_);
    return iri(kind, entry, random_.below(fewest));
  }
  std::string words() { return literal(fmt::format("Text {}.{}", number_, ++texts_)); }

  // Says that the protein has the value, and returns the reification of that.
  std::string state(Term predicate, Term object) {
    triple(protein_, predicate, object);
    std::string statement = fresh("statement");
    triple(statement, rdf::kType, in_rdf("Statement"));
    triple(statement, in_rdf("subject"), protein_);
    triple(statement, in_rdf("predicate"), predicate);
    triple(statement, in_rdf("object"), object);
    return statement;
  }

  Random random_;
  size_t number_;
  std::map<Name, size_t> made_;
  std::string protein_;

 private:
  size_t texts_ = 0;
};

}  // namespace stoa
