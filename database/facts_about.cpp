#include "database/facts_about.h"

#include <charconv>
#include <mutex>

#include "core/vocabulary.h"
#include "database/prefixes.h"
#include "loaders/text/text_input.h"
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

std::vector<Fact> find_facts_about(std::string_view term, Database::Position position, uint64_t limit,
                                   Store& store) {
  Dictionary& dictionary = *store.dictionary;
  const Place start{"term", 1};
  const TermId id =
      term_named(parse_term(as_utf8_text(term, start), start, stored_prefixes(store)), dictionary);
  if (id == kNoTerm || limit == 0) return {};
  const bool is_subject = position == Database::Position::subject;
  const QueryTerm given{std::string(dictionary.key(id))};
  const QueryTerm predicate{{}, 0};
  const QueryTerm other{{}, 1};
  Pattern basic;
  basic.triples.push_back({is_subject ? given : other, predicate, is_subject ? other : given});
  Query query;
  query.variables = {"p", "x"};
  query.projection = {0, 1};
  query.pattern.kind = Pattern::Kind::slice;
  query.pattern.operands.push_back(std::move(basic));
  query.pattern.limit = limit;

  std::mutex mutex;
  std::vector<TripleIds> triples;
  select_solutions(query, store, false, [&](Columns columns, size_t count) {
    const std::lock_guard lock(mutex);
    for (size_t i = 0; i < count; ++i)
      triples.push_back({is_subject ? id : columns[1][i], columns[0][i], is_subject ? columns[1][i] : id});
    return true;
  });
  std::vector<Fact> facts;
  for (const TripleIds& triple : triples) {
    Fact& fact = facts.emplace_back();
    append_ntriples(fact.subject, dictionary.key(triple[0]), triple[0]);
    append_ntriples(fact.predicate, dictionary.key(triple[1]), triple[1]);
    append_ntriples(fact.object, dictionary.key(triple[2]), triple[2]);
    fact.is_loaded = is_told(triple, store);
  }
  return facts;
}

}  // namespace stoa
