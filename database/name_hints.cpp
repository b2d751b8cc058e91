#include "database/name_hints.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include <mutex>

#include "core/edit_distance.h"
#include "core/hash_tables.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "loaders/writers/abbreviator.h"
#include "parallel/join/equality.h"
#include "query/algebra/basic_patterns.h"
#include "query/algebra/text_patterns.h"
#include "query/answer.h"

namespace stoa {
namespace {

// A query may well ask for an individual that is not there, and must stay quick. So only a small dictionary
// is searched, and only for the first few names.
constexpr size_t kMostSearchedTerms = 50000;
constexpr size_t kMostWarnings = 5;

// By the arity of the table that it would name; 0 for an individual.
using NameUse = std::pair<std::string, uint32_t>;

std::pair<std::string_view, std::string_view> namespace_and_local_name(std::string_view key) {
  const std::string_view iri = iri_of(key);
  const size_t start = iri.find_last_of("#/:") + 1;
  return {iri.substr(0, start), iri.substr(start)};
}

// Two letters that have changed places are two edits.
size_t most_edits_for(size_t length) {
  constexpr size_t kLongName = 12;
  return length >= kLongName ? 3 : std::min<size_t>(length / 2, 2);
}

std::u32string folded(std::string_view text) {
  return to_characters(absl::AsciiStrToLower(std::string(text)));
}

void note_uses(const Path& path, std::vector<NameUse>& uses) {
  if (path.kind == Path::Kind::link && path.properties[0] != rdf::kType)
    uses.emplace_back(path.properties[0], 2);
  for (const Path& operand : path.operands) note_uses(operand, uses);
}

void note_uses(const Pattern& basic, std::vector<NameUse>& uses) {
  for (const TriplePattern& triple : basic.triples) {
    if (is_text_search(triple)) continue;
    const bool is_typing = triple[1].key == rdf::kType;
    uses.emplace_back(triple[0].key, 0);
    if (!is_typing) uses.emplace_back(triple[1].key, 2);
    uses.emplace_back(triple[2].key, is_typing ? 1 : 0);
  }
  for (const PathPattern& path : basic.paths) {
    uses.emplace_back(path.subject.key, 0);
    note_uses(path.path, uses);
    uses.emplace_back(path.object.key, 0);
  }
}

bool is_known(const NameUse& use, Store& store) {
  const auto& [key, arity] = use;
  const TermId term = store.dictionary->find(key);
  if (term == kNoTerm || arity == 0) return term != kNoTerm;
  return !store.facts({term, arity}).empty() || is_in_some_triple(key, store);
}

std::optional<std::string> nearest_for(const NameUse& use, Store& store) {
  const auto& [key, arity] = use;
  const Dictionary& dictionary = *store.dictionary;
  if (arity != 0) {
    if (auto nearest = nearest_name(key, names_with_facts(store, arity), dictionary)) return nearest;
  }
  if (dictionary.id_bound() > kMostSearchedTerms) return std::nullopt;
  std::mutex mutex;
  std::vector<TermId> names;
  dictionary.for_each_resource([&](TermId term, std::string_view /*key*/) {
    const std::lock_guard lock(mutex);
    names.push_back(term);
  });
  const std::optional<std::string> nearest = nearest_name(key, names, dictionary);
  return nearest && is_in_some_triple(*nearest, store) ? nearest : std::nullopt;
}

}  // namespace

bool is_in_some_triple(std::string_view key, Store& store) {
  const bool has_graphs = !store.told({store.dictionary->find(kQuadSymbol), 4}).empty();
  for (const size_t position : {1, 0, 2}) {
    Query query{.form = Query::Form::ask, .variables = {"s", "p", "o", "g"}};
    TriplePattern& triple = query.pattern.triples.emplace_back(TriplePattern{{{{}, 0}, {{}, 1}, {{}, 2}}});
    triple[position] = {std::string(key)};
    const auto has_match = [&] {
      std::atomic<bool> found = false;
      select_solutions(query, store, false, [&](Columns, size_t) {
        found = true;
        return false;
      });
      return found.load();
    };
    if (has_match()) return true;
    if (!has_graphs) continue;
    query.pattern = {.kind = Pattern::Kind::graph, .operands = {query.pattern}, .graph = {{}, 3}};
    if (has_match()) return true;
  }
  return false;
}

std::optional<std::string> nearest_name(std::string_view key, std::span<const TermId> names,
                                        const Dictionary& dictionary) {
  const auto [own_namespace, own_local_name] = namespace_and_local_name(key);
  const std::u32string wanted = folded(own_local_name);
  const size_t most_edits = most_edits_for(wanted.size());
  std::optional<std::pair<size_t, std::string>> best;
  Pins pins;
  for (const TermId name : names) {
    pins.trim();
    const std::string_view candidate = dictionary.key(name, pins);
    if (!is_iri(candidate) || candidate == key) continue;
    const auto [its_namespace, its_local_name] = namespace_and_local_name(candidate);
    const size_t edits = edit_distance(wanted, folded(its_local_name));
    const bool is_elsewhere = its_namespace != own_namespace;
    if (edits > (is_elsewhere ? 0 : most_edits)) continue;
    std::pair ranked(2 * edits + (is_elsewhere ? 1 : 0), std::string(candidate));
    if (!best || ranked < *best) best = std::move(ranked);
  }
  return best ? std::optional(best->second) : std::nullopt;
}

std::vector<TermId> names_with_facts(const Store& store, std::optional<uint32_t> arity) {
  std::vector<TermId> names;
  if (arity == 1U || arity == 2U) {
    const TableCount kind = arity == 1U ? &TableCounts::classes : &TableCounts::properties;
    for (const Predicate predicate : store.tables.counted_in(kind, *store.dictionary))
      names.push_back(predicate.name);
    return names;
  }
  for (const auto& [predicate, table] : store.tables) {
    if (!table.all.empty() && predicate.arity == arity.value_or(predicate.arity))
      names.push_back(predicate.name);
  }
  return names;
}

void warn_of_unknown_names(const Query& query, Store& store, Monitor& monitor) {
  std::vector<NameUse> uses;
  Pattern pattern = query.pattern;
  for_each_basic_pattern(pattern, [&](Pattern& basic) { note_uses(basic, uses); });
  for (const QueryTerm& term : query.described) uses.emplace_back(term.key, 0);
  HashSet<std::string> seen;
  size_t unknown = 0;
  for (const NameUse& use : uses) {
    if (!is_iri(use.first) || !seen.insert(use.first).second || is_known(use, store)) continue;
    const std::optional<std::string> nearest = nearest_for(use, store);
    // Reasoning may answer for the standard vocabulary without any fact.
    if (!nearest && iri_of(use.first).starts_with("http://www.w3.org/")) continue;
    const Abbreviator abbreviator(query.prefixes);
    std::string message = "no fact has ";
    abbreviator.append(message, use.first, kNoTerm);
    if (nearest) abbreviator.append(message += "; the nearest name is ", *nearest, kNoTerm);
    monitor.warn(printable(message));
    if (++unknown == kMostWarnings) return;
  }
}

}  // namespace stoa
