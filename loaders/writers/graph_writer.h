#pragma once

#include <optional>

#include "loaders/formats.h"
#include "loaders/text/text_output.h"
#include "loaders/writers/abbreviator.h"
#include "loaders/writers/jsonld_writer.h"
#include "loaders/writers/rdfxml_writer.h"
#include "loaders/writers/row_gatherer.h"
#include "storage/dictionary/dictionary.h"

namespace stoa {

// The format of that name, if graphs can be written in it; any other name is a usage fault.
Format graph_format(std::string_view name);

// Writes triples or quads as N-Triples, N-Quads, Turtle, TriG, RDF/XML or JSON-LD. The last four abbreviate
// with the prefixes, which the constructor declares, and group neighbouring rows of one call.
class GraphWriter {
 public:
  GraphWriter(Format format, const Dictionary& dictionary, TextOutput& output, const Prefixes& prefixes = {});

  bool holds_graphs() const { return stoa::holds_graphs(format_); }

  // From any thread. The columns are subject, predicate and object; if holds_graphs(), a fourth may name the
  // graph, with kNoTerm for the default one. A row that is no RDF triple is left out: one with kNoTerm, with
  // a literal as its subject, or with anything but an IRI as its predicate. This or end() throws BeyondXml
  // for a triple that RDF/XML cannot say.
  void rows(Columns columns, size_t count) { gatherer_.add(columns, count); }
  // After all rows.
  void end();

 private:
  class Batch;

  void write_batch(Columns columns, size_t count, KeyReader& keys);

  Format format_;
  TextOutput& output_;
  Abbreviator abbreviator_;
  // For those formats.
  std::optional<RdfXmlWriter> rdfxml_;
  std::optional<JsonLdWriter> jsonld_;
  RowGatherer gatherer_;
};

}  // namespace stoa
