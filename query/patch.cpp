#include "query/patch.h"

#include <fmt/core.h>

#include <set>

#include "core/assert.h"
#include "core/vocabulary.h"
#include "loaders/writers/graph_writer.h"
#include "owl/horn/witness_rules.h"
#include "parallel/join/equality.h"
#include "parallel/operators/mentions.h"
#include "query/sorted_quads.h"
#include "query/stored_triples.h"
#include "storage/relation/difference.h"

namespace stoa {
namespace {

using FactsByPredicate = std::map<Predicate, Relation>;

std::set<Predicate> tables_that_may_differ(const Store& before, const Store& after) {
  std::set<Predicate> predicates;
  // A checkpoint in between has made all tables new.
  const bool share_pages = &before.tables.stored() == &after.tables.stored();
  for (const Store* store : {&before, &after}) {
    if (share_pages) {
      for (const TableEntry* entry : store->tables.changed()) predicates.insert(entry->first);
    } else {
      for (const auto& [predicate, table] : store->tables) predicates.insert(predicate);
    }
  }
  return predicates;
}

// The stored facts of both versions whose triples may differ. Any other stands for the same triples in both.
class Suspects {
 public:
  Suspects(const Store& before, const Store& after) : stores_{&before, &after}, tuning_(after.tuning) {
    const Dictionary& dictionary = *after.dictionary;
    for (const Predicate predicate : tables_that_may_differ(before, after)) {
      const std::string_view key = dictionary.key(predicate.name);
      if (is_graph_predicate(predicate, dictionary)) {
        add(predicate, compare_relations(before.facts(predicate), after.facts(predicate), tuning_));
      } else if (!is_symbol(key)) {
        const auto [lost, gained] =
            compare_relations(before.facts(predicate), after.facts(predicate), tuning_);
        other_facts_ += lost->size() + gained->size();
      }
    }
    add_stated_identities();
    add_facts_of(terms_with_other_names());
  }

  uint64_t other_facts() const { return other_facts_; }

  FactsByPredicate facts() const {
    FactsByPredicate all;
    for (const auto& [predicate, runs] : rows_)
      all.emplace(predicate, unite_runs(predicate.arity, runs, tuning_));
    return all;
  }

 private:
  void add(Predicate predicate, const RunPtr& rows) {
    if (rows->size() != 0) rows_[predicate].push_back(rows);
  }

  void add(Predicate predicate, const Difference& difference) {
    add(predicate, difference.only_first);
    add(predicate, difference.only_second);
  }

  // `x owl:sameAs x` is exported only if it is loaded.
  void add_stated_identities() {
    const Predicate same_as{stores_[1]->dictionary->find(owl::kSameAs), 2};
    const auto [lost, gained] =
        compare_relations(stores_[0]->told(same_as), stores_[1]->told(same_as), tuning_);
    for (const Store* store : stores_) {
      const Equality equality(*store);
      add({equality.canonical(same_as.name), 2}, {equality.canonical(lost), equality.canonical(gained)});
    }
  }

  Relation terms_with_other_names() const {
    const Dictionary& dictionary = *stores_[1]->dictionary;
    std::vector<RunPtr> terms;
    for (const Predicate table : {Predicate{dictionary.find(kAliasSymbol), 2},
                                  Predicate{dictionary.find(horn::kPinnedPredicate), 1}}) {
      const auto [lost, gained] =
          compare_relations(stores_[0]->facts(table), stores_[1]->facts(table), tuning_);
      for (uint32_t column = 0; column < table.arity; ++column) {
        terms.push_back(project_run(*lost, {&column, 1}, tuning_));
        terms.push_back(project_run(*gained, {&column, 1}, tuning_));
      }
    }
    return Relation(unite_runs(1, terms, tuning_));
  }

  void add_facts_of(const Relation& terms) {
    if (terms.empty()) return;
    for (const Store* store : stores_) {
      for (const auto& [predicate, table] : store->tables) {
        if (table.all.empty() || !is_graph_predicate(predicate, *store->dictionary)) continue;
        add(predicate, terms.contains({&predicate.name, 1}) ? table.all.to_run(tuning_)
                                                            : rows_with_any(table.all, terms, *store));
      }
    }
  }

  std::array<const Store*, 2> stores_;
  const Tuning& tuning_;
  std::map<Predicate, std::vector<RunPtr>> rows_;
  uint64_t other_facts_ = 0;
};

RunPtr quads_of(const FactsByPredicate& facts, const RunPtr& of_named_graphs, Store& store) {
  QuadCollector quads(store.tuning);
  const auto add = [&](Columns columns, size_t count) { return quads.add(columns, count); };
  for_each_triple_of(facts, store, add);
  for_each_quad_of(Relation(of_named_graphs), store, add);
  return quads.finish();
}

// N-Quads have one statement a line.
void write_rows(std::string_view code, const Run& quads, const Store& store, TextOutput& output) {
  TextOutput lines([&](std::string_view text) {
    std::string rows;
    for (size_t end = 0; !text.empty(); text.remove_prefix(end)) {
      end = text.find('\n') + 1;
      STOA_ASSERT(end != 0);
      rows.append(code).append(text.substr(0, end));
    }
    output.write(rows);
  });
  GraphWriter writer(Format::nquads, *store.dictionary, lines);
  read_in_order_of_lines(quads, store, [&](Columns columns, size_t count) {
    writer.rows(columns, count);
    return true;
  });
  writer.end();
  lines.close();
}

}  // namespace

void write_patch(Store& before, Store& after, TextOutput& output, Monitor& monitor) {
  STOA_ASSERT(before.dictionary == after.dictionary);
  monitor.begin("patch");
  const Suspects suspects(before, after);
  const FactsByPredicate facts = suspects.facts();
  const Predicate quads{after.dictionary->find(kQuadSymbol), 4};
  const Difference named = compare_relations(before.told(quads), after.told(quads), after.tuning);
  const auto [deleted, added] = compare_runs(*quads_of(facts, named.only_first, before),
                                             *quads_of(facts, named.only_second, after), after.tuning);
  output.write("TX .\n");
  write_rows("D ", *deleted, after, output);
  write_rows("A ", *added, after, output);
  if (suspects.other_facts() == 0) return;
  monitor.warn(fmt::format("{} changed fact(s) of rule files are no triples, and are not in the patch",
                           suspects.other_facts()));
}

}  // namespace stoa
