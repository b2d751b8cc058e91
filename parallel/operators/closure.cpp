#include "parallel/operators/closure.h"

#include <bit>
#include <limits>
#include <numeric>

#include "core/assert.h"
#include "core/hash_tables.h"
#include "core/interruption.h"
#include "storage/relation/collector.h"

namespace stoa {
namespace {

using Node = Condensation::Node;

// The graph has a node for a term in each place. Its name is in the order of the places, then of the terms.
TermId name_in(const Walk& walk, size_t place, TermId term) {
  return static_cast<TermId>(place * walk.id_bound + term);
}

// Those that the walk can come to.
RunPtr moving_terms(const Walk& walk, const Tuning& tuning) {
  std::vector<RunPtr> terms;
  for (const Walk::Place& place : walk.places)
    terms.push_back(project_run(*place.facts.to_run(tuning), std::array{place.order.back()}, tuning));
  for (const Walk::Step& step : walk.steps) {
    if (step.edges) terms.push_back(project_run(*step.edges, std::array{1U}, tuning));
  }
  return unite_runs(1, terms, tuning);
}

std::optional<TermPairs> edges_of(const Walk& walk, size_t most_edges, const Tuning& tuning) {
  const bool needs_terms = std::ranges::any_of(walk.steps, [](const auto& step) { return !step.edges; });
  const RunPtr terms = needs_terms ? moving_terms(walk, tuning) : nullptr;
  size_t count = 0;
  for (const Walk::Step& step : walk.steps) count += (step.edges ? step.edges : terms)->size();
  constexpr size_t kBytesAnEdge = 32;
  if (count > most_edges || must_spill(count * kBytesAnEdge)) return std::nullopt;

  TermPairs pairs;
  pairs.reserve(count);
  for (const Walk::Step& step : walk.steps) {
    const Run& edges = step.edges ? *step.edges : *terms;
    Pins pins;
    const std::vector<const TermId*> ends = edges.columns_of(edges.rows(), pins);
    for (size_t row = 0; row < edges.size(); ++row)
      pairs.emplace_back(name_in(walk, step.from, ends.front()[row]),
                         name_in(walk, step.to, ends.back()[row]));
  }
  return pairs;
}

// Rows of a key, and the name of a node from which it starts.
RunPtr starts_of(const Walk& walk, const Tuning& tuning) {
  const Walk::Place& first = walk.places.front();
  if (walk.places.size() == 1) {
    const RunPtr rows = first.facts.to_run(tuning);
    return std::ranges::is_sorted(first.order) ? rows : project_run(*rows, first.order, tuning);
  }
  Collector starts(first.facts.arity(), tuning);
  for (size_t place = 0; place < walk.places.size(); ++place) {
    const RunPtr rows = walk.places[place].facts.to_run(tuning);
    for_each_range(rows->size(), tuning.task_rows, [&](size_t begin, size_t end) {
      Pins pins;
      const auto natural = rows->columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins);
      std::vector<const TermId*> columns;
      for (const uint32_t column : walk.places[place].order) columns.push_back(natural[column]);
      std::vector<TermId> names(columns.back(), columns.back() + (end - begin));
      for (TermId& name : names) name = name_in(walk, place, name);
      columns.back() = names.data();
      starts.add(columns, names.size());
    });
  }
  return starts.finish();
}

// The graph of all steps.
struct Map {
  Map(const Walk& walk, const TermPairs& edges) : graph(edges, walk.kept_edges) {
    nodes.reserve(graph.nodes());
    for (Node node = 0; node < graph.nodes(); ++node) {
      nodes.emplace(graph.term(node), node);
      places.push_back(graph.term(node) / walk.id_bound);
      terms.push_back(graph.term(node) % walk.id_bound);
    }
  }

  Condensation graph;
  HashMap<TermId, Node> nodes;   // by name; each start is looked up, and there may be many more than nodes
  std::vector<uint32_t> places;  // of each node
  std::vector<TermId> terms;
};

// One thread's searches.
class Walker {
 public:
  explicit Walker(const Map& map)
      : map_(map),
        search_(map.graph.components()),
        is_start_(map.graph.nodes()),
        bits_(map.graph.nodes() / 64 + 1),
        found_(map.graph.nodes() + 1) {}

  // The other nodes that these lead to, in any order. Valid until the next call.
  std::span<Node> walk(std::span<const TermId> starts) {
    const Condensation& graph = map_.graph;
    search_.clear();
    starts_.clear();
    for (const TermId name : starts) {
      const auto node = map_.nodes.find(name);
      if (node != map_.nodes.end()) is_start_[starts_.emplace_back(node->second)] = 1;
    }
    for (const Node node : starts_) search_.add(graph.component_of(node), graph.description().successors);
    size_t count = 0;
    for (const Condensation::Component component : search_.found()) {
      for (const Node node : graph.members(component)) {
        found_[count] = node;
        count += 1U - is_start_[node];
      }
    }
    for (const Node node : starts_) is_start_[node] = 0;
    return {found_.data(), count};
  }

  void sort(std::span<Node> nodes) {
    if (8 * nodes.size() < bits_.size()) return void(std::ranges::sort(nodes));
    for (const Node node : nodes) bits_[node / 64] |= uint64_t{1} << (node % 64);
    Node* out = nodes.data();
    for (size_t word = 0; word < bits_.size(); ++word) {
      for (uint64_t bits = std::exchange(bits_[word], 0); bits != 0; bits &= bits - 1)
        *out++ = static_cast<Node>(word * 64 + static_cast<size_t>(std::countr_zero(bits)));
    }
  }

