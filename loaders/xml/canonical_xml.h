#pragma once

#include "loaders/xml/xml_reader.h"

namespace stoa {

// Writes XML content as Exclusive XML Canonicalization does, with comments: the text of an rdf:XMLLiteral.
class CanonicalXml {
 public:
  void start(const XmlName& name, std::span<const XmlAttribute> attributes);
  void end(const XmlName& name);
  void text(std::string_view piece);
  void aside(std::string_view markup) { out_ += markup; }

  bool in_element() const { return !open_.empty(); }
  std::string take() { return std::exchange(out_, {}); }

 private:
  void attribute(std::string_view name, std::string_view value);

  std::string out_;
  std::map<std::string, std::vector<std::string>, std::less<>> bindings_;  // by prefix, innermost last
  std::vector<std::vector<std::string>> open_;  // the prefixes that each element bound
};

}  // namespace stoa
