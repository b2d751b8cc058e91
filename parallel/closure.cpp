#include "parallel/transitivity.h"

#include <absl/container/flat_hash_map.h>

#include "parallel/graph.h"
#include "parallel/join/join.h"

namespace stoa {
namespace {

// Terms are numbered densely, and the members of a strongly connected component share what they reach.
class Closure {
 public:
  Closure(const Run& rows, const Tuning& tuning) : tuning_(tuning) {
    const std::vector<const TermId*> columns = rows.columns_of(rows.rows());
    absl::flat_hash_map<TermId, uint32_t> numbers;
    const auto number = [&](TermId term) {
      const auto [entry, added] = numbers.try_emplace(term, terms_.size());
      if (added) terms_.push_back(term);
      return entry->second;
    };
    for (size_t begin = 0, end = 0; begin < rows.size(); begin = end) {
      while (end < rows.size() && columns[0][end] == columns[0][begin]) ++end;
      const uint32_t from = number(columns[0][begin]);
      std::vector<uint32_t> targets(end - begin);
      std::transform(columns[1] + begin, columns[1] + end, targets.begin(), number);
      graph_.resize(terms_.size());
      graph_[from] = std::move(targets);
    }
    component_ = strong_components(graph_);
    members_.resize(terms_.size());
    for (uint32_t node = 0; node < terms_.size(); ++node) members_[component_[node]].push_back(node);
  }

  RunPtr missing() {
    reached_.resize(members_.size());
    marked_by_.assign(terms_.size(), kNobody);
    listed_by_.assign(members_.size(), kNobody);
    for (uint32_t component = 0; component < members_.size(); ++component) reach(component);
    Collector rows(2, tuning_);
    for_each_range(terms_.size(), std::max<size_t>(1, tuning_.task_rows / 64), [&](size_t begin, size_t end) {
      Collector::Lane& lane = rows.lane();
      std::vector<bool> known(terms_.size());
      for (size_t node = begin; node < end; ++node) {
        const std::vector<uint32_t>& all = reached_[component_[node]];
        if (all.size() == graph_[node].size()) continue;
        for (const uint32_t target : graph_[node]) known[target] = true;
        for (const uint32_t target : all)
          known[target] ? void(known[target] = false) : lane.add_pair(terms_[node], terms_[target]);
      }
    });
    return rows.finish();
  }

 private:
  static constexpr uint32_t kNobody = ~uint32_t{0};

  // Edges lead to lower numbers. So from the highest down, a successor that another one reaches is marked in
  // time.
  void reach(uint32_t component) {
    std::vector<uint32_t> next;
    for (const uint32_t node : members_[component]) {
      for (const uint32_t target : graph_[node]) {
        if (std::exchange(listed_by_[component_[target]], component) != component)
          next.push_back(component_[target]);
      }
    }
    std::ranges::sort(next, std::greater());
    std::vector<uint32_t>& reached = reached_[component];
    const auto add = [&](const std::vector<uint32_t>& nodes) {
      for (const uint32_t node : nodes) {
        if (std::exchange(marked_by_[node], component) != component) reached.push_back(node);
      }
    };
    for (const uint32_t successor : next) {
      if (marked_by_[members_[successor][0]] == component) continue;
      add(members_[successor]);
      if (successor != component) add(reached_[successor]);
    }
  }

  const Tuning& tuning_;
  std::vector<TermId> terms_;
  Graph graph_;
  std::vector<uint32_t> component_;
  Graph members_, reached_;
  std::vector<uint32_t> marked_by_, listed_by_;
};

}  // namespace

bool is_transitivity(const Rule& rule) {
  const Atom& head = rule.head[0];
  std::vector<const Atom*> links;
  for (const Atom& atom : rule.body) {
    if (std::ranges::any_of(atom.terms, &Term::is_variable)) links.push_back(&atom);
  }
  const auto is_link = [&](const Atom* atom) {
    return atom->predicate == head.predicate && variables_of(atom->terms).size() == 2;
  };
  if (head.terms.size() != 2 || links.size() != 2 || !rule.negated.empty() || !rule.conditions.empty() ||
      !is_link(&head) || !std::ranges::all_of(links, is_link))
    return false;
  if (links[0]->terms[0] != head.terms[0]) std::swap(links[0], links[1]);
  return links[0]->terms[0] == head.terms[0] && links[0]->terms[1] == links[1]->terms[0] &&
         links[1]->terms[1] == head.terms[1];
}

RunPtr missing_from_closure(const Relation& relation, const Tuning& tuning) {
  return Closure(*relation.to_run(tuning), tuning).missing();
}

void close_if_cheaper(std::vector<Conjunction>& variants, const Relation& relation, Store& store) {
  constexpr double kWorkForEachRow = 4;
  double matches = 0;
  for (Conjunction variant : variants) {
    variant.counted = true;
    matches += Join(std::move(variant), *store.dictionary, store.tuning).estimated_rows();
  }
  // There are no matches while a ground atom is false.
  if (matches <= kWorkForEachRow * static_cast<double>(relation.size())) return;
  variants.assign(1, Conjunction::scan(Relation(missing_from_closure(relation, store.tuning))));
}

}  // namespace stoa