 private:
  const Map& map_;
  Condensation::Search search_;
  std::vector<uint8_t> is_start_;
  std::vector<uint64_t> bits_;
  std::vector<Node> starts_;
  Buffer<Node> found_;
};

// Walks from each key twice: to count its rows, and to write them where they belong.
class Walks {
 public:
  Walks(const Map& map, const Run& starts, size_t places)
      : map_(map),
        columns_(starts.columns_of(starts.rows(), pins_)),
        size_(starts.size()),
        grain_(size_ / (64 * thread_count()) + 1),
        rows_before_((size_ + grain_ - 1) / grain_ + 1, std::vector<size_t>(places)) {}

  // The number of new rows in each place.
  const std::vector<size_t>& count() {
    for_each_key([&](size_t share, size_t /*row*/, Walker& /*walker*/, std::span<Node> found) {
      std::vector<size_t>& rows = rows_before_[share + 1];
      if (rows.size() == 1) return void(rows[0] += found.size());
      for (const Node node : found) ++rows[map_.places[node]];
    });
    for (size_t share = 1; share < rows_before_.size(); ++share) {
      std::ranges::transform(rows_before_[share], rows_before_[share - 1], rows_before_[share].begin(),
                             std::plus());
    }
    return rows_before_.back();
  }

  // Requires a run of that size for each place.
  void fill(std::span<const std::shared_ptr<Run>> runs) {
    for_each_key([&](size_t share, size_t row, Walker& walker, std::span<Node> found) {
      walker.sort(found);
      while (!found.empty()) {
        const uint32_t place = map_.places[found.front()];
        const auto end = std::ranges::partition_point(found, [&](Node n) { return map_.places[n] == place; });
        const auto count = static_cast<size_t>(end - found.begin());
        size_t& at = rows_before_[share][place];
        const std::vector<TermId*> to = runs[place]->fill_at(std::exchange(at, at + count));
        for (size_t c = 0; c + 1 < to.size(); ++c) std::fill_n(to[c], count, columns_[c][row]);
        std::transform(found.begin(), end, to.back(), [&](Node node) { return map_.terms[node]; });
        found = found.subspan(count);
      }
    });
  }

 private:
  bool starts_a_key(size_t row) const {
    return row == 0 || row == size_ ||
           std::any_of(columns_.begin(), columns_.end() - 1,
                       [&](const TermId* key) { return key[row] != key[row - 1]; });
  }

  // A share has the keys that start in it.
  void for_each_key(absl::FunctionRef<void(size_t share, size_t row, Walker&, std::span<Node>)> visit) {
    for_each_range(size_, grain_, [&](size_t begin, size_t end) {
      size_t row = begin;
      while (row < end && !starts_a_key(row)) ++row;
      while (row < end) {
        stop_if_interrupted();
        size_t next = row + 1;
        while (!starts_a_key(next)) ++next;
        Walker& walker = walkers_.local(map_);
        visit(begin / grain_, row, walker, walker.walk({columns_.back() + row, next - row}));
        row = next;
      }
    });
  }

  const Map& map_;
  Pins pins_;
  std::vector<const TermId*> columns_;
  size_t size_;
  size_t grain_;
  std::vector<std::vector<size_t>> rows_before_;  // each share, by place
  PerThread<Walker> walkers_;
};

RunPtr in_natural_order(RunPtr rows, const Order& order, const Tuning& tuning) {
  if (std::ranges::is_sorted(order)) return rows;
  Order inverse(order.size());
  for (uint32_t position = 0; position < order.size(); ++position) inverse[order[position]] = position;
  return project_run(*rows, inverse, tuning, Overflow::spill);
}

}  // namespace

std::optional<std::vector<RunPtr>> walk_to_the_end(const Walk& walk, size_t most_edges,
                                                   const Tuning& tuning) {
  STOA_ASSERT(!walk.places.empty() && walk.id_bound != 0);
  const uint32_t arity = walk.places.front().facts.arity();
  size_t facts = 0;
  for (const Walk::Place& place : walk.places) facts += place.facts.size();
  constexpr size_t kCopiesOfStarts = 4;
  if (walk.places.size() * walk.id_bound > std::numeric_limits<TermId>::max() ||
      must_spill(kCopiesOfStarts * facts * arity * sizeof(TermId)))
    return std::nullopt;
  std::optional<TermPairs> edges = edges_of(walk, most_edges, tuning);
  if (!edges) return std::nullopt;
  const Map map(walk, *edges);
  edges.reset();

  const RunPtr starts = starts_of(walk, tuning);
  Walks walks(map, *starts, walk.places.size());
  const std::vector<size_t> sizes = walks.count();
  const size_t rows = std::accumulate(sizes.begin(), sizes.end(), size_t{0});
  if (rows > std::numeric_limits<Row>::max() || must_spill(rows * arity * sizeof(TermId)))
    return std::nullopt;
  std::vector<std::shared_ptr<Run>> runs;
  for (const size_t size : sizes) runs.push_back(std::make_shared<Run>(arity, size));
  walks.fill(runs);

  std::vector<RunPtr> found;
  for (size_t place = 0; place < runs.size(); ++place)
    found.push_back(in_natural_order(std::move(runs[place]), walk.places[place].order, tuning));
  return found;
}

}  // namespace stoa
