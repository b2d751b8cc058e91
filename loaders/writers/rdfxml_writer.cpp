#include "loaders/writers/rdfxml_writer.h"

#include <absl/strings/match.h>
#include <fmt/core.h>

#include "core/hash_tables.h"
#include "core/iri.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "loaders/rdf/rdfxml_names.h"
#include "loaders/xml/xml_text.h"

namespace stoa {
namespace {

constexpr std::string_view kXmlnsNamespace = "http://www.w3.org/2000/xmlns/";

// XML reserves its own two, and RDF/XML all that extend RDF's. Parsers keep a namespace and a local name
// apart by a space.
bool may_be_namespace(std::string_view iri) {
  return is_absolute_iri(iri) && iri != kXmlNamespace && iri != kXmlnsNamespace &&
         (iri == rdf::kNamespace || !iri.starts_with(rdf::kNamespace)) &&
         iri.find_first_of(" \t\r\n") == std::string_view::npos;
}

bool may_be_prefix(const std::string& name) {
  return name != "rdf" && start_of_xml_name(name) == 0 && !absl::StartsWithIgnoreCase(name, "xml");
}

// rdf:li, rdf:about and their like are syntax.
bool may_name_property(const XmlName& name) {
  const RdfName kind = classify_element(name);
  return kind == RdfName::ordinary || kind == RdfName::type || kind == RdfName::unknown;
}

void append_named_attribute(std::string& out, std::string_view name, std::string_view value) {
  append_xml_attribute(out.append(1, ' ').append(name).append("=\""), value);
  out += '"';
}

}  // namespace

RdfXmlWriter::RdfXmlWriter(const Prefixes& prefixes) {
  prefix_of_.emplace(rdf::kNamespace, "rdf");
  for (const auto& [prefix, iri] : prefixes) {
    if (may_be_prefix(prefix) && may_be_namespace(iri)) prefix_of_.emplace(iri, prefix);
  }
}

std::string RdfXmlWriter::header() const {
  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF";
  for (const auto& [iri, prefix] : prefix_of_)
    append_named_attribute(text.append("\n   "), prefix.empty() ? "xmlns" : "xmlns:" + prefix, iri);
  return text + ">\n";
}

RdfXmlWriter::PropertyElement RdfXmlWriter::element_for(std::string_view predicate) const {
  size_t split = start_of_xml_name(predicate);
  if (predicate.substr(0, split) == kXmlnsNamespace && split < predicate.size())
    split += 1 + start_of_xml_name(predicate.substr(split + 1));
  const XmlName name{.space = predicate.substr(0, split), .local = predicate.substr(split)};
  const auto refusal = [&](std::string_view cause) {
    return BeyondXml(fmt::format("RDF/XML cannot hold the predicate <{}>, {}", printable(predicate), cause));
  };
  if (name.local.empty()) throw refusal("which does not end in an XML name");
  if (!may_be_namespace(name.space)) throw refusal("which does not start with a namespace that it allows");
  if (!may_name_property(name)) throw refusal("which is a word of its own syntax");

  const auto declared = prefix_of_.find(name.space);
  const std::string_view prefix = declared == prefix_of_.end() ? "ns" : std::string_view(declared->second);
  const std::string tag = XmlName{.local = name.local, .prefix = prefix}.as_written();
  PropertyElement element{fmt::format("  <{}", tag), fmt::format("</{}>\n", tag)};
  if (declared == prefix_of_.end()) append_named_attribute(element.start, "xmlns:ns", name.space);
  return element;
}

void RdfXmlWriter::append_node(std::string& out, std::string_view iri_attribute, TermId node,
                               KeyReader& keys) {
  const std::string_view key = keys.key(node);
  if (is_iri(key)) return append_named_attribute(out, iri_attribute, iri_of(key));
  std::string label;
  append_blank_label(label, key, node);
  append_named_attribute(out, "rdf:nodeID", label);
}

void RdfXmlWriter::append_property(std::string& out, const PropertyElement& element, TermId object,
                                   KeyReader& keys) {
  out += element.start;
  const std::string_view key = keys.key(object);
  if (!is_literal(key)) {
    append_node(out, "rdf:resource", object, keys);
    out += "/>\n";
    return;
  }
  const auto [lexical, datatype, language] = split_literal(key);
  if (!language.empty()) append_named_attribute(out, "xml:lang", language);
  if (!datatype.empty()) append_named_attribute(out, "rdf:datatype", datatype);
  append_xml_content(out.append(1, '>'), lexical);
  out += element.end;
}

std::string RdfXmlWriter::descriptions(Columns columns, size_t count, KeyReader& keys) const {
  constexpr std::string_view kEnd = "</rdf:Description>\n";
  const auto key_of = [&](TermId id) { return id == kNoTerm ? std::string_view() : keys.key(id); };
  HashMap<TermId, PropertyElement> elements;
  std::string text;
  TermId described = kNoTerm;
  for (size_t row = 0; row < count; ++row) {
    keys.trim();
    const TermId subject = columns[0][row];
    const TermId predicate = columns[1][row];
    const TermId object = columns[2][row];
    const bool has_subject = is_iri(key_of(subject)) || is_blank(key_of(subject));
    if (!has_subject || !is_iri(key_of(predicate)) || object == kNoTerm) continue;
    if (subject != described) {
      if (described != kNoTerm) text += kEnd;
      append_node(text.append("<rdf:Description"), "rdf:about", subject, keys);
      text += ">\n";
      described = subject;
    }
    const auto [element, is_new] = elements.try_emplace(predicate);
    if (is_new) element->second = element_for(iri_of(key_of(predicate)));
    append_property(text, element->second, object, keys);
  }
  if (described != kNoTerm) text += kEnd;
  return text;
}

}  // namespace stoa
