#include "python/native/term_rows.h"

#include <unordered_map>

#include "python/native/caller.h"

namespace stoa::python {

namespace py = pybind11;

namespace {

// Makes one object for a text that recurs.
class Interner {
 public:
  explicit Interner(py::object make) : make_(std::move(make)) {}

  const py::object& operator()(std::string_view text) {
    constexpr size_t kMostKept = 1 << 16;
    if (known_.size() == kMostKept) known_.clear();
    py::object& made = known_[text];
    if (!made) made = make_.is_none() ? py::object(as_text(text)) : make_(as_text(text));
    return made;
  }

 private:
  py::object make_;
  std::unordered_map<std::string_view, py::object> known_;
};

std::string_view utf8_of(py::handle text) {
  Py_ssize_t size = 0;
  const char* bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (bytes == nullptr) throw py::error_already_set();
  return {bytes, static_cast<size_t>(size)};
}

RdfTerm term_of(py::handle given) {
  const auto parts = given.cast<py::tuple>();
  RdfTerm term{static_cast<RdfTerm::Kind>(parts[0].cast<int>()), utf8_of(parts[1])};
  if (term.kind != RdfTerm::Kind::literal) return term;
  term.datatype = utf8_of(parts[2]);
  term.language = utf8_of(parts[3]);
  return term;
}

}  // namespace

void TermRows::add(std::span<const RdfTerm> terms, size_t rows) {
  rows_ += rows;
  for (const RdfTerm& term : terms) {
    cells_.push_back({term.kind, static_cast<uint32_t>(term.lexical.size()),
                      static_cast<uint32_t>(term.datatype.size()),
                      static_cast<uint32_t>(term.language.size())});
    texts_.append(term.lexical).append(term.datatype).append(term.language);
  }
}

py::list TermRows::to_python(const py::tuple& makers) const {
  Interner iri(makers[0]);
  Interner blank(makers[1]);
  Interner plain((py::none()));
  const py::object literal = makers[2];
  std::string_view rest = texts_;
  const auto next = [&](size_t size) { return std::exchange(rest, rest.substr(size)).substr(0, size); };
  const auto make = [&](const Cell& cell) -> py::object {
    if (cell.kind == RdfTerm::Kind::unbound) return py::none();
    const std::string_view text = next(cell.lexical);
    if (cell.kind != RdfTerm::Kind::literal) return cell.kind == RdfTerm::Kind::iri ? iri(text) : blank(text);
    const py::object datatype = plain(next(cell.datatype));
    return literal(as_text(text), datatype,
                   cell.language == 0 ? py::none() : py::object(plain(next(cell.language))));
  };

  py::list rows(rows_);
  const size_t width = rows_ == 0 ? 0 : cells_.size() / rows_;
  for (size_t i = 0; i < rows_; ++i) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    py::tuple row(width);
    for (size_t c = 0; c < width; ++c) row[c] = make(cells_[i * width + c]);
    rows[i] = row;
  }
  return rows;
}

std::vector<RdfStatement> statements_of(const py::list& facts) {
  std::vector<RdfStatement> statements;
  statements.reserve(facts.size());
  for (const py::handle fact : facts) {
    const auto terms = fact.cast<py::tuple>();
    statements.push_back({term_of(terms[0]), term_of(terms[1]), term_of(terms[2]),
                          terms.size() > 3 ? term_of(terms[3]) : RdfTerm()});
  }
  return statements;
}

}  // namespace stoa::python
