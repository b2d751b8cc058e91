#include "generators/triple_writer.h"

#include <fmt/core.h>

#include "core/vocabulary.h"

namespace stoa {

std::string TripleWriter::own(Name name) const { return fmt::format("<{}{}>", vocabulary_, name); }

std::string TripleWriter::literal(std::string_view value) { return fmt::format("\"{}\"", value); }

std::string TripleWriter::literal(std::string_view value, std::string_view datatype) {
  return fmt::format("\"{}\"^^<{}{}>", value, xsd::kNamespace, datatype);
}

void TripleWriter::triple(Term subject, Term predicate, Term object) {
  text_.append(subject).append(" ").append(predicate).append(" ").append(object).append(" .\n");
}

void TripleWriter::link(Term subject, Name property, Term object) {
  text_.append(subject)
      .append(" <")
      .append(vocabulary_)
      .append(property)
      .append("> ")
      .append(object)
      .append(" .\n");
}

void TripleWriter::type(Term subject, Name name) {
  text_.append(subject)
      .append(" ")
      .append(rdf::kType)
      .append(" <")
      .append(vocabulary_)
      .append(name)
      .append("> .\n");
}

}  // namespace stoa
