#include "link/tuning.h"

#include <fmt/core.h>

#include <cmath>

#include "core/sorted_sets.h"
#include "core/tasks.h"
#include "core/unicode.h"
#include "link/kinds.h"
#include "link/matching.h"
#include "link/measures/tf_idf.h"
#include "link/threshold.h"

namespace stoa::link {
namespace {

constexpr size_t kSampledSources = 4000;
constexpr size_t kMostFields = 24;
constexpr size_t kMostSeeds = 1000;
constexpr size_t kFewestSeeds = 100;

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

using Metrics = std::vector<std::pair<TfIdfMetric, float>>;  // with their weights

// Evenly spread, and with those of the examples.
std::vector<Item> sample_of(size_t sources, const Examples& examples) {
  const size_t size = std::min(sources, kSampledSources);
  std::vector<Item> sample;
  for (size_t i = 0; i < size; ++i) sample.push_back(static_cast<Item>(i * sources / size));
  for (const auto& example : examples) sample.push_back(example.first);
  make_set(sample);
  return sample;
}

Metrics all_as_one_text(const std::array<std::vector<Field>, 2>& fields, const Sides& sides) {
  const auto text = [&](size_t side) {
    return gathered(fields[side], std::views::iota(0U, static_cast<Item>(sides.sources[side]->size())));
  };
  Metrics metrics;
  metrics.emplace_back(TfIdfMetric({text(0), text(1)}), 1);
  return metrics;
}

Neighbours nearest(const Metrics& metrics, const std::vector<Item>& sources, size_t targets) {
  std::vector<Lists<Item>> postings;
  for (const auto& [metric, weight] : metrics) postings.push_back(metric.postings(0));
  Neighbours neighbours(sources.size());
  for_each_range(neighbours.size(), 16, [&](size_t begin, size_t end) {
    std::vector<float> scores(targets);
    for (size_t i = begin; i < end; ++i) {
      const Item source = sources[i];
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
std::vector<FieldPair> weigh(const std::array<std::vector<Field>, 2>& fields, const Neighbours& neighbours,
                             const Examples& examples) {
  std::vector<Link> seeds = assignment_of(neighbours);
  // As many as there are examples, so that a few of those do not decide alone.
  const size_t most = examples.empty() ? kMostSeeds : std::max(examples.size(), kFewestSeeds);
  seeds.resize(std::min((seeds.size() + 1) / 2, most));
  for (const auto& [source, target] : examples) seeds.push_back({source, target, 1});
  std::map<Item, const std::vector<Link>*> lists;
  for (const std::vector<Link>& list : neighbours) {
    if (!list.empty()) lists[list[0].source] = &list;
  }
  std::array<std::vector<Item>, 2> entities;  // each source's target, and then its rival
  for (const Link& seed : seeds) {
    if (!lists.contains(seed.source)) continue;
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
      for (Item i = 0; i < entities[0].size(); ++i) {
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

std::vector<Task> split_by_kind(const Task& task, const Sides& sides, Monitor& monitor) {
  // Of the evidence for a source's kind, and for a target's, that their pairing must have.
  constexpr std::array kLeastShares{0.3, 0.2};
  const auto kinds_on = [&](size_t side) {
    return kinds_of(*sides.sources[side], task.datasets[side].restriction.variable);
  };
  const std::array kinds{kinds_on(0), kinds_on(1)};
  if (kinds[0].size() == 1 && kinds[1].size() == 1) return {task};
  std::array<HashMap<Item, size_t>, 2> kind_of;
  for (const size_t side : {0U, 1U}) {
    for (size_t kind = 0; kind < kinds[side].size(); ++kind) {
      for (const Item entity : kinds[side][kind].entities) kind_of[side][entity] = kind;
    }
  }
  const Metrics metrics = all_as_one_text({fields_of(sides, 0), fields_of(sides, 1)}, sides);
  std::map<std::array<size_t, 2>, double> evidence;
  std::array<std::map<size_t, double>, 2> totals;
  for (const Link& link :
       assignment_of(nearest(metrics, sample_of(sides.sources[0]->size(), {}), sides.sources[1]->size()))) {
    const std::array pair{kind_of[0].at(link.source), kind_of[1].at(link.target)};
    for (double* sum : {&evidence[pair], &totals[0][pair[0]], &totals[1][pair[1]]})
      *sum += link.score * link.score;
  }
  std::vector<Task> tasks;
  std::array unpaired{std::vector(kinds[0].size(), true), std::vector(kinds[1].size(), true)};
  for (const auto& [pair, sum] : evidence) {
    if (sum < kLeastShares[0] * totals[0][pair[0]] || sum < kLeastShares[1] * totals[1][pair[1]]) continue;
    Task& part = tasks.emplace_back(task);
    for (const size_t side : {0U, 1U}) {
      Restriction& restriction = part.datasets[side].restriction;
      const std::string& filters = kinds[side][pair[side]].filters;
      if (!filters.empty()) restriction.pattern = pattern_of(restriction) + filters;
      unpaired[side][pair[side]] = false;
    }
  }
  if (tasks.empty()) return {task};
  for (const size_t side : {0U, 1U}) {
    for (size_t kind = 0; kind < kinds[side].size(); ++kind) {
      const std::vector<Item>& entities = kinds[side][kind].entities;
      if (!unpaired[side][kind]) continue;
      monitor.warn(printable(fmt::format(
          "the {} has {} entities, such as {}, of a kind that fits none on the other side; they get no link",
          side == 0 ? "source" : "target", entities.size(), sides.sources[side]->ids[entities[0]])));
    }
  }
  return tasks;
}

void choose_rule(Task& task, const Sides& sides, const Examples& examples, Monitor& monitor) {
  const std::array fields{fields_of(sides, 0), fields_of(sides, 1)};
  const std::vector<Item> sources = sample_of(sides.sources[0]->size(), examples);
  const size_t targets = sides.sources[1]->size();
  Neighbours neighbours = nearest(all_as_one_text(fields, sides), sources, targets);

  const std::vector<FieldPair> pairs = weigh(fields, neighbours, examples);
  double weights = 0;
  for (const FieldPair& pair : pairs) weights += pair.weight;
  task.rule = {Rule::Kind::average};
  Metrics metrics;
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
  const std::string doubt = choose_threshold(neighbours, targets, examples, task);
  if (doubt.empty()) return;
  monitor.warn(fmt::format("the threshold {} is doubtful, since {}; look at the links near it{}",
                           task.threshold, doubt,
                           examples.empty() ? ", or give a few right ones with --examples" : ""));
}

}  // namespace stoa::link
