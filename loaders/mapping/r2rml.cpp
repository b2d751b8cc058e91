#include <fmt/core.h>
#include <re2/re2.h>

#include "loaders/mapping/readers.h"

namespace stoa::mapping {
namespace {

using Node = Description::Node;

enum class Position { subject, predicate, object, graph };

constexpr std::array<std::string_view, 4> kPositions{"subject", "predicate", "object", "graph"};

void read_template(std::string_view text, const Node& node, TermMap& map) {
  map.texts.emplace_back();
  bool in_slot = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '{' || text[i] == '}') {
      if (in_slot != (text[i] == '}'))
        node.fail(
            fmt::format("the braces of the template {} do not pair up; write \\{{ for a plain one", text));
      in_slot = !in_slot;
      in_slot ? void(map.slots.emplace_back()) : void(map.texts.emplace_back());
      continue;
    }
    if (text[i] == '\\' && i + 1 < text.size() &&
        std::string_view("{}\\").find(text[i + 1]) != std::string_view::npos)
      ++i;
    (in_slot ? map.slots.back().column : map.texts.back()) += text[i];
  }
  if (in_slot) node.fail(fmt::format("a brace of the template {} is never closed", text));
}

TermMap constant_map(const std::string& key, Position position, const Node& node) {
  if (!is_iri(key) && !(is_literal(key) && position == Position::object))
    node.fail(fmt::format("a constant {} must be an IRI", kPositions[static_cast<size_t>(position)]));
  return TermMap::of_constant(key);
}

TermType term_type(const Node& node, TermType usual) {
  const std::optional<std::string> type = node.one("termType");
  if (!type) return usual;
  const std::array<std::string_view, 3> names{"IRI", "BlankNode", "Literal"};
  for (size_t i = 0; i < names.size(); ++i) {
    if (*type == fmt::format("<{}{}>", kR2rml, names[i])) return static_cast<TermType>(i);
  }
  node.fail("rr:termType is rr:IRI, rr:BlankNode or rr:Literal");
}

TermMap term_map(const Node& node, Position position) {
  const bool is_subject = position == Position::subject;
  const bool is_object = position == Position::object;
  node.allow_only({"constant", "column", "template", "termType", "inverseExpression",
                   is_subject ? "class" : "", is_subject ? "graph" : "", is_subject ? "graphMap" : "",
                   is_object ? "datatype" : "", is_object ? "language" : ""});
  const std::string_view role = kPositions[static_cast<size_t>(position)];
  if (node.all("constant").size() + node.all("column").size() + node.all("template").size() != 1)
    node.fail(fmt::format("a {} map needs exactly one rr:constant, rr:column or rr:template", role));
  const std::optional<std::string> column = node.text("column");
  const std::optional<std::string> language = node.text("language");
  const std::string datatype = node.one("datatype") ? std::string(iri_of(node.iris("datatype")[0])) : "";
  if (language && !datatype.empty()) node.fail("an object map cannot have both rr:language and rr:datatype");
  if (language && !is_language_tag(*language))
    node.fail(fmt::format("\"{}\" is not a language tag", *language));
  const bool is_typed = language || !datatype.empty();
  if (const std::optional<std::string> key = node.one("constant")) {
    if (!is_typed) return constant_map(*key, position, node);
    if (!is_literal(*key)) node.fail("only a literal can have rr:language or rr:datatype");
    const std::string_view lexical = split_literal(*key).lexical;
    return TermMap::of_constant(language ? language_key(lexical, *language) : literal_key(lexical, datatype));
  }
  TermMap map{.type = term_type(node, is_object && (column || is_typed) ? TermType::literal : TermType::iri),
              .datatype = datatype,
              .language = language.value_or("")};
  if (map.type != TermType::iri && !is_object && !(is_subject && map.type == TermType::blank))
    node.fail(
        fmt::format("a {} cannot be a {}", role, map.type == TermType::blank ? "blank node" : "literal"));
  if (is_typed && map.type != TermType::literal)
    node.fail("only a literal can have rr:language or rr:datatype");
  column ? map.slots.push_back({*column}) : read_template(node.text("template").value(), node, map);
  return map;
}

