// Entities and their values are the answers of SPARQL queries, so they have all that reasoning has derived.

#include <fmt/core.h>
#include <re2/re2.h>

#include "core/hash_tables.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "link/source.h"
#include "owl/model/schema.h"
#include "parallel/join/equality.h"
#include "query/answer.h"
#include "query/sparql/parser.h"
#include "query/view/graph_view.h"

namespace stoa::link {
namespace {

// From ?from to ?value.
std::string pattern_of_path(const std::string& path) {
  static const RE2 kStep(R"(\s*([/\\]?)\s*(<[^<>\s]*>|[^\s/\\\[<>{}#]+))");
  static const RE2 kLanguage(R"(\s*\[\s*@lang\s*(!?=)\s*['"]([A-Za-z0-9-]*)['"]\s*\]\s*)");
  std::string steps;
  re2::StringPiece rest(path);
  for (std::string mark, step; RE2::Consume(&rest, kStep, &mark, &step);)
    steps += fmt::format("{}{}{}", steps.empty() ? "" : "/", mark == "\\" ? "^" : "", step);
  std::string comparison;
  std::string language;
  if (steps.empty() || (!rest.empty() && !RE2::FullMatch(rest, kLanguage, &comparison, &language)))
    throw Fault(printable(
        fmt::format("the path {} is not supported; it may have steps, and then a filter on @lang", path)));
  const std::string filter =
      fmt::format("FILTER({}LANGMATCHES(LANG(?value), '{}'))", comparison == "=" ? "" : "!", language);
  return fmt::format("?from {} ?value {}", steps, rest.empty() ? "" : filter);
}

class GraphSource : public Source {
 public:
  GraphSource(Store& store, const Restriction& restriction, Monitor& monitor)
      : store_(store), prefixes_(restriction.prefixes), graph_(restriction.graph) {
    if (!graph_.empty() && select("?s", "{ SELECT ?s { ?s ?p ?o } LIMIT 1 }", "the graph")->size() == 0) {
      monitor.warn(printable(
          fmt::format("{}there is no graph {}, so the default graph is read", restriction.place, graph_)));
      graph_.clear();
    }
    std::vector<TermId> entities = meeting(restriction, Facts::all);
    if (!Equality(store).trivial()) keep_own_names(entities, meeting(restriction, Facts::told));
    for (const TermId term : entities) {
      positions_[term] = static_cast<Item>(ids.size());
      ids.emplace_back(key(term));
    }
  }

  std::vector<std::string> own_properties() override {
    std::vector<std::string> paths;
    const HashSet<TermId> entities = representatives();
    for (const auto& [property, facts] : properties()) {
      bool is_used = false;
      facts.for_each_row([&](std::span<const TermId> row) {
        is_used = is_used || (store_.dictionary->is_literal(row[1]) && entities.contains(row[0]));
      });
      if (is_used) paths.push_back(property);
    }
    return paths;
  }

  std::vector<std::string> fields() override {
    const std::map<std::string, Relation> all = properties();
    const HashSet<TermId> entities = representatives();
    HashMap<TermId, std::vector<const std::string*>> ways_to;
    for (const auto& [property, facts] : all) {
      // Classes and other names of the same thing are no neighbours.
      if (!vocabulary_name(property).empty()) continue;
      facts.for_each_row([&, way = &property](std::span<const TermId> row) {
        if (store_.dictionary->is_literal(row[1]) || !entities.contains(row[0])) return;
        std::vector<const std::string*>& ways = ways_to[row[1]];
        if (ways.empty() || ways.back() != way) ways.push_back(way);
      });
    }
    std::vector<std::string> paths = own_properties();
    for (const auto& [property, facts] : all) {
      HashSet<const std::string*> ways;
      facts.for_each_row([&](std::span<const TermId> row) {
        const auto found = ways_to.find(row[0]);
        if (found != ways_to.end() && store_.dictionary->is_literal(row[1]))
          ways.insert(found->second.begin(), found->second.end());
      });
      for (const std::string* way : ways) paths.push_back(*way + '/' + property);
    }
    std::ranges::sort(paths);
    return paths;
  }

  Column column(const std::string& path) override {
    std::vector<std::pair<Item, std::string_view>> values;
    if (path.empty()) {
      for (const auto& [term, position] : positions_) values.emplace_back(position, iri_of(key(term)));
    } else {
      Relation(select("?from ?value", pattern_of_path(path), "the path"))
          .for_each_row([&](std::span<const TermId> row) {
            const auto entity = positions_.find(row[0]);
            if (entity == positions_.end() || is_blank(key(row[1]))) return;
            values.emplace_back(entity->second, is_iri(key(row[1])) ? iri_of(key(row[1]))
                                                                    : split_literal(key(row[1])).lexical);
          });
    }
    std::ranges::sort(values);
    Column column;
    auto next = values.begin();
    for (Item entity = 0; entity < ids.size(); ++entity) {
      for (; next != values.end() && next->first == entity; ++next) column.add(next->second);
      column.end_entity();
    }
    return column;
  }

 private:
  enum class Facts { all, told };

  std::string_view key(TermId term) const { return store_.dictionary->key(term); }

  RunPtr select(const std::string& variables, const std::string& pattern, const std::string& name,
                Facts facts = Facts::all) {
    const std::string text = fmt::format("SELECT {} {}{{ {}\n}}", variables,
                                         graph_.empty() ? "" : "FROM " + graph_ + ' ', pattern);
    return collect_solutions(parse_sparql(text, {name, 1}, "", prefixes_), store_, facts == Facts::told).rows;
  }

  // In the order of their IRIs.
  std::vector<TermId> meeting(const Restriction& restriction, Facts facts) {
    std::vector<TermId> entities;
    Relation(select('?' + restriction.variable, pattern_of(restriction),
                    restriction.place + "the restriction", facts))
        .for_each_row([&](std::span<const TermId> row) {
          if (row[0] != kNoTerm && is_iri(key(row[0]))) entities.push_back(row[0]);
        });
    std::ranges::sort(entities, {}, [&](TermId term) { return key(term); });
    return entities;
  }

  // A name that only owl:sameAs has brought in is another data set's, and would repeat each link.
  void keep_own_names(std::vector<TermId>& entities, const std::vector<TermId>& told) const {
    const Equality equality(store_);
    const HashSet<TermId> all(entities.begin(), entities.end());
    HashSet<TermId> kept;
    HashSet<TermId> covered;
    const auto keep = [&](TermId name) {
      kept.insert(name);
      covered.insert(equality.canonical(name));
    };
    for (const TermId name : told) {
      if (all.contains(name)) keep(name);
    }
    const HashSet<TermId> described = told_subjects();
    for (const bool must_be_described : {true, false}) {
      for (const TermId name : entities) {
        if (!covered.contains(equality.canonical(name)) && (!must_be_described || described.contains(name)))
          keep(name);
      }
    }
    std::erase_if(entities, [&](TermId name) { return !kept.contains(name); });
  }

  // Those of which more than an equality is loaded.
  HashSet<TermId> told_subjects() const {
    const GraphView graph(store_, true);
    HashSet<TermId> subjects;
    for (const Predicate predicate : graph.predicates()) {
      if (key(predicate.name) != owl::kSameAs)
        graph.facts(predicate).for_each_row([&](std::span<const TermId> row) { subjects.insert(row[0]); });
    }
    return subjects;
  }

  // As the stored facts name the entities.
  HashSet<TermId> representatives() const {
    const Equality equality(store_);
    HashSet<TermId> terms;
    for (const auto& [term, position] : positions_) terms.insert(equality.canonical(term));
    return terms;
  }

  // By their keys.
  std::map<std::string, Relation> properties() const {
    const GraphView graph(store_, false);
    std::map<std::string, Relation> found;
    for (const Predicate predicate : graph.predicates()) {
      if (predicate.arity == 2 && is_iri(key(predicate.name)))
        found.emplace(key(predicate.name), graph.facts(predicate));
    }
    return found;
  }

  Store& store_;
  Prefixes prefixes_;
  std::string graph_;
  HashMap<TermId, Item> positions_;
};

}  // namespace

std::string pattern_of(const Restriction& restriction) {
  if (!restriction.pattern.empty()) return restriction.pattern;
  return fmt::format(
      "?{0} ?property ?value FILTER ISLITERAL(?value) MINUS {{ VALUES ?kind {{ owl:Class rdfs:Class "
      "rdf:Property "
      "owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty owl:Ontology }} ?{0} a ?kind }}",
      restriction.variable);
}

std::unique_ptr<Source> graph_source(Store& store, const Restriction& restriction, Monitor& monitor) {
  return std::make_unique<GraphSource>(store, restriction, monitor);
}

}  // namespace stoa::link
