#pragma once

#include <pybind11/pybind11.h>

#include <span>
#include <string>
#include <vector>

#include "stoa/rows.h"

namespace stoa::python {

// Rows that are gathered without the GIL, to become tuples of Python's terms.
class TermRows {
 public:
  void add(std::span<const RdfTerm> terms, size_t rows);
  size_t size() const { return rows_; }

  // `makers` are the callables iri(text), blank(label) and literal(lexical, datatype, language). What is
  // unbound is None.
  pybind11::list to_python(const pybind11::tuple& makers) const;

 private:
  struct Cell {
    RdfTerm::Kind kind;
    uint32_t lexical, datatype, language;  // their lengths; the texts follow one another
  };

  size_t rows_ = 0;
  std::vector<Cell> cells_;
  std::string texts_;
};

// Each fact is a tuple of three or four terms, and each term a tuple of its kind as a number, its text, and a
// literal's datatype and language. The result points into them.
std::vector<RdfStatement> statements_of(const pybind11::list& facts);

}  // namespace stoa::python
