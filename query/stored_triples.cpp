#include "query/stored_triples.h"

#include "core/vocabulary.h"
#include "query/view/graph_view.h"

namespace stoa {
namespace {

class StoredTriples {
 public:
  StoredTriples(Store& store, FactKinds kinds, RowSink sink)
      : store_(store),
        kinds_(kinds),
        sink_(sink),
        type_(store.dictionary->intern(rdf::kType)),
        graph_(store, kinds == FactKinds::told),
        told_(store, true) {}

  void give_all() {
    std::map<Predicate, Relation> facts;
    for (const Predicate predicate : graph_.predicates())
      facts.emplace_hint(facts.end(), predicate, graph_.facts(predicate));
    give(facts);
  }

  void give_among(std::map<Predicate, Relation> facts) {
    std::erase_if(facts, [&](const auto& entry) { return !graph_.holds_triples(entry.first); });
    for (auto& [predicate, rows] : facts)
      rows = Relation(intersect_known(*rows.to_run(store_.tuning), graph_.facts(predicate), store_.tuning));
    give(facts);
  }

 private:
  void give(const std::map<Predicate, Relation>& facts) {
    std::vector<std::pair<Predicate, TermId>> work;
    for (const auto& [predicate, rows] : facts) {
      for (const TermId name : graph_.names_of(predicate.name)) {
        if (predicate.arity == 1 || is_iri(store_.dictionary->key(name))) work.emplace_back(predicate, name);
      }
    }
    for_each_task(work.size(),
                  [&](size_t i) { give(work[i].first, facts.at(work[i].first), work[i].second); });
  }

  // One relation's triples, under one of its names.
  void give(Predicate predicate, const Relation& rows, TermId name) {
    const Dictionary& dictionary = *store_.dictionary;
    const Relation told = told_.facts({name, predicate.arity});
    Conjunction facts = Conjunction::scan(rows);
    facts.resources = {0};
    const std::vector<Variable> variables = variables_of(facts.output);
    graph_.equality().answer_with_names(facts);
    graph_.hide_witnesses(facts, variables);
    if (kinds_ == FactKinds::inferred) facts.negated.emplace_back(told, facts.output);

    const bool same_as = predicate.arity == 2 && dictionary.key(name) == owl::kSameAs;
    Join(std::move(facts), *store_.dictionary, store_.tuning).run([&](Columns columns, size_t count) {
      const std::vector<TermId> names(count, name);
      if (predicate.arity == 1) {
        const std::vector<TermId> types(count, type_);
        return sink_(std::array{columns[0], types.data(), names.data()}, count);
      }
      std::vector<TermId> objects(columns[1], columns[1] + count);
      for (size_t row = 0; same_as && row < count; ++row) {
        const TermId subject = columns[0][row];
        if (subject == objects[row] && !told.contains(std::array{subject, subject})) objects[row] = kNoTerm;
      }
      return sink_(std::array<const TermId*, 3>{columns[0], names.data(), objects.data()}, count);
    });
  }

  Store& store_;
  FactKinds kinds_;
  RowSink sink_;
  TermId type_;
  GraphView graph_;
  GraphView told_;
};

}  // namespace

void for_each_triple(Store& store, FactKinds kinds, RowSink sink) {
  StoredTriples(store, kinds, sink).give_all();
}

void for_each_triple_of(const std::map<Predicate, Relation>& facts, Store& store, RowSink sink) {
  StoredTriples(store, FactKinds::all, sink).give_among(facts);
}

void for_each_quad_of(const Relation& quads, Store& store, RowSink sink) {
  Join(Conjunction::scan(quads), *store.dictionary, store.tuning).run([&](Columns columns, size_t count) {
    return sink(std::array{columns[1], columns[2], columns[3], columns[0]}, count);
  });
}

}  // namespace stoa
