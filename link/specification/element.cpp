#include "link/specification/element.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "core/iri.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "loaders/xml/xml_reader.h"

namespace stoa::link {
namespace {

constexpr size_t kDeepestElement = 100;

class TreeReader : public XmlReader {
 public:
  using XmlReader::XmlReader;

  std::vector<Element> open{1};

 private:
  void start(const XmlName& name, std::span<const XmlAttribute> attributes) override {
    if (open.size() > kDeepestElement)
      fail(fmt::format("nested more than {} levels deep", kDeepestElement), FaultKind::limit);
    Element& element = open.emplace_back();
    element.name = name.local;
    element.place = describe(position(), "");
    for (const XmlAttribute& attribute : attributes)
      element.attributes[std::string(attribute.name.local)] = attribute.value;
  }

  void end(const XmlName& /*name*/) override {
    Element element = std::move(open.back());
    open.pop_back();
    absl::StripAsciiWhitespace(&element.text);
    open.back().children.push_back(std::move(element));
  }

  void text(std::string_view piece) override { open.back().text += piece; }
  bool wants_more() const override { return true; }
};

}  // namespace

std::vector<const Element*> Element::all(std::string_view child) const {
  std::vector<const Element*> found;
  for (const Element& element : children) {
    if (element.name == child) found.push_back(&element);
  }
  return found;
}

const Element* Element::find(std::string_view child) const {
  const std::vector<const Element*> found = all(child);
  if (found.size() > 1) found[1]->fail(fmt::format("<{}> may have only one <{}>", name, child));
  return found.empty() ? nullptr : found[0];
}

const Element& Element::operator[](std::string_view child) const {
  const Element* found = find(child);
  if (found == nullptr) fail(fmt::format("<{}> needs a <{}>", name, child));
  return *found;
}

const std::string& Element::attribute(const std::string& key) const {
  if (!attributes.contains(key)) fail(fmt::format("<{}> needs the attribute {}", name, key));
  return attributes.at(key);
}

double Element::number(const std::string& spelt) const {
  double value = 0;
  if (!absl::SimpleAtod(spelt, &value) || !std::isfinite(value))
    fail(fmt::format("expected a number, not \"{}\"", spelt));
  return value;
}

void Element::allow_only(std::initializer_list<std::string_view> names) const {
  for (const Element& child : children) {
    if (std::ranges::count(names, child.name) == 0)
      child.fail(fmt::format("<{}> is not supported in <{}>", child.name, name));
  }
}

void Element::fail(std::string_view cause, FaultKind kind) const {
  throw Fault(place + printable(cause), kind);
}

Element read_element(const std::string& path, Monitor& monitor) {
  TextInput input(path);
  Store store;
  const ReadOptions options;
  Reading reading(input, store, options, monitor);
  TreeReader reader(reading);
  reader.run();
  if (reader.open[0].children.empty()) throw Fault(Place{input.name()}, "this is not XML");
  return std::move(reader.open[0].children[0]);
}

std::string path_from(const std::string& folder, const std::string& path) {
  namespace fs = std::filesystem;
  const fs::path beside = fs::path(folder) / path;
  std::error_code missing;
  return !fs::exists(beside, missing) && fs::exists(path, missing) ? path : beside.string();
}

std::string relation_key(const Element& name, const Prefixes& prefixes) {
  const std::string& text = name.text;
  const size_t colon = text.find(':');
  Prefixes known = prefixes;
  known.insert({{"owl", std::string(owl::kNamespace)}, {"skos", "http://www.w3.org/2004/02/skos/core#"}});
  const auto space = colon == std::string::npos ? known.end() : known.find(text.substr(0, colon));
  const bool is_whole = text.starts_with('<') && text.ends_with('>');
  const std::string iri = space != known.end() ? space->second + text.substr(colon + 1)
                          : is_whole           ? std::string(iri_of(text))
                                               : text;
  if (!is_absolute_iri(iri) || !is_clean_iri(iri) ||
      (space == known.end() && !is_whole && text.find("://") == std::string::npos))
    name.fail(fmt::format("{} is no IRI, and has no known prefix", text));
  return iri_key(iri);
}

std::vector<Task> read_specification(const std::string& path, Monitor& monitor) {
  const Element root = read_element(path, monitor);
  const std::string folder = std::filesystem::path(path).parent_path();
  if (root.name == "LIMES") return {read_limes(root, folder, monitor)};
  if (root.name != "Silk") root.fail("a link specification starts with <Silk> or <LIMES>");
  return read_silk(root, folder, monitor);
}

}  // namespace stoa::link
