#include <cmath>

#include "core/hash.h"
#include "core/unicode.h"
#include "link/measures/token_sets.h"
#include "link/text.h"

namespace stoa::link {
namespace {

void add_q_grams(std::string_view value, size_t q, char32_t mark, std::vector<uint64_t>& tokens) {
  thread_local std::u32string padded;
  padded.assign(q - 1, mark);
  for (size_t at = 0; at < value.size();) padded += next_character(value, at);
  padded.append(q - 1, mark);
  for (size_t i = 0; i + q <= padded.size(); ++i)
    tokens.push_back(XXH3_64bits(&padded[i], q * sizeof(char32_t)));
}

class SetMetric : public Metric {
 public:
  SetMetric(TokenSets sets, Overlap overlap) : sets_(std::move(sets)), overlap_(overlap) {}

  double distance(Item source, Item target) const override {
    const auto shared = static_cast<double>(count_shared(sets_.sides[0][source], sets_.sides[1][target]));
    const auto a = static_cast<double>(sets_.sides[0][source].size());
    const auto b = static_cast<double>(sets_.sides[1][target].size());
    return shared == 0 ? 1 : 1 - shared / (overlap_ == Overlap::jaccard ? a + b - shared : mean_size(a, b));
  }

  Probe index(double limit) const override {
    const double least = 1 - limit;
    if (least <= kSlack) return every_target(sets_.sides[1].size());
    return prefix_index(sets_, [this, least](double a, double b) {
      return overlap_ == Overlap::jaccard ? least * (a + b) / (1 + least) : least * mean_size(a, b);
    });
  }

 private:
  double mean_size(double a, double b) const {
    return overlap_ == Overlap::dice     ? (a + b) / 2
           : overlap_ == Overlap::cosine ? std::sqrt(a * b)
                                         : std::min(a, b);
  }

  TokenSets sets_;
  Overlap overlap_;
};

class InequalityMetric : public Metric {
 public:
  explicit InequalityMetric(Columns2 columns) : columns_(std::move(columns)) {}

  double distance(Item source, Item target) const override {
    return columns_[0][source] == columns_[1][target] ? 1 : 0;
  }
  Probe index(double /*limit*/) const override { return every_target(columns_[1].values()); }

 private:
  Columns2 columns_;
};

}  // namespace

MetricPtr set_metric(const Columns2& columns, Tokens tokens, Overlap overlap) {
  const auto count = tokens == Tokens::values ? &Column::entities : &Column::values;
  const auto split = [&](size_t side, Item item, std::vector<uint64_t>& out) {
    const Column& column = columns[side];
    if (tokens == Tokens::values) {
      for (const Item value : column.items_of(item)) out.push_back(hash_bytes(column[value]));
    } else if (tokens == Tokens::words) {
      for (const std::string_view word : words_of(column[item])) out.push_back(hash_bytes(word));
    } else if (tokens == Tokens::padded_trigrams) {
      add_q_grams(column[item], 3, ' ', out);
    } else {
      out.push_back(hash_bytes(column[item]));
    }
  };
  return std::make_unique<SetMetric>(TokenSets({(columns[0].*count)(), (columns[1].*count)()}, split),
                                     overlap);
}

MetricPtr q_gram_metric(const Columns2& columns, size_t q) {
  const auto split = [&](size_t side, Item item, std::vector<uint64_t>& out) {
    add_q_grams(columns[side][item], q, '#', out);
  };
  return std::make_unique<SetMetric>(TokenSets({columns[0].values(), columns[1].values()}, split),
                                     Overlap::jaccard);
}

MetricPtr inequality_metric(const Columns2& columns) { return std::make_unique<InequalityMetric>(columns); }

}  // namespace stoa::link
