#include "query/graph_export.h"

#include <fmt/core.h>

#include "core/vocabulary.h"
#include "loaders/rdf/statements.h"
#include "owl/graph_rules.h"
#include "parallel/join/join.h"
#include "query/graph_view.h"

namespace stoa {
namespace {

void append_term(std::string& out, TermId id, const Dictionary& dictionary) {
  append_ntriples(out, dictionary.key(id), id);
  out += ' ';
}

class TripleExport {
 public:
  TripleExport(Store& store, FactKinds kinds, TextOutput& output)
      : store_(store),
        kinds_(kinds),
        output_(output),
        graph_(store, kinds == FactKinds::told),
        told_(store, true) {}

  void run() {
    std::vector<std::pair<Predicate, TermId>> work;
    for (const Predicate predicate : graph_.predicates()) {
      for (const TermId name : graph_.equality().names_of(predicate.name)) {
        if (predicate.arity == 1 || is_iri(store_.dictionary->key(name))) work.emplace_back(predicate, name);
      }
    }
    for_each_task(work.size(), [&](size_t i) { write(work[i].first, work[i].second); });
  }

 private:
  // One relation's triples, under one of its names.
  void write(Predicate predicate, TermId name) {
    const Dictionary& dictionary = *store_.dictionary;
    const Relation told = told_.facts({name, predicate.arity});
    Conjunction facts = Conjunction::scan(graph_.facts(predicate));
    facts.resources = {0};
    graph_.equality().answer_with_names(facts);
    if (kinds_ == FactKinds::inferred) facts.negated.emplace_back(told, facts.output);

    std::string middle = predicate.arity == 1 ? std::string(rdf::kType) + ' ' : "";
    append_term(middle, name, dictionary);
    const bool same_as = predicate.arity == 2 && dictionary.key(name) == owl::kSameAs;
    Join(std::move(facts), *store_.dictionary, store_.tuning).run([&](Columns columns, size_t count) {
      std::string text;
      for (size_t row = 0; row < count; ++row) {
        const TermId subject = columns[0][row];
        if (same_as && subject == columns[1][row] && !told.contains(std::array{subject, subject})) continue;
        append_term(text, subject, dictionary);
        text += middle;
        if (columns.size() == 2) append_term(text, columns[1][row], dictionary);
        text += ".\n";
      }
      output_.write(text);
      return true;
    });
  }

  Store& store_;
  FactKinds kinds_;
  TextOutput& output_;
  GraphView graph_;
  GraphView told_;
};

void export_quads(const Relation& quads, Store& store, bool trig, TextOutput& output) {
  Join(Conjunction::scan(quads), *store.dictionary, store.tuning).run([&](Columns columns, size_t count) {
    std::string text;
    for (size_t row = 0; row < count; ++row) {
      for (const size_t c : trig ? std::array{0, 1, 2, 3} : std::array{1, 2, 3, 0}) {
        append_term(text, columns[c][row], *store.dictionary);
        if (trig && c == 0) text += "{ ";
      }
      text += trig ? "}\n" : ".\n";
    }
    output.write(text);
    return true;
  });
}

}  // namespace

void export_graph(Store& store, FactKinds kinds, Format format, TextOutput& output, Monitor& monitor) {
  TripleExport(store, kinds, output).run();
  if (kinds == FactKinds::inferred) return;
  const GraphView told(store, true);
  const Relation quads = told.facts({store.dictionary->find(kQuadSymbol), 4});
  if (format == Format::nquads || format == Format::trig) {
    export_quads(quads, store, format == Format::trig, output);
  } else if (!quads.empty()) {
    monitor.warn(
        fmt::format("{} triple(s) in named graphs were left out; use --format nq or trig", quads.size()));
  }
  uint64_t others = 0;
  for (const auto& [predicate, table] : store.tables) {
    if (!is_graph_predicate(predicate, *store.dictionary) &&
        !is_symbol(store.dictionary->key(predicate.name)))
      others += table.told.size();
  }
  if (others != 0)
    monitor.warn(fmt::format("{} loaded fact(s) of rule files are no triples, and were left out", others));
}

}  // namespace stoa
