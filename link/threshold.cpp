#include "link/threshold.h"

#include <cmath>
#include <numeric>

#include "core/assert.h"
#include "core/hash.h"
#include "core/hash_tables.h"

namespace stoa::link {
namespace {

// Another link rivals one if it has this share of its score. Links are not unique if this share of the surest
// has one.
constexpr double kRival = 0.85;
constexpr double kOften = 0.25;
constexpr double kLowestThreshold = 0.05;
// Fewer links say nothing about the scores of false ones.
constexpr size_t kFewestToEstimate = 20;
constexpr double kUsualThreshold = 0.3;

using Pairs = std::span<const std::pair<Item, Item>>;

// How many of the links, which are sorted by score, reach this one.
size_t reaching(const std::vector<Link>& links, double score) {
  return static_cast<size_t>(
      std::ranges::partition_point(links, [&](const Link& link) { return link.score >= score - kSlack; }) -
      links.begin());
}

// The links that entities get by chance: a one-to-one matching of these shares of the two sides, by the
// links that are not right.
std::vector<Link> decoys_of(const std::vector<Link>& wrong, std::array<double, 2> shares, uint64_t seed) {
  const auto is_drawn = [&](size_t side, Item entity) {
    return std::ldexp(static_cast<double>(XXH3_64bits_withSeed(&entity, sizeof entity, 2 * seed + side)),
                      -64) < shares[side];
  };
  std::vector<Link> decoys;
  std::ranges::copy_if(wrong, std::back_inserter(decoys), [&](const Link& link) {
    return is_drawn(0, link.source) && is_drawn(1, link.target);
  });
  keep_one_to_one(decoys);
  return decoys;
}

// A false link joins two entities that have no match. So as many entities as have none, without their right
// links, show how many false links reach each score. That estimates F1 for each threshold, and the number of
// matches for the next round. The result is the highest threshold that is about as good as any.
double threshold_by_decoys(const std::vector<Link>& links, const std::vector<Link>& all,
                           std::array<size_t, 2> sizes) {
  constexpr size_t kRounds = 3;
  constexpr uint64_t kDraws = 8;
  constexpr double kAsGood = 0.002;
  double matches = static_cast<double>(links.size()) / 2;
  size_t accepted = links.size();
  for (size_t round = 0; round < kRounds; ++round) {
    HashMap<Item, Item> right;
    for (const Link& link : std::span(links).first(accepted)) right[link.source] = link.target;
    std::vector<Link> wrong = all;
    std::erase_if(wrong, [&](const Link& link) {
      return right.contains(link.source) && right.at(link.source) == link.target;
    });
    const std::array shares{1 - matches / static_cast<double>(sizes[0]),
                            1 - matches / static_cast<double>(sizes[1])};
    std::vector<double> true_links(links.size());
    std::iota(true_links.begin(), true_links.end(), 1.0);
    for (uint64_t draw = 0; draw < kDraws; ++draw) {
      const std::vector<Link> decoys = decoys_of(wrong, shares, draw);
      for (size_t i = 0; i < links.size(); ++i)
        true_links[i] -= static_cast<double>(reaching(decoys, links[i].score)) / kDraws;
    }
    matches = std::max(1.0, std::ranges::max(true_links));
    std::vector<double> f1;
    f1.reserve(links.size());
    for (const double count : true_links)
      f1.push_back(2 * count / (static_cast<double>(f1.size() + 1) + matches));
    const double enough = std::ranges::max(f1) - kAsGood;
    accepted = static_cast<size_t>(std::ranges::find_if(f1, [&](double one) { return one >= enough; }) -
                                   f1.begin()) +
               1;
  }
  return links[accepted - 1].score;
}

// The share of the examples that a threshold keeps estimates its recall. Its square, over the number of
// links, goes as precision times recall. The threshold so far counts as a few examples more, and gives way
// only to one that is clearly better.
double threshold_by_examples(const std::vector<Link>& links, Pairs examples, double so_far) {
  constexpr double kWeightSoFar = 10;
  constexpr double kClearlyBetter = 1.15;
  const HashSet<std::pair<Item, Item>> right(examples.begin(), examples.end());
  const auto expected = static_cast<double>(std::max<size_t>(1, reaching(links, so_far)));
  double kept = 0;
  double found = 0;
  double best = 0;
  double threshold = so_far;
  for (const Link& link : links) {
    kept += 1;
    found += right.contains({link.source, link.target}) ? 1 : 0;
    const double recall = found + kWeightSoFar * std::min(1.0, kept / expected);
    const double merit = recall * recall / kept * (kept == expected ? kClearlyBetter : 1);
    if (merit <= best) continue;
    best = merit;
    threshold = kept == expected ? so_far : link.score;
  }
  return threshold;
}

struct Cut {
  double threshold;
  bool is_clear = false;  // two groups far apart account for nearly all variance
};

// Otsu's: the cut that leaves the least variance within the two groups. Requires links sorted by score.
Cut cut_by_variance(const std::vector<Link>& links) {
  constexpr double kClearShare = 0.85;
  constexpr double kClearRatio = 0.6;
  STOA_ASSERT(!links.empty() && std::ranges::is_sorted(links, std::greater(), &Link::score));
  const auto count = static_cast<double>(links.size());
  double total = 0;
  double squares = 0;
  for (const Link& link : links) {
    total += link.score;
    squares += link.score * link.score;
  }
  Cut cut{links.back().score};
  double sum = 0;
  double most = 0;
  for (size_t i = 0; i + 1 < links.size(); ++i) {
    const auto above = static_cast<double>(i + 1);
    const double high = (sum += links[i].score) / above;
    const double low = (total - sum) / (count - above);
    const double between = above * (count - above) * (high - low) * (high - low) / count;
    if (between <= most) continue;
    most = between;
    cut = {(links[i].score + links[i + 1].score) / 2,
           between >= kClearShare * (squares - total * total / count) && low <= kClearRatio * high};
  }
  return cut;
}

std::vector<Link> all_links(const Neighbours& neighbours) {
  std::vector<Link> links;
  for (const std::vector<Link>& list : neighbours) links.insert(links.end(), list.begin(), list.end());
  sort_by_score(links);
  return links;
}

// Whether the surest links often share this end with a rival, which is the best link of its own other end.
bool is_often_shared(std::span<const Link> surest, const std::vector<Link>& all, Item Link::*end,
                     Item Link::*other_end) {
  HashSet<Item> seen;
  std::multimap<Item, const Link*> favourites;
  for (const Link& link : all) {
    if (seen.insert(link.*other_end).second) favourites.emplace(link.*end, &link);
  }
  const auto has_rival = [&](const Link& link) {
    const auto [first, last] = favourites.equal_range(link.*end);
    return std::any_of(first, last, [&](const auto& entry) {
      return entry.second->*other_end != link.*other_end && entry.second->score >= kRival * link.score;
    });
  };
  return static_cast<double>(std::ranges::count_if(surest, has_rival)) >
         kOften * static_cast<double>(surest.size());
}

bool is_repeated(Pairs examples, Item std::pair<Item, Item>::*end) {
  HashSet<Item> seen;
  for (const auto& example : examples) seen.insert(example.*end);
  return static_cast<double>(examples.size() - seen.size()) > kOften * static_cast<double>(seen.size());
}

std::vector<Link> within_limits(std::vector<Link> links, const Task& task) {
  if (task.one_to_one) keep_one_to_one(links);
  if (task.limits[0]) keep_first(links, &Link::source, *task.limits[0]);
  if (task.limits[1]) keep_first(links, &Link::target, *task.limits[1]);
  return links;
}

std::string doubt_about(double threshold, const std::vector<Link>& links) {
  constexpr double kNear = 0.1;
  constexpr double kManyNear = 0.2;
  constexpr double kAsEqual = 0.999;
  if (links.size() < kFewestToEstimate) return "so few links say nothing of the scores of false ones";
  const size_t near =
      reaching(links, threshold - kNear) - reaching(links, std::min(threshold + kNear, kAsEqual));
  const bool is_crowded =
      static_cast<double>(near) > kManyNear * static_cast<double>(reaching(links, threshold));
  return is_crowded ? "the scores leave no gap there" : "";
}

}  // namespace

std::vector<Link> assignment_of(const Neighbours& neighbours) {
  std::vector<Link> links = all_links(neighbours);
  keep_one_to_one(links);
  return links;
}

std::string choose_threshold(const Neighbours& neighbours, size_t targets, Pairs examples, Task& task) {
  using Pair = std::pair<Item, Item>;
  const std::vector<Link> all = all_links(neighbours);
  const std::vector<Link> assigned = assignment_of(neighbours);
  const std::span<const Link> surest = std::span(assigned).first((assigned.size() + 1) / 2);
  const bool many_targets =
      is_often_shared(surest, all, &Link::source, &Link::target) || is_repeated(examples, &Pair::first);
  const bool many_sources =
      is_often_shared(surest, all, &Link::target, &Link::source) || is_repeated(examples, &Pair::second);
  task.one_to_one = !many_targets && !many_sources;
  if (many_sources && !many_targets) task.limits[0] = 1;
  if (many_targets && !many_sources) task.limits[1] = 1;

  const std::vector<Link> links = within_limits(all, task);
  double threshold = kUsualThreshold;
  if (assigned.size() >= kFewestToEstimate) {
    const Cut cut = cut_by_variance(task.one_to_one ? links : all);
    threshold = cut.is_clear || !task.one_to_one
                    ? cut.threshold
                    : threshold_by_decoys(links, all, {neighbours.size(), targets});
  }
  if (!examples.empty()) threshold = threshold_by_examples(links, examples, threshold);
  task.threshold = std::max(kLowestThreshold, std::floor(threshold * 100 - 0.01) / 100);
  return doubt_about(task.threshold, links);
}

}  // namespace stoa::link
