#include "database/void_writer.h"

#include <array>
#include <map>

#include "core/vocabulary.h"
#include "loaders/writers/graph_writer.h"
#include "query/sparql/parser.h"

namespace stoa {
namespace {

constexpr std::string_view kVoid = "http://rdfs.org/ns/void#";
constexpr std::string_view kVoidExtension = "http://ldf.fi/void-ext#";
constexpr std::string_view kServiceDescription = "http://www.w3.org/ns/sparql-service-description#";

// Gathers triples, and writes them subject by subject.
class VoidGraph {
 public:
  TermId new_node() { return dictionary_.intern(blank_key(0, std::to_string(++nodes_))); }
  TermId word(std::string_view name, std::string_view space = kVoid) {
    return dictionary_.intern(iri_key(std::string(space).append(name)));
  }
  TermId term(const Contents::Name& name) {
    const std::string key = parse_term(name.term, {}, {});
    return dictionary_.intern(is_blank(key) ? key_of_blank_label(key.substr(2)) : key);
  }

  void add(TermId subject, TermId property, TermId object) {
    triples_.push_back({subject, property, object});
  }
  void add_count(TermId subject, std::string_view property, uint64_t count) {
    add(subject, word(property), dictionary_.intern(literal_key(std::to_string(count), xsd::kInteger)));
  }
  // Returns the new partition.
  TermId add_partition(TermId whole, TermId kind, TermId by, const Contents::Name& name) {
    const TermId part = new_node();
    add(whole, kind, part);
    add(part, by, term(name));
    return part;
  }

  void write(Format format, const Prefixes& prefixes, TextOutput& output) {
    std::ranges::stable_sort(triples_, {}, [](const auto& triple) { return triple[0]; });
    std::array<std::vector<TermId>, 3> columns;
    for (const auto& triple : triples_) {
      for (size_t c = 0; c < columns.size(); ++c) columns[c].push_back(triple[c]);
    }
    GraphWriter writer(format, dictionary_, output, prefixes);
    writer.rows(std::array<const TermId*, 3>{columns[0].data(), columns[1].data(), columns[2].data()},
                triples_.size());
    writer.end();
  }

 private:
  Dictionary dictionary_;
  size_t nodes_ = 0;
  std::vector<std::array<TermId, 3>> triples_;
};

// VoID has no words for what is in no class.
void add_links(const Contents& contents, const std::map<std::string, TermId>& of_classes, VoidGraph& graph) {
  std::map<std::pair<std::string, std::string>, TermId> of_properties;
  for (const Contents::Link& link : contents.links) {
    if (link.from.term.empty()) continue;
    TermId& partition = of_properties[{link.from.term, link.property.term}];
    if (partition == kNoTerm) {
      partition = graph.add_partition(of_classes.at(link.from.term), graph.word("propertyPartition"),
                                      graph.word("property"), link.property);
    }
    if (link.to.term.empty()) continue;
    const TermId kind =
        graph.word(link.is_to_literals ? "datatypePartition" : "objectClassPartition", kVoidExtension);
    const TermId by = link.is_to_literals ? graph.word("datatype", kVoidExtension) : graph.word("class");
    graph.add_count(graph.add_partition(partition, kind, by, link.to), "triples", link.triples);
  }
}

}  // namespace

void write_void(const Contents& contents, Format format, Prefixes prefixes, TextOutput& output) {
  VoidGraph graph;
  const TermId dataset = graph.new_node();
  graph.add(dataset, graph.word("type", rdf::kNamespace), graph.word("Dataset"));
  graph.add_count(dataset, "triples", contents.triples);
  graph.add_count(dataset, "classes", contents.classes.size());
  const bool has_typings = !contents.classes.empty();
  graph.add_count(dataset, "properties", contents.properties.size() + (has_typings ? 1 : 0));
  std::map<std::string, TermId> of_classes;
  for (const auto& [name, instances] : contents.classes) {
    of_classes[name.term] =
        graph.add_partition(dataset, graph.word("classPartition"), graph.word("class"), name);
    graph.add_count(of_classes[name.term], "entities", instances);
  }
  for (const auto& [name, triples, subjects, objects] : contents.properties) {
    const TermId partition =
        graph.add_partition(dataset, graph.word("propertyPartition"), graph.word("property"), name);
    graph.add_count(partition, "triples", triples);
    graph.add_count(partition, "distinctSubjects", subjects);
    graph.add_count(partition, "distinctObjects", objects);
  }
  add_links(contents, of_classes, graph);
  for (const auto& [name, triples] : contents.graphs) {
    const TermId named = graph.add_partition(dataset, graph.word("namedGraph", kServiceDescription),
                                             graph.word("name", kServiceDescription), name);
    const TermId content = graph.new_node();
    graph.add(named, graph.word("graph", kServiceDescription), content);
    graph.add_count(content, "triples", triples);
  }
  prefixes.try_emplace("void", kVoid);
  prefixes.try_emplace("void-ext", kVoidExtension);
  prefixes.try_emplace("sd", kServiceDescription);
  graph.write(format, prefixes, output);
}

}  // namespace stoa
