#include "link/tuning.h"

#include <cmath>

#include "core/tasks.h"
#include "link/matching.h"
#include "link/measures/tf_idf.h"
#include "link/threshold.h"

namespace stoa::link {
namespace {

constexpr size_t kSampledSources = 4000;
constexpr size_t kMostFields = 24;
constexpr size_t kMostSeeds = 1000;

struct Field {
  std::string path;
  Column column;
};

struct FieldPair {
  std::array<const Field*, 2> fields;
  double weight;
};

// The fullest ones.
std::vector<Field> fields_of(const Sides& sides, size_t side) {
  std::vector<Field> fields;
  for (const std::string& path : sides.sources[side]->fields()) {
    Column column = sides.column(side, {"", path}, false);
    if (column.values() != 0) fields.push_back({path, std::move(column)});
  }
  if (fields.empty())
    throw Fault(side == 0 ? "the source has no values to compare" : "the target has no values to compare");
  std::ranges::stable_sort(fields, std::greater(), [](const Field& field) { return field.column.values(); });
  fields.resize(std::min(fields.size(), kMostFields));
  return fields;
}

Column gathered(std::span<const Field> fields, const auto& entities) {
  Column all;
  for (const Item entity : entities) {
    for (const Field& field : fields) {
      for (const Item item : field.column.items_of(entity)) all.add(field.column[item]);
    }
    all.end_entity();
  }
  return all;
}

Neighbours nearest(const std::vector<std::pair<TfIdfMetric, float>>& metrics, size_t sources,
                   size_t targets) {
  std::vector<Lists<Item>> postings;
  for (const auto& [metric, weight] : metrics) postings.push_back(metric.postings(0));
  Neighbours neighbours(std::min(sources, kSampledSources));
  for_each_range(neighbours.size(), 16, [&](size_t begin, size_t end) {
    std::vector<float> scores(targets);
    for (size_t i = begin; i < end; ++i) {
      const auto source = static_cast<Item>(i * sources / neighbours.size());
      for (size_t m = 0; m < metrics.size(); ++m)
        metrics[m].first.add_cosines(source, metrics[m].second, postings[m], scores);
      std::vector<Link>& best = neighbours[i];
      for (Item target = 0; target < targets; ++target) {
        const double score = std::exchange(scores[target], 0.0F);
        if (score <= (best.size() == kNeighbours ? best.back().score : 0)) continue;
        best.insert(std::ranges::upper_bound(best, score, std::greater(), &Link::score),
                    {source, target, score});
        best.resize(std::min(best.size(), kNeighbours));
      }
    }
  });
  return neighbours;
}

// A pair of fields weighs as much as it scores the surest links above their sources' next best targets.
std::vector<FieldPair> weigh(const std::array<std::vector<Field>, 2>& fields, const Neighbours& neighbours) {
  std::vector<Link> seeds = assignment_of(neighbours);
  seeds.resize(std::min((seeds.size() + 1) / 2, kMostSeeds));
  std::map<Item, const std::vector<Link>*> lists;
  for (const std::vector<Link>& list : neighbours) {
    if (!list.empty()) lists[list[0].source] = &list;
  }
  std::array<std::vector<Item>, 2> entities;  // each source's target, and then its rival
  for (const Link& seed : seeds) {
    const std::vector<Link>& list = *lists[seed.source];
    entities[0].push_back(seed.source);
    entities[1].push_back(seed.target);
    entities[1].push_back(list[list[0].target == seed.target && list.size() > 1 ? 1 : 0].target);
  }
  std::vector<FieldPair> pairs;
  for (const Field& own : fields[0]) {
    for (const Field& other : fields[1]) {
      const TfIdfMetric metric({gathered({&own, 1}, entities[0]), gathered({&other, 1}, entities[1])});
      double lead = 0;
      for (Item i = 0; i < seeds.size(); ++i) {
        const bool has_rival = entities[1][2 * i] != entities[1][2 * i + 1];
        lead += (has_rival ? metric.distance(i, 2 * i + 1) : 1) - metric.distance(i, 2 * i);
      }
      pairs.push_back({{&own, &other}, lead});
    }
  }
  std::ranges::stable_sort(pairs, std::greater(), &FieldPair::weight);
  std::vector<FieldPair> chosen{{pairs[0].fields, 100}};
  for (const FieldPair& pair : pairs) {
    const double weight = pairs[0].weight > 0 ? std::round(100 * pair.weight / pairs[0].weight) : 0;
    const auto shares_field = [&](const FieldPair& other) {
      return other.fields[0] == pair.fields[0] || other.fields[1] == pair.fields[1];
    };
    if (weight >= 10 && std::ranges::none_of(chosen, shares_field)) chosen.push_back({pair.fields, weight});
  }
  return chosen;
}

}  // namespace

void choose_rule(Task& task, const Sides& sides) {
  const std::array fields{fields_of(sides, 0), fields_of(sides, 1)};
  const auto sources = static_cast<Item>(sides.sources[0]->size());
  const auto targets = static_cast<Item>(sides.sources[1]->size());
  std::vector<std::pair<TfIdfMetric, float>> metrics;
  metrics.emplace_back(TfIdfMetric({gathered(fields[0], std::views::iota(0U, sources)),
                                    gathered(fields[1], std::views::iota(0U, targets))}),
                       1);
  Neighbours neighbours = nearest(metrics, sources, targets);

  const std::vector<FieldPair> pairs = weigh(fields, neighbours);
  double weights = 0;
  for (const FieldPair& pair : pairs) weights += pair.weight;
  task.rule = {Rule::Kind::average};
  metrics.clear();
  for (const auto& [of, weight] : pairs) {
    Rule& rule = task.rule.operands.emplace_back();
    rule.weight = weight;
    rule.measure = "tfidf";
    rule.threshold = 1;
    for (const size_t side : {0U, 1U}) rule.inputs[side].path = of[side]->path;
    if (fields[0].size() + fields[1].size() > 2)
      metrics.emplace_back(TfIdfMetric({of[0]->column, of[1]->column}), weight / weights);
  }
  if (!metrics.empty()) neighbours = nearest(metrics, sources, targets);
  choose_threshold(neighbours, task);
}

}  // namespace stoa::link
