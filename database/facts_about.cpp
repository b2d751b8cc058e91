#include "database/facts_about.h"

#include <charconv>
#include <mutex>

#include "core/vocabulary.h"
#include "database/prefixes.h"
#include "loaders/text/text_input.h"
#include "owl/model/manchester_text.h"
#include "parallel/join/equality.h"
#include "query/answer.h"
#include "query/sparql/parser.h"

namespace stoa {

bool is_told(const TripleIds& triple, const Store& store) {
  const auto [subject, predicate, object] = triple;
  return store.dictionary->key(predicate) == rdf::kType
             ? store.told({object, 1}).contains(std::array{subject})
             : store.told({predicate, 2}).contains(std::array{subject, object});
}

namespace {

// The first release labelled blank nodes by their ids.
TermId node_with_id(std::string_view digits, const Dictionary& dictionary) {
  TermId id = kNoTerm;
  const char* end = digits.data() + digits.size();
  const bool is_known = std::from_chars(digits.data(), end, id).ptr == end && id < dictionary.id_bound() &&
                        id % TermPage::kTerms < dictionary.page(id >> TermPage::kShift).size();
  return is_known && is_blank(dictionary.key(id)) ? id : kNoTerm;
}

}  // namespace

TermId term_named(const std::string& key, const Dictionary& dictionary) {
  if (!is_blank(key)) return dictionary.find(key);
  const std::string_view label = std::string_view(key).substr(2);
  const std::string stored = key_of_blank_label(label);
  if (!is_null(stored)) {
    const TermId node = stored.empty() ? kNoTerm : dictionary.find(stored);
    return node != kNoTerm ? node : node_with_id(label.substr(1), dictionary);
  }
  std::atomic<TermId> null = kNoTerm;
  dictionary.for_each_resource([&](TermId id, std::string_view candidate) {
    if (candidate.starts_with(stored)) null = id;
  });
  return null;
}

TermId term_written(std::string_view text, const Store& store) {
  const Place start{"term", 1};
  return term_named(parse_term(as_utf8_text(text, start), start, stored_prefixes(store)), *store.dictionary);
}

std::string as_ntriples(TermId term, const Dictionary& dictionary) {
  std::string text;
  append_ntriples(text, dictionary.key(term), term);
  return text;
}

namespace {

enum class Graphs { default_graph, named };

size_t column_of(Database::Position position) {
  if (position == Database::Position::subject) return 0;
  return position == Database::Position::predicate ? 1 : 2;
}

// Visits the triples that match, one at a time. kNoTerm matches all, and stands for the default graph.
void for_each_match(const TripleIds& given, Graphs graphs, std::optional<uint64_t> limit, Store& store,
                    absl::FunctionRef<void(TermId graph, const TripleIds&)> visit) {
  Query query;
  const auto new_variable = [&] {
    query.projection.push_back(static_cast<Variable>(query.variables.size()));
    query.variables.push_back(std::to_string(query.variables.size()));
    return QueryTerm{{}, query.projection.back()};
  };
  const auto term_for = [&](TermId id) {
    return id == kNoTerm ? new_variable() : QueryTerm{std::string(store.dictionary->key(id))};
  };
  const auto wrap_in = [&](Pattern::Kind kind) {
    Pattern outer;
    outer.kind = kind;
    outer.operands.push_back(std::move(query.pattern));
    query.pattern = std::move(outer);
  };
  query.pattern.triples.push_back({term_for(given[0]), term_for(given[1]), term_for(given[2])});
  if (graphs == Graphs::named) {
    wrap_in(Pattern::Kind::graph);
    query.pattern.graph = new_variable();
  }
  if (limit) {
    wrap_in(Pattern::Kind::slice);
    query.pattern.limit = *limit;
  }
  std::mutex mutex;
  select_solutions(query, store, false, [&](Columns columns, size_t count) {
    const std::lock_guard lock(mutex);
    for (size_t row = 0; row < count; ++row) {
      TripleIds triple = given;
      size_t next = 0;
      for (TermId& term : triple) term = term == kNoTerm ? columns[next++][row] : term;
      visit(graphs == Graphs::named ? columns[next][row] : kNoTerm, triple);
    }
    return true;
  });
}

Fact fact_of(const TripleIds& triple, TermId graph, const Store& store) {
  const Dictionary& dictionary = *store.dictionary;
  return {as_ntriples(triple[0], dictionary), as_ntriples(triple[1], dictionary),
          as_ntriples(triple[2], dictionary), graph != kNoTerm || is_told(triple, store)};
}

// Counts the triples of one group, and keeps those that a window may show. A small group is put in the order
// in which people read it. A large one is in the order of its ids, so that no other term is decoded.
class Group {
 public:
  explicit Group(Window window)
      : window_(window), most_kept_(std::max(kMostOfSmallGroup, window.offset + window.limit)) {}