// Those of the long form, such as rr:graphMap, and of the shortcut for constants, rr:graph.
std::vector<TermMap> term_maps(const Node& owner, Position position) {
  const std::string name(kPositions[static_cast<size_t>(position)]);
  std::vector<TermMap> maps;
  for (const std::string& key : owner.all(name)) maps.push_back(constant_map(key, position, owner));
  for (const std::string& key : owner.all(name + "Map")) {
    const Node node = owner.part(key);
    if (position != Position::object || node.all("parentTriplesMap").empty())
      maps.push_back(term_map(node, position));
  }
  return maps;
}

void read_logical_table(const Node& owner, TriplesMap& map) {
  const std::optional<std::string> key = owner.one("logicalTable");
  if (!key) owner.fail("it has no rr:logicalTable");
  const Node node = owner.part(*key);
  node.allow_only({"tableName", "sqlQuery", "sqlVersion"});
  map.table = node.text("tableName").value_or("");
  map.query = bare_query(node.text("sqlQuery").value_or(""));
  if (map.table.empty() == map.query.empty())
    owner.fail("a logical table needs either rr:tableName or rr:sqlQuery");
  static const RE2 kName(
      R"(((?:"(?:[^"]|"")+"|`[^`]+`|[\pL_][\pL\pN_$]*)\.){0,2}(?:"(?:[^"]|"")+"|`[^`]+`|[\pL_][\pL\pN_$]*))");
  if (!map.table.empty() && !RE2::FullMatch(map.table, kName))
    owner.fail(
        fmt::format("{} is not a table's name in SQL; put one with spaces in double quotes", map.table));
}

Reference read_reference(const Node& node, const std::vector<Node>& nodes, const Mapping& mapping,
                         const TriplesMap& child) {
  node.allow_only({"parentTriplesMap", "joinCondition"});
  const auto parent = std::ranges::find(nodes, node.one("parentTriplesMap").value(), &Node::key);
  if (parent == nodes.end()) node.fail("an rr:parentTriplesMap is no triples map");
  Reference reference{static_cast<size_t>(parent - nodes.begin())};
  for (const std::string& key : node.all("joinCondition")) {
    const Node join = node.part(key);
    join.allow_only({"child", "parent"});
    if (!join.text("child") || !join.text("parent"))
      node.fail("a join condition needs rr:child and rr:parent");
    reference.joins.push_back({join.text("child").value(), join.text("parent").value()});
  }
  const TriplesMap& other = mapping.maps[reference.parent];
  if (reference.joins.empty() && (other.table != child.table || other.query != child.query))
    node.fail("a reference to a map with another logical table needs an rr:joinCondition");
  return reference;
}

}  // namespace

Mapping read_r2rml(const Description& description) {
  const std::vector<Node> nodes =
      description.nodes_with({"TriplesMap", "logicalTable", "subjectMap", "predicateObjectMap"});
  Mapping mapping;
  for (const Node& node : nodes) {
    node.allow_only({"logicalTable", "subject", "subjectMap", "predicateObjectMap"});
    TriplesMap& map = mapping.maps.emplace_back();
    map.name = node.map_name();
    read_logical_table(node, map);
    const std::vector<TermMap> subjects = term_maps(node, Position::subject);
    if (subjects.size() != 1) node.fail("it needs exactly one subject map");
    map.subject = subjects[0];
    for (const std::string& key : node.all("subjectMap")) {
      map.classes = node.part(key).iris("class");
      map.graphs = term_maps(node.part(key), Position::graph);
    }
  }
  for (size_t i = 0; i < nodes.size(); ++i) {
    for (const std::string& key : nodes[i].all("predicateObjectMap")) {
      const Node node = nodes[i].part(key);
      node.allow_only({"predicate", "predicateMap", "object", "objectMap", "graph", "graphMap"});
      PredicateObjectMap property;
      property.predicates = term_maps(node, Position::predicate);
      property.objects = term_maps(node, Position::object);
      property.graphs = term_maps(node, Position::graph);
      for (const std::string& object : node.all("objectMap")) {
        if (!node.part(object).all("parentTriplesMap").empty())
          property.references.push_back(read_reference(node.part(object), nodes, mapping, mapping.maps[i]));
      }
      if (property.predicates.empty() || property.objects.size() + property.references.size() == 0)
        node.fail("a predicate-object map needs a predicate and an object");
      mapping.maps[i].properties.push_back(std::move(property));
    }
  }
  return mapping;
}

}  // namespace stoa::mapping
