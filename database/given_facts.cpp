#include "database/given_facts.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "core/iri.h"
#include "core/tasks.h"
#include "core/unicode.h"
#include "core/value/datatypes.h"
#include "core/vocabulary.h"
#include "database/transaction.h"
#include "loaders/statements.h"
#include "loaders/text/tokens.h"

namespace stoa {
namespace {

constexpr size_t kGivenFactsInTask = 16384;
constexpr const char* kGivenFactsName = "facts";

// What the label of a blank node names.
struct Labels {
  enum class Meaning { nothing, new_node, stored_node };

  Meaning meaning;
  uint64_t scope = 0;  // of the new nodes
};

// Checks the terms of one fact as a parser would, and makes their keys.
class GivenTerms {
 public:
  GivenTerms(Place place, Labels labels) : place_(std::move(place)), labels_(labels) {}

  std::string subject(const RdfTerm& term, std::string_view role = "subject") const {
    if (term.kind == RdfTerm::Kind::literal) fail(fmt::format("the {} cannot be a literal", role));
    return key_of(term, role);
  }

  std::string predicate(const RdfTerm& term) const {
    if (term.kind != RdfTerm::Kind::iri) fail("the predicate must be an IRI");
    return key_of(term, "predicate");
  }

  std::string object(const RdfTerm& term) const { return key_of(term, "object"); }

  std::string graph(const RdfTerm& term) const {
    return term.kind == RdfTerm::Kind::unbound ? "" : subject(term, "graph");
  }

 private:
  [[noreturn]] void fail(std::string_view cause) const { throw Fault(place_, cause); }

  std::string key_of(const RdfTerm& term, std::string_view role) const {
    if (term.kind == RdfTerm::Kind::unbound) fail(fmt::format("the {} is missing", role));
    for (const std::string_view text : {term.lexical, term.datatype}) {
      if (valid_utf8_prefix(text) != text.size()) fail(fmt::format("the {} is not UTF-8", role));
    }
    if (term.kind == RdfTerm::Kind::literal) return key_of_literal(term);
    if (!term.datatype.empty() || !term.language.empty())
      fail(fmt::format("the {} is no literal, but has a datatype or a language", role));
    if (term.kind == RdfTerm::Kind::iri) return iri_key(checked_iri(term.lexical));
    if (labels_.meaning == Labels::Meaning::nothing)
      fail("a label names no stored blank node; remove such facts with DELETE WHERE");
    if (labels_.meaning == Labels::Meaning::new_node) return blank_key(labels_.scope, term.lexical);
    std::string key = key_of_blank_label(term.lexical);
    if (key.empty() || is_null(key))
      fail(fmt::format("'{}' is no label of a loaded blank node", printable(term.lexical)));
    return key;
  }

  std::string key_of_literal(const RdfTerm& term) const {
    if (term.language.empty()) {
      if (term.datatype == xsd::kLangString) fail("a literal of rdf:langString needs a language");
      return literal_key(term.lexical, term.datatype.empty() ? "" : checked_iri(term.datatype));
    }
    if (!term.datatype.empty() && term.datatype != xsd::kLangString)
      fail("a literal with a language can have no datatype but rdf:langString");
    if (language_tag_length(term.language) != term.language.size())
      fail(fmt::format("'{}' is no language tag", printable(term.language)));
    return language_key(term.lexical, term.language);
  }

  std::string_view checked_iri(std::string_view iri) const {
    if (!is_absolute_iri(iri)) fail(fmt::format("'{}' is not an absolute IRI", printable(iri)));
    if (!is_clean_iri(iri)) fail(why_unclean(iri));
    return iri;
  }

  Place place_;
  Labels labels_;
};

// Those of one task.
struct IllTypedLiterals {
  uint64_t count = 0;
  std::string first;
};

void warn_of_ill_typed(const std::vector<IllTypedLiterals>& of_tasks, Monitor& monitor) {
  IllTypedLiterals all;
  for (const IllTypedLiterals& some : of_tasks) {
    if (all.count == 0) all.first = some.first;
    all.count += some.count;
  }
  if (all.count == 0) return;
  monitor.warn(
      fmt::format("{}\n  {} such literal(s) were kept as written, without a value", all.first, all.count));
}

FactSet collect_given_facts(std::span<const RdfStatement> facts, TermId graph, Labels labels, Store& store,
                            Monitor& monitor) {
  monitor.begin("read", facts.size());
  FactCollector collector(store.tuning);
  const GraphSink sink(*store.dictionary, collector, graph);
  std::vector<IllTypedLiterals> ill_typed((facts.size() + kGivenFactsInTask - 1) / kGivenFactsInTask);
  // Each piece stands for a file, so that of several faults the first is thrown.
  for_each_file(ill_typed.size(), [&](size_t piece) {
    const size_t begin = piece * kGivenFactsInTask;
    const size_t end = std::min(begin + kGivenFactsInTask, facts.size());
    StatementBatch batch(*store.dictionary, sink);
    for (size_t i = begin; i < end; ++i) {
      const Place place{kGivenFactsName, i + 1};
      const GivenTerms terms(place, labels);
      const std::string_view subject = batch.hold(terms.subject(facts[i].subject));
      const std::string_view predicate = batch.hold(terms.predicate(facts[i].predicate));
      const std::string_view object = batch.hold(terms.object(facts[i].object));
      if (is_literal(object) && is_ill_typed(object) && ++ill_typed[piece].count == 1)
        ill_typed[piece].first = fmt::format("{}: {}", to_string(place), why_ill_typed(object));
      batch.add(subject, predicate, object, batch.hold(terms.graph(facts[i].graph)));
    }
    batch.flush();
    monitor.advance(end - begin);
  });
  warn_of_ill_typed(ill_typed, monitor);
  monitor.begin("sort");
  return collector.finish();
}

}  // namespace

ChangeSummary apply_given_facts(std::span<const RdfStatement> facts, const ChangeOptions& options,
                                Direction direction, Store& store, Monitor& monitor) {
  Transaction transaction(options, store, monitor);
  Labels labels{options.stored_labels ? Labels::Meaning::stored_node : Labels::Meaning::nothing};
  if (direction == Direction::load && !options.stored_labels)
    labels = {Labels::Meaning::new_node, transaction.new_blank_scope()};
  const TermId graph = graph_for_triples(options, *store.dictionary);
  transaction.apply_files(Inputs::of(collect_given_facts(facts, graph, labels, store, monitor)), direction);
  return transaction.finish();
}

}  // namespace stoa