  void add(const TripleIds& triple) {
    ++count_;
    if (bound_ && *bound_ < triple) return;
    kept_.push_back(triple);
    if (kept_.size() / 2 <= most_kept_) return;
    std::ranges::nth_element(kept_, kept_.begin() + static_cast<ptrdiff_t>(most_kept_));
    bound_ = kept_[most_kept_];
    kept_.resize(most_kept_);
  }

  FactGroup finish(TermId graph, const Store& store) {
    const Dictionary& dictionary = *store.dictionary;
    FactGroup group{graph == kNoTerm ? "" : as_ntriples(graph, dictionary),
                    as_ntriples(kept_.front()[1], dictionary),
                    count_,
                    {}};
    std::ranges::sort(kept_);
    if (count_ <= kMostOfSmallGroup) sort_for_reading(store);
    for (uint64_t i = window_.offset; i < kept_.size() && group.facts.size() < window_.limit; ++i)
      group.facts.push_back(fact_of(kept_[i], graph, store));
    return group;
  }

 private:
  static constexpr uint64_t kMostOfSmallGroup = 2000;

  // Loaded facts come first, and blank nodes last.
  void sort_for_reading(const Store& store) {
    std::map<std::tuple<bool, bool, std::string, std::string>, TripleIds> sorted;
    for (const TripleIds& triple : kept_) {
      const std::string subject(store.dictionary->key(triple[0]));
      const std::string object(store.dictionary->key(triple[2]));
      sorted[{!is_told(triple, store), is_blank(subject) || is_blank(object), subject, object}] = triple;
    }
    kept_.clear();
    for (const auto& entry : sorted) kept_.push_back(entry.second);
  }

  Window window_;
  uint64_t most_kept_;
  uint64_t count_ = 0;
  std::vector<TripleIds> kept_;
  std::optional<TripleIds> bound_;  // no later triple is among the first `most_kept_`
};

}  // namespace

uint64_t count_instances(TermId type, Store& store) {
  if (store.facts({Equality(store).canonical(type), 1}).empty()) return 0;
  uint64_t count = 0;
  for_each_match({kNoTerm, store.dictionary->intern(rdf::kType), type}, Graphs::default_graph, std::nullopt,
                 store, [&](TermId /*graph*/, const TripleIds&) { ++count; });
  return count;
}

std::vector<FactGroup> find_fact_groups(std::string_view term, Database::Position position, Window window,
                                        std::string_view predicate, Store& store) {
  store.dictionary->intern(rdf::kType);
  TripleIds given{kNoTerm, predicate.empty() ? kNoTerm : term_written(predicate, store), kNoTerm};
  const TermId id = term_written(term, store);
  if (id == kNoTerm || (!predicate.empty() && given[1] == kNoTerm)) return {};
  given.at(column_of(position)) = id;
  window.offset = std::min<uint64_t>(window.offset, INT64_MAX);
  window.limit = std::min<uint64_t>(window.limit, INT64_MAX);

  std::map<std::pair<TermId, TermId>, Group> groups;
  for (const Graphs graphs : {Graphs::default_graph, Graphs::named}) {
    auto last = groups.end();
    for_each_match(given, graphs, std::nullopt, store, [&](TermId graph, const TripleIds& triple) {
      const std::pair key(graph, triple[1]);
      if (last == groups.end() || last->first != key) last = groups.try_emplace(key, window).first;
      last->second.add(triple);
    });
  }
  std::vector<FactGroup> found;
  found.reserve(groups.size());
  for (auto& [key, group] : groups) found.push_back(group.finish(key.first, store));
  std::ranges::sort(found, {}, [](const FactGroup& group) { return std::tie(group.graph, group.predicate); });
  return found;
}

std::map<std::string, std::string> find_labels(const std::vector<std::string>& terms, const Store& store) {
  const Schema schema(store);
  const Prefixes prefixes = stored_prefixes(store);
  const Place start{"term", 1};
  std::map<std::string, std::string> labels;
  for (const std::string& term : terms) {
    const TermId id = store.dictionary->find(parse_term(as_utf8_text(term, start), start, prefixes));
    if (id == kNoTerm) continue;
    if (std::optional<std::string> label = label_for_opaque(id, schema)) labels[term] = std::move(*label);
  }
  return labels;
}

std::vector<Fact> find_facts_about(std::string_view term, Database::Position position, uint64_t limit,
                                   Store& store) {
  TripleIds given{kNoTerm, kNoTerm, kNoTerm};
  const TermId id = term_written(term, store);
  if (id == kNoTerm || limit == 0) return {};
  given.at(column_of(position)) = id;
  std::vector<TripleIds> triples;
  for_each_match(given, Graphs::default_graph, limit, store,
                 [&](TermId /*graph*/, const TripleIds& triple) { triples.push_back(triple); });
  std::vector<Fact> facts;
  facts.reserve(triples.size());
  for (const TripleIds& triple : triples) facts.push_back(fact_of(triple, kNoTerm, store));
  return facts;
}

}  // namespace stoa
