#pragma once

#include "loaders/xml/xml_reader.h"

namespace stoa {

// What RDF/XML's grammar makes of the name of an element or an attribute.
enum class RdfName {
  // These six are the attributes of the syntax itself.
  about,
  id,
  node_id,
  resource,
  datatype,
  parse_type,
  root,
  description,
  item,
  type,
  withdrawn,  // from the standard in 2004
  unknown,    // in RDF's namespace, but not in its vocabulary
  ordinary,
};

inline constexpr size_t kSyntaxAttributes = 6;

RdfName classify_element(const XmlName& name);
// A few attributes may go without the prefix, as in the first RDF documents.
RdfName classify_attribute(const XmlName& name);

// An XML name without a colon, as rdf:ID and rdf:nodeID must be.
bool is_ncname(std::string_view text);

}  // namespace stoa
