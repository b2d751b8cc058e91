#include "loaders/rdf/rdfxml_names.h"

#include <algorithm>

#include "core/vocabulary.h"
#include "loaders/text/scanner.h"

namespace stoa {
namespace {

RdfName classify_local(std::string_view local) {
  using enum RdfName;
  static constexpr auto kSpecial =
      std::to_array<std::pair<std::string_view, RdfName>>({{"about", about},
                                                           {"resource", resource},
                                                           {"datatype", datatype},
                                                           {"type", type},
                                                           {"Description", description},
                                                           {"ID", id},
                                                           {"nodeID", node_id},
                                                           {"parseType", parse_type},
                                                           {"li", item},
                                                           {"RDF", root},
                                                           {"aboutEach", withdrawn},
                                                           {"aboutEachPrefix", withdrawn},
                                                           {"bagID", withdrawn}});
  static constexpr auto kVocabulary = std::to_array<std::string_view>(
      {"first", "rest", "nil", "value", "subject", "predicate", "object", "Property", "Statement", "List",
       "Seq", "Bag", "Alt", "XMLLiteral", "HTML", "JSON", "PlainLiteral", "langString", "langRange"});
  for (const auto& [name, kind] : kSpecial) {
    if (name == local) return kind;
  }
  const bool member = local.size() > 1 && local[0] == '_' && local[1] != '0' &&
                      local.find_first_not_of("0123456789", 1) == std::string_view::npos;
  return member || std::ranges::count(kVocabulary, local) != 0 ? ordinary : unknown;
}

}  // namespace

RdfName classify_element(const XmlName& name) {
  return name.space == rdf::kNamespace ? classify_local(name.local) : RdfName::ordinary;
}

RdfName classify_attribute(const XmlName& name) {
  if (!name.space.empty()) return classify_element(name);
  const RdfName kind = classify_local(name.local);
  return kind <= RdfName::parse_type || kind == RdfName::type || kind == RdfName::withdrawn
             ? kind
             : RdfName::ordinary;
}

bool is_ncname(std::string_view text) {
  // A blank node's label has the same characters, but may start with a digit and not end with a dot.
  text = text.substr(0, text.find_last_not_of('.') + 1);
  return !text.empty() && (text[0] < '0' || text[0] > '9') && blank_label_length(text) == text.size();
}

}  // namespace stoa
