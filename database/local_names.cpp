#include "database/local_names.h"

#include <absl/strings/ascii.h>

#include <atomic>
#include <mutex>
#include <set>

#include "core/sorted_sets.h"
#include "database/name_hints.h"
#include "owl/model/schema.h"
#include "storage/text/text_search.h"

namespace stoa {
namespace {

constexpr size_t kMostTermsScanned = 5'000'000;

std::vector<TermId> classes_in_use(const Store& store) {
  std::vector<TermId> classes = names_with_facts(store, 1);
  const Schema told(store, [&](Predicate predicate) { return store.told(predicate); });
  for (const char* property : {"rdfs:subClassOf", "owl:equivalentClass", "owl:disjointWith"}) {
    for (const auto& [subject, object] : told.pairs(property))
      classes.insert(classes.end(), {subject, object});
  }
  make_set(classes);
  return classes;
}

// A quick test that leaves out no name which has the word. Names beyond ASCII, or with escapes, all pass.
bool may_have(std::string_view name, std::string_view folded_word) {
  const auto is_same = [](unsigned char a, char b) { return absl::ascii_tolower(a) == b; };
  return std::ranges::any_of(name, [](unsigned char c) { return !absl::ascii_isascii(c) || c == '%'; }) ||
         !std::ranges::search(name, folded_word, is_same).empty();
}

}  // namespace

std::vector<std::string> find_iris_named(std::string_view search, Sought sought, uint64_t most,
                                         Store& store) {
  const Dictionary& dictionary = *store.dictionary;
  const TextSearch words('"' + std::string(search) + '"');
  std::mutex mutex;
  std::set<std::pair<size_t, std::string>> shortest;
  std::atomic<size_t> too_long = SIZE_MAX;  // once there are enough
  const auto consider = [&](TermId /*id*/, std::string_view key) {
    if (!is_iri(key)) return;
    const std::string_view name = key.substr(key.find_last_of("#/:") + 1);
    if (name.size() >= too_long || !may_have(name, words.words().front().folded)) return;
    thread_local Words scratch;
    if (!words.matches(key, scratch)) return;
    const std::lock_guard lock(mutex);
    shortest.emplace(name.size(), key);
    if (shortest.size() <= most) return;
    too_long = shortest.rbegin()->first;
    shortest.erase(std::prev(shortest.end()));
  };
  if (sought == Sought::anything && dictionary.size() <= kMostTermsScanned) {
    dictionary.for_each_resource(consider);
  } else {
    std::vector<TermId> names =
        sought == Sought::classes ? std::vector<TermId>() : names_with_facts(store, 2);
    if (sought != Sought::properties) append(names, classes_in_use(store));
    for (const TermId name : names) consider(name, dictionary.key(name));
  }
  // The dictionary keeps the terms of facts that are gone.
  std::vector<std::string> iris;
  for (const auto& [length, key] : shortest) {
    if (is_in_some_triple(key, store)) iris.push_back(key.substr(1, key.size() - 2));
  }
  return iris;
}

}  // namespace stoa
