#include "api/decoded_rows.h"

#include "core/vocabulary.h"

namespace stoa {
namespace {

RdfTerm literal_with_key(std::string_view key) {
  const LiteralParts parts = split_literal(key);
  RdfTerm term{RdfTerm::Kind::literal, parts.lexical, parts.datatype, parts.language};
  if (term.datatype.empty()) term.datatype = term.language.empty() ? xsd::kString : xsd::kLangString;
  return term;
}

// The label that the result formats give it.
std::string label_of_blank_node(std::string_view key, TermId id) {
  std::string label;
  append_blank_label(label, key, id);
  return label;
}

}  // namespace

DecodedRows::DecodedRows(Columns columns, size_t count, const Dictionary& dictionary)
    : count_(count), terms_(count * columns.size()) {
  for (size_t column = 0; column < columns.size(); ++column) {
    for (size_t row = 0; row < count; ++row) {
      const TermId id = columns[column][row];
      if (id == kNoTerm) continue;
      const std::string_view key = dictionary.key(id, pins_);
      RdfTerm& term = terms_[row * columns.size() + column];
      if (is_iri(key)) {
        term = RdfTerm::iri(iri_of(key));
      } else if (is_literal(key)) {
        term = literal_with_key(key);
      } else {
        term = RdfTerm::blank(labels_.emplace_front(label_of_blank_node(key, id)));
      }
    }
  }
}

bool RowDelivery::operator()(Columns columns, size_t count) const {
  if (count == 0) return true;
  const DecodedRows rows(columns, count, dictionary_);
  const std::lock_guard lock(mutex_);
  visit_(rows.terms(), count);
  return true;
}

}  // namespace stoa
