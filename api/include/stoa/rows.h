#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "stoa/common.h"

// Terms, facts and answers as data rather than text.
namespace stoa {

// It owns none of its text, and the text has no escapes.
struct RdfTerm {
  enum class Kind { unbound, iri, blank, literal };

  static RdfTerm iri(std::string_view iri) { return {Kind::iri, iri, {}, {}}; }
  static RdfTerm blank(std::string_view label) { return {Kind::blank, label, {}, {}}; }
  static RdfTerm literal(std::string_view text, std::string_view datatype = {}) {
    return {Kind::literal, text, datatype, {}};
  }
  static RdfTerm tagged(std::string_view text, std::string_view language) {
    return {Kind::literal, text, {}, language};
  }

  Kind kind = Kind::unbound;
  std::string_view lexical;  // an IRI, a blank node's label without `_:`, or a literal as it was written
  // An IRI. A cursor gives each literal one. In a fact it may be left out for xsd:string and rdf:langString.
  std::string_view datatype;
  std::string_view language;
};

struct RdfStatement {
  RdfTerm subject;
  RdfTerm predicate;
  RdfTerm object;
  RdfTerm graph = {};  // unbound for the default graph
};

// Gets some rows, as their terms one after another. It is called on any thread, but one at a time, and the
// terms are valid during the call.
using RowVisitor = std::function<void(std::span<const RdfTerm> terms, size_t rows)>;

// The rows of a query, which runs on threads of its own and keeps a few thousand rows ahead. The cursor sees
// the version of the database at which it was opened, and may outlive its Database. Destroying it stops the
// query. An object is for one thread at a time.
class RowCursor {
 public:
  RowCursor(RowCursor&&) noexcept;
  RowCursor& operator=(RowCursor&&) noexcept;
  ~RowCursor();

  // Without their `?`. CONSTRUCT and DESCRIBE have subject, predicate and object. ASK has none, and gives one
  // row if it holds.
  const std::vector<std::string>& variables() const;

  // Moves to the next row, and returns false if there is none. If the query has failed, this and every later
  // call throw its Error.
  bool next();

  // A term for each variable. Requires that next() has returned true, and is valid until the next call of it.
  std::span<const RdfTerm> row() const;

 private:
  friend class Database;
  class State;
  explicit RowCursor(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace stoa
