#include "link/matching.h"

#include "core/hash_tables.h"
#include "core/interruption.h"
#include "core/tasks.h"

namespace stoa::link {
namespace {

constexpr size_t kSourcesInTask = 256;

std::vector<bool> complete_entities(const Task& task, const Sides& sides, size_t side) {
  std::vector<bool> is_complete(sides.sources[side]->size(), true);
  for (const Input& input : task.datasets[side].required) {
    const Column column = sides.column(side, input, false);
    for (Item entity = 0; entity < column.entities(); ++entity)
      is_complete[entity] = is_complete[entity] && !column.items_of(entity).empty();
  }
  return is_complete;
}

}  // namespace

void sort_by_score(std::vector<Link>& links) {
  std::ranges::sort(links, {},
                    [](const Link& link) { return std::tuple(-link.score, link.source, link.target); });
}

void keep_first(std::vector<Link>& links, Item Link::*end, size_t most) {
  HashMap<Item, size_t> counts;
  std::vector<Link> kept;
  std::ranges::copy_if(links, std::back_inserter(kept),
                       [&](const Link& link) { return counts[link.*end]++ < most; });
  links = std::move(kept);
}

void keep_one_to_one(std::vector<Link>& links) {
  sort_by_score(links);
  std::array<HashSet<Item>, 2> taken;
  std::vector<Link> kept;
  for (const Link& link : links) {
    if (taken[0].contains(link.source) || !taken[1].insert(link.target).second) continue;
    taken[0].insert(link.source);
    kept.push_back(link);
  }
  links = std::move(kept);
}

Matching find_links(const Task& task, const Sides& sides, Disjointness& disjointness, Monitor& monitor) {
  monitor.begin("index");
  const Scorer scorer(task.rule, sides, monitor);
  const std::array is_complete{complete_entities(task, sides, 0), complete_entities(task, sides, 1)};
  const double least = task.threshold - kSlack;
  std::vector<Metric::Probe> probes;
  for (const auto& [comparison, least_score] : scorer.filters_for(least - kSlack))
    probes.push_back(comparison->index(least_score));

  const size_t sources = sides.sources[0]->size();
  monitor.begin("match", sources);
  std::vector<Matching> pieces((sources + kSourcesInTask - 1) / kSourcesInTask);
  for_each_task(pieces.size(), [&](size_t piece) {
    std::vector<Item> targets;
    const size_t end = std::min(sources, (piece + 1) * kSourcesInTask);
    for (auto source = static_cast<Item>(piece * kSourcesInTask); source < end; ++source) {
      if (!is_complete[0][source]) continue;
      stop_if_interrupted();
      targets.clear();
      for (const Metric::Probe& probe : probes) probe(source, targets);
      std::ranges::sort(targets);
      targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
      pieces[piece].compared += targets.size();
      for (const Item target : targets) {
        const std::optional<double> score =
            is_complete[1][target] ? scorer.score(source, target) : std::nullopt;
        if (score && *score >= least && !disjointness.keeps_apart(source, target))
          pieces[piece].links.push_back({source, target, *score});
      }
    }
    monitor.advance(end - piece * kSourcesInTask);
  });

  Matching all;
  for (Matching& piece : pieces) {
    all.compared += piece.compared;
    std::ranges::copy(std::exchange(piece.links, {}), std::back_inserter(all.links));
  }
  if (!task.one_to_one && !task.limits[0] && !task.limits[1]) return all;
  task.one_to_one ? keep_one_to_one(all.links) : sort_by_score(all.links);
  if (const std::optional<size_t> most = task.limits[0]) keep_first(all.links, &Link::source, *most);
  if (const std::optional<size_t> most = task.limits[1]) keep_first(all.links, &Link::target, *most);
  std::ranges::sort(all.links, {}, [](const Link& link) { return std::pair(link.source, link.target); });
  return all;
}

}  // namespace stoa::link
