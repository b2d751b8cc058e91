#pragma once

#include "core/assert.h"
#include "loaders/formats.h"
#include "loaders/jsonld/reader.h"
#include "loaders/owl/readers.h"
#include "loaders/statements.h"

namespace stoa {

// With `in_order`, the sink gets the statements as the file has them, on one thread at a time.
void read_ntriples(Reading& reading, bool with_graphs, StatementSink sink, bool in_order);
void read_turtle(Reading& reading, bool with_graphs, StatementSink sink, bool in_order);
void read_rdfxml(Reading& reading, StatementSink sink, bool in_order);

// Requires any format but rules.
inline void read_rdf(Reading& reading, Format format, StatementSink sink, bool in_order = false) {
  STOA_ASSERT(format != Format::rules);
  if (format == Format::rdfxml) {
    read_rdfxml(reading, sink, in_order);
  } else if (format == Format::jsonld) {
    read_jsonld(reading, sink, in_order);
  } else if (format == Format::owl_functional) {
    read_owl_functional(reading, sink);
  } else if (format == Format::owl_xml) {
    read_owl_xml(reading, sink);
  } else if (format == Format::manchester) {
    read_manchester(reading, sink);
  } else if (format == Format::obo) {
    read_obo(reading, sink);
  } else if (format == Format::turtle || format == Format::trig) {
    read_turtle(reading, format == Format::trig, sink, in_order);
  } else {
    read_ntriples(reading, format == Format::nquads, sink, in_order);
  }
}

}  // namespace stoa
