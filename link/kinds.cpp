#include "link/kinds.h"

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace stoa::link {
namespace {

constexpr size_t kMostKinds = 8;
constexpr size_t kMostProperties = 64;
constexpr size_t kFewestOfKind = 5;
// Two kinds that share a label, and have one more property each, are at 0.5. An optional property is at 0.7
// or more.
constexpr double kMostAlike = 0.55;
// A property marks a kind if it is so many times as common there as elsewhere.
constexpr double kMarking = 5;

using Mask = uint64_t;  // of properties

// For each property, the share that have it: among those with one of `some`, and among the others.
struct Division {
  std::array<std::array<double, kMostProperties>, 2> shares{};
  std::array<size_t, 2> sizes{};

  Division(const std::map<Mask, size_t>& counts, Mask some) {
    for (const auto& [mask, count] : counts) sizes[(mask & some) != 0 ? 0 : 1] += count;
    for (const auto& [mask, count] : counts) {
      const size_t side = (mask & some) != 0 ? 0 : 1;
      for (size_t p = 0; p < kMostProperties; ++p)
        shares[side][p] += static_cast<double>(((mask >> p) & 1U) * count) / static_cast<double>(sizes[side]);
    }
  }

  // The cosine of the two.
  double likeness() const {
    const auto product = [&](size_t a, size_t b) {
      return std::inner_product(shares[a].begin(), shares[a].end(), shares[b].begin(), 0.0);
    };
    const bool is_void = std::min(sizes[0], sizes[1]) < kFewestOfKind || product(1, 1) == 0;
    return is_void ? 1 : product(0, 1) / std::sqrt(product(0, 0) * product(1, 1));
  }

  Mask marks() const {
    Mask marks = 0;
    for (size_t p = 0; p < kMostProperties; ++p)
      marks |= shares[0][p] > kMarking * shares[1][p] ? Mask{1} << p : 0;
    return marks;
  }
};

// The properties that set some of the entities apart from the others most clearly; none if all are alike.
Mask dividing_properties(const Kind& kind, const std::vector<Mask>& masks, size_t properties) {
  std::map<Mask, size_t> counts;
  for (const Item entity : kind.entities) ++counts[masks[entity]];
  Mask best = 0;
  double least = kMostAlike;
  for (size_t p = 0; p < properties; ++p) {
    const Mask marks = Division(counts, Mask{1} << p).marks();
    if (const double likeness = Division(counts, marks).likeness(); likeness < least) {
      least = likeness;
      best = marks;
    }
  }
  return best;
}

}  // namespace

std::vector<Kind> kinds_of(Source& source, const std::string& variable) {
  std::vector<std::pair<std::string, Column>> properties;
  for (const std::string& property : source.own_properties())
    properties.emplace_back(property, source.column(property));
  std::ranges::stable_sort(properties, std::greater(), [](const auto& one) { return one.second.values(); });
  properties.resize(std::min(properties.size(), kMostProperties));
  std::vector<Kind> kinds(1);
  std::vector<Mask> masks(source.size());
  for (Item entity = 0; entity < source.size(); ++entity) {
    kinds[0].entities.push_back(entity);
    for (size_t p = 0; p < properties.size(); ++p)
      masks[entity] |= properties[p].second.items_of(entity).empty() ? 0 : Mask{1} << p;
  }
  for (size_t i = 0; i < kinds.size() && kinds.size() < kMostKinds;) {
    const Mask marks = dividing_properties(kinds[i], masks, properties.size());
    if (marks == 0) {
      ++i;
      continue;
    }
    std::vector<std::string> names;
    for (size_t p = 0; p < properties.size(); ++p) {
      if (((marks >> p) & 1U) != 0) names.push_back(properties[p].first);
    }
    const std::string exists = fmt::format("EXISTS {{ ?{} {} [] }}", variable, absl::StrJoin(names, "|"));
    Kind others{kinds[i].filters + " FILTER NOT " + exists, kinds[i].entities};
    kinds[i].filters += " FILTER " + exists;
    std::erase_if(others.entities, [&](Item entity) { return (masks[entity] & marks) != 0; });
    std::erase_if(kinds[i].entities, [&](Item entity) { return (masks[entity] & marks) == 0; });
    kinds.push_back(std::move(others));
  }
  return kinds;
}

}  // namespace stoa::link
