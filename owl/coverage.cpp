#include "owl/coverage.h"

#include "owl/schema.h"

namespace stoa {
namespace {

struct Construct {
  const char* name;
  uint32_t arity;
  bool in_rl;
};

constexpr auto kConstructs = std::to_array<Construct>({
    {"owl:equivalentClass", 2, true},
    {"owl:equivalentProperty", 2, true},
    {"owl:inverseOf", 2, true},
    {"owl:intersectionOf", 2, true},
    {"owl:someValuesFrom", 2, true},
    {"owl:sameAs", 2, true},
    {"owl:SymmetricProperty", 1, true},
    {"owl:TransitiveProperty", 1, true},
    {"owl:unionOf", 2, false},
    {"owl:complementOf", 2, false},
    {"owl:oneOf", 2, false},
    {"owl:disjointUnionOf", 2, false},
    {"owl:allValuesFrom", 2, false},
    {"owl:hasValue", 2, false},
    {"owl:hasSelf", 2, false},
    {"owl:cardinality", 2, false},
    {"owl:minCardinality", 2, false},
    {"owl:maxCardinality", 2, false},
    {"owl:qualifiedCardinality", 2, false},
    {"owl:minQualifiedCardinality", 2, false},
    {"owl:maxQualifiedCardinality", 2, false},
    {"owl:disjointWith", 2, false},
    {"owl:propertyDisjointWith", 2, false},
    {"owl:propertyChainAxiom", 2, false},
    {"owl:hasKey", 2, false},
    {"owl:differentFrom", 2, false},
    {"owl:assertionProperty", 2, false},
    {"owl:onDatatype", 2, false},
    {"owl:datatypeComplementOf", 2, false},
    {"owl:onProperties", 2, false},
    {"owl:FunctionalProperty", 1, false},
    {"owl:InverseFunctionalProperty", 1, false},
    {"owl:AsymmetricProperty", 1, false},
    {"owl:ReflexiveProperty", 1, false},
    {"owl:IrreflexiveProperty", 1, false},
    {"owl:AllDifferent", 1, false},
    {"owl:AllDisjointClasses", 1, false},
    {"owl:AllDisjointProperties", 1, false},
    {"owl:Nothing", 1, false},
});

// The restrictions that say that something exists. Rules recognise instances of them, but invent nothing.
uint64_t count_existentials(const Schema& schema) {
  std::vector<TermId> implied;
  for (const char* property : {"rdfs:subClassOf", "rdfs:domain", "rdfs:range", "owl:equivalentClass"}) {
    for (const auto& pair : schema.pairs(property)) implied.push_back(pair.second);
  }
  for (const char* property : {"owl:equivalentClass", "owl:intersectionOf", "owl:someValuesFrom"}) {
    for (const auto& pair : schema.pairs(property)) {
      if (property == std::string_view("owl:equivalentClass") || !schema.is_blank_node(pair.first))
        implied.push_back(pair.first);
    }
  }
  std::set<TermId> seen;
  while (!implied.empty()) {
    const TermId type = implied.back();
    implied.pop_back();
    if (!seen.insert(type).second) continue;
    for (const TermId head : schema.objects(type, "owl:intersectionOf")) {
      if (const auto list = schema.list(head))
        implied.insert(implied.end(), list->members.begin(), list->members.end());
    }
  }
  return static_cast<uint64_t>(std::ranges::count_if(
      schema.pairs("owl:someValuesFrom"), [&](const auto& pair) { return seen.contains(pair.first); }));
}

}  // namespace

std::map<std::string, uint64_t> uncovered_axioms(const Store& store, Profile profile) {
  std::map<std::string, uint64_t> counts;
  if (profile == Profile::none) return counts;
  const Schema schema(store);
  for (const auto& [name, arity, in_rl] : kConstructs) {
    if (!in_rl || profile < Profile::rl) counts[name] = schema.count(name, arity);
  }
  counts["SWRL rule"] =
      store.facts({store.dictionary->find("<http://www.w3.org/2003/11/swrl#Imp>"), 1}).size();
  if (profile == Profile::rl) {
    counts["owl:someValuesFrom as a superclass"] = count_existentials(schema);
    for (const std::string name : {"owl:intersectionOf", "owl:unionOf", "owl:oneOf", "owl:disjointUnionOf",
                                   "owl:propertyChainAxiom", "owl:hasKey"}) {
      for (const auto& pair : schema.pairs(name)) {
        if (schema.list(pair.second)) continue;
        ++counts[name + " with a malformed list"];
        if (counts[name] != 0) --counts[name];  // each axiom is counted once
      }
    }
    for (const auto& pair : schema.pairs("owl:someValuesFrom")) {
      counts["owl:someValuesFrom without owl:onProperty"] +=
          schema.objects(pair.first, "owl:onProperty").empty() ? 1 : 0;
    }
  }
  std::erase_if(counts, [](const auto& entry) { return entry.second == 0; });
  return counts;
}

std::vector<std::string> missing_imports(const Store& store, const FactSet& added) {
  const Schema schema(store);
  const auto imports = added.find({schema.id("owl:imports"), 2});
  if (imports == added.end()) return {};
  std::set<TermId> wanted(imports->second->column(1), imports->second->column(1) + imports->second->size());
  // Real files import an ontology by its namespace, with the '#' or '/' that its name lacks.
  const auto name_of = [&](TermId term) {
    const std::string_view key = store.dictionary->key(term);
    return key.substr(0, key.find_last_not_of("#/>") + 1);
  };
  for (const TermId ontology : schema.instances("owl:Ontology")) {
    std::erase_if(wanted, [&](TermId import) { return name_of(import) == name_of(ontology); });
  }
  for (const auto& pair : schema.pairs("owl:versionIRI")) wanted.erase(pair.second);
  std::vector<std::string> missing;
  for (const TermId ontology : wanted)
    append_ntriples(missing.emplace_back(), store.dictionary->key(ontology), ontology);
  std::ranges::sort(missing);
  return missing;
}

}  // namespace stoa
