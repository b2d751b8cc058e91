#pragma once

#include <string>
#include <string_view>

namespace stoa {

// Collects N-Triples. A `Name` is local to one vocabulary, and a `Term` is spelled as N-Triples spells it.
// Nothing is escaped: generators make their own text.
class TripleWriter {
 public:
  using Name = std::string_view;
  using Term = std::string_view;

  explicit TripleWriter(std::string_view vocabulary) : vocabulary_(vocabulary) {}

  std::string own(Name name) const;
  static std::string literal(std::string_view value);
  // `datatype` is local to XML Schema.
  static std::string literal(std::string_view value, std::string_view datatype);

  void triple(Term subject, Term predicate, Term object);
  void link(Term subject, Name property, Term object);
  void text(Term subject, Name property, std::string_view value) { link(subject, property, literal(value)); }
  void type(Term subject, Name name);

  void reserve(size_t bytes) { text_.reserve(bytes); }
  std::string take() { return std::move(text_); }

 private:
  std::string_view vocabulary_;
  std::string text_;
};

}  // namespace stoa
