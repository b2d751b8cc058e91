#include "loaders/xml/canonical_xml.h"

#include <absl/strings/str_replace.h>

#include <algorithm>

namespace stoa {

void CanonicalXml::start(const XmlName& name, std::span<const XmlAttribute> attributes) {
  std::vector<XmlAttribute> sorted(attributes.begin(), attributes.end());
  std::ranges::sort(sorted, {}, [](const XmlAttribute& a) { return std::pair(a.name.space, a.name.local); });
  std::map<std::string_view, std::string_view> used{{name.prefix, name.space}};
  for (const XmlAttribute& a : sorted) {
    if (!a.name.prefix.empty()) used.emplace(a.name.prefix, a.name.space);
  }
  out_.append(1, '<').append(name.as_written());
  std::vector<std::string>& bound = open_.emplace_back();
  for (const auto& [prefix, space] : used) {
    std::vector<std::string>& outer = bindings_[std::string(prefix)];
    if (space == kXmlNamespace || (outer.empty() ? space.empty() : outer.back() == space)) continue;
    outer.emplace_back(space);
    bound.emplace_back(prefix);
    attribute(std::string(prefix.empty() ? "xmlns" : "xmlns:").append(prefix), space);
  }
  for (const XmlAttribute& a : sorted) attribute(a.name.as_written(), a.value);
  out_ += '>';
}

void CanonicalXml::end(const XmlName& name) {
  out_.append("</").append(name.as_written()).append(1, '>');
  for (const std::string& prefix : open_.back()) bindings_[prefix].pop_back();
  open_.pop_back();
}

void CanonicalXml::text(std::string_view piece) {
  out_ += absl::StrReplaceAll({piece.data(), piece.size()},
                              {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\r", "&#xD;"}});
}

void CanonicalXml::attribute(std::string_view name, std::string_view value) {
  out_.append(1, ' ').append(name).append("=\"");
  out_ += absl::StrReplaceAll(
      {value.data(), value.size()},
      {{"&", "&amp;"}, {"<", "&lt;"}, {"\"", "&quot;"}, {"\t", "&#x9;"}, {"\n", "&#xA;"}, {"\r", "&#xD;"}});
  out_ += '"';
}

}  // namespace stoa
