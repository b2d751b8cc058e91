#include "database/contents.h"

#include <mutex>

#include "core/hash_tables.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "database/class_sets.h"
#include "database/prefixes.h"
#include "loaders/rls/spelling.h"
#include "loaders/writers/abbreviator.h"
#include "parallel/join/join.h"
#include "parallel/operators/mentions.h"

namespace stoa {
namespace {

// An end of a triple: a set of classes or one class, or else a datatype.
struct LinkEnd {
  bool is_datatype = false;
  uint32_t id = 0;

  auto operator<=>(const LinkEnd&) const = default;
  template <class Hash>
  friend Hash AbslHashValue(Hash hash, const LinkEnd& end) {
    return Hash::combine(std::move(hash), end.is_datatype, end.id);
  }
};

using LinkCounts = HashMap<std::pair<uint32_t, LinkEnd>, uint64_t>;

class Census {
 public:
  explicit Census(Store& store)
      : store_(store),
        dictionary_(*store.dictionary),
        graph_(store, false),
        abbreviator_(stored_prefixes(store)) {}

  Contents take() {
    std::vector<TermId> classes;
    std::vector<TermId> properties;
    for (const Predicate predicate : graph_.predicates()) {
      const uint64_t count = facts_of(predicate).size();
      contents_.triples += count;
      if (count == 0 || !is_iri(dictionary_.key(predicate.name))) continue;
      (predicate.arity == 1 ? classes : properties).push_back(predicate.name);
      if (predicate.arity == 1) contents_.classes.push_back({name_of(predicate.name), count});
    }
    const ClassSets sets(classes, graph_, dictionary_.id_bound());
    for_each_task(properties.size(), [&](size_t i) { count_property(properties[i], sets); });
    count_graphs();
    count_other_predicates();
    sort();
    return std::move(contents_);
  }

 private:
  Relation facts_of(Predicate predicate) const {
    Relation facts = graph_.facts(predicate);
    if (!graph_.nameless().empty())
      facts.erase(*rows_with_any(facts, graph_.nameless(), store_), store_.tuning);
    return facts;
  }

  Contents::Name name_of(TermId term) const {
    Contents::Name name;
    if (term == kNoTerm) return name;
    append_ntriples(name.term, dictionary_.key(term), term);
    abbreviator_.append(name.brief, dictionary_.key(term), term);
    name.brief = printable(name.brief);
    return name;
  }

  LinkCounts count_by_sets(const Relation& facts, const ClassSets& sets) const {
    std::mutex mutex;
    LinkCounts all;
    Join(Conjunction::scan(facts), dictionary_, store_.tuning).run([&](Columns columns, size_t count) {
      LinkCounts some;
      Pins pins;
      std::pair<std::string, TermId> datatype;
      for (size_t row = 0; row < count; ++row) {
        const TermId object = columns[1][row];
        LinkEnd end{dictionary_.is_literal(object), sets.of(object)};
        if (end.is_datatype) {
          pins.trim();
          const LiteralParts parts = split_literal(dictionary_.key(object, pins));
          const std::string_view plain = parts.language.empty() ? xsd::kString : xsd::kLangString;
          const std::string_view iri = parts.datatype.empty() ? plain : parts.datatype;
          if (iri != datatype.first) datatype = {std::string(iri), dictionary_.intern(iri_key(iri))};
          end.id = datatype.second;
        }
        ++some[{sets.of(columns[0][row]), end}];
      }
      const std::lock_guard lock(mutex);
      for (const auto& [ends, triples] : some) all[ends] += triples;
      return true;
    });
    return all;
  }

  // The pairs of narrowest classes, each with all triples between their instances.
  static LinkCounts count_by_classes(const LinkCounts& by_sets, const ClassSets& sets) {
    const auto for_each_pair = [&](auto classes_of, auto visit) {
      const std::vector<TermId> none{kNoTerm};
      const auto or_none = [&](uint32_t set) -> const std::vector<TermId>& {
        return set == 0 ? none : classes_of(set);
      };
      for (const auto& [ends, triples] : by_sets) {
        const auto [subjects, object] = ends;
        const std::vector<TermId> datatype{object.id};
        for (const TermId from : or_none(subjects)) {
          for (const TermId to : object.is_datatype ? datatype : or_none(object.id))
            visit(std::pair(from, LinkEnd{object.is_datatype, to}), triples);
        }
      }
    };
    LinkCounts links;
    for_each_pair(std::bind_front(&ClassSets::narrowest_in, &sets),
                  [&](auto ends, uint64_t) { links[ends] = 0; });
    for_each_pair(std::bind_front(&ClassSets::classes_in, &sets), [&](auto ends, uint64_t triples) {
      if (const auto link = links.find(ends); link != links.end()) link->second += triples;
    });
    return links;
  }

  void count_property(TermId property, const ClassSets& sets) {
    const Relation facts = facts_of({property, 2});
    const RunPtr rows = facts.to_run(store_.tuning);
    const auto distinct = [&](uint32_t column) {
      return project_run(*rows, {&column, 1}, store_.tuning, Overflow::spill)->size();
    };
    const Contents::Property counted{name_of(property), facts.size(), distinct(0), distinct(1)};
    const LinkCounts links = count_by_classes(count_by_sets(facts, sets), sets);
    const std::lock_guard lock(mutex_);
    contents_.properties.push_back(counted);
    for (const auto& [ends, triples] : links) {
      const auto [from, to] = ends;
      contents_.links.push_back({name_of(from), counted.name, name_of(to.id), to.is_datatype, triples});
    }
  }

  void count_graphs() {
    const Relation quads = store_.told({dictionary_.find(kQuadSymbol), 4});
    std::map<TermId, uint64_t> counts;
    quads.for_each_row([&](std::span<const TermId> quad) { ++counts[quad[0]]; });
    for (const auto& [graph, count] : counts) contents_.graphs.push_back({name_of(graph), count});
  }

  void count_other_predicates() {
    for (const Predicate predicate : store_.tables.counted_in(&TableCounts::outside_graph, dictionary_)) {
      if (is_symbol(dictionary_.key(predicate.name))) continue;
      Contents::Name name = name_of(predicate.name);
      if (name.brief == name.term) name.brief = spell(predicate.name, dictionary_);
      contents_.predicates.push_back({std::move(name), predicate.arity, store_.facts(predicate).size()});
    }
  }

  void sort() {
    const auto by = [](auto count) {
      return [count](const auto& a, const auto& b) {
        return std::tie(b.*count, a.name.term) < std::tie(a.*count, b.name.term);
      };
    };
    std::ranges::sort(contents_.classes, by(&Contents::Count::count));
    std::ranges::sort(contents_.graphs, by(&Contents::Count::count));
    std::ranges::sort(contents_.properties, by(&Contents::Property::triples));
    std::ranges::sort(contents_.predicates, by(&Contents::Predicate::facts));
    std::ranges::sort(contents_.links, [](const Contents::Link& a, const Contents::Link& b) {
      return std::tie(b.triples, a.from.term, a.property.term, a.to.term) <
             std::tie(a.triples, b.from.term, b.property.term, b.to.term);
    });
  }

  Store& store_;
  Dictionary& dictionary_;
  GraphView graph_;
  Abbreviator abbreviator_;
  std::mutex mutex_;
  Contents contents_;
};

}  // namespace

Contents contents_of(Store& store) { return Census(store).take(); }

}  // namespace stoa
