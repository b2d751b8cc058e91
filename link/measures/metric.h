#pragma once

#include <array>
#include <functional>
#include <memory>

#include "link/column.h"

namespace stoa::link {

// Allows for rounding, wherever a score or a distance meets a bound.
inline constexpr double kSlack = 1e-9;

using Columns2 = std::array<Column, 2>;  // the source's, and the target's

// A distance between the items of two columns: their values, or else their entities. For any number of
// threads.
class Metric {
 public:
  // Appends to its second argument targets among which are all within the limit of a source item. Some may
  // repeat.
  using Probe = std::function<void(Item, std::vector<Item>&)>;

  virtual ~Metric() = default;
  // Infinite if a value is not of the kind that it compares.
  virtual double distance(Item source, Item target) const = 0;
  // The probe refers to the metric.
  virtual Probe index(double limit) const = 0;
};

using MetricPtr = std::unique_ptr<Metric>;

// For a limit that rules out nothing.
inline Metric::Probe every_target(size_t targets) {
  return [targets](Item, std::vector<Item>& out) {
    for (Item target = 0; target < targets; ++target) out.push_back(target);
  };
}

// Inline, where std::popcount is a call on a build for every x86-64.
inline unsigned count_bits(uint64_t bits) {
  bits -= (bits >> 1U) & 0x5555555555555555U;
  bits = (bits & 0x3333333333333333U) + ((bits >> 2U) & 0x3333333333333333U);
  return static_cast<unsigned>((((bits + (bits >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U) >> 56U);
}

// One of 64 bits. Two sets differ in at least as many members as the XORs of their members' bits do in bits.
inline uint64_t bit_for(uint64_t member) { return uint64_t{1} << ((member * 0x9E3779B97F4A7C15U) >> 58U); }

enum class Overlap { jaccard, dice, cosine, smaller };
enum class Tokens { values, words, padded_trigrams, whole };

// One less the overlap of two sets. With Tokens::values, the items are entities.
MetricPtr set_metric(const Columns2& columns, Tokens tokens, Overlap overlap);
// Jaccard's, of the q-grams with q - 1 marks at either end.
MetricPtr q_gram_metric(const Columns2& columns, size_t q);
// Entities, whose values count as the same within so many edits.
MetricPtr soft_jaccard_metric(const Columns2& columns, size_t edits);
// Levenshtein's distance; if `normalised`, over the greater length.
MetricPtr edit_metric(const Columns2& columns, bool normalised);
MetricPtr jaro_metric(const Columns2& columns, bool winkler);
MetricPtr inequality_metric(const Columns2& columns);

// 0 if the source's value sorts before the target's, and else 1.
MetricPtr less_than_metric(const Columns2& columns);

// With `days`, a date may lack its day or its month too, and then has the first.
enum class Quantity { number, days, whole_days, seconds };
MetricPtr difference_metric(const Columns2& columns, Quantity quantity);
// The great-circle distance between points, in kilometres times `scale`.
enum class FirstCoordinate { latitude, longitude };
MetricPtr geographic_metric(const Columns2& columns, double scale,
                            FirstCoordinate first = FirstCoordinate::latitude);

}  // namespace stoa::link
