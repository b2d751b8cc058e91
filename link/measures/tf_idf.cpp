#include "link/measures/tf_idf.h"

#include <cmath>
#include <utility>

#include "core/hash.h"
#include "link/text.h"

namespace stoa::link {
namespace {

void add_words_and_trigrams(const Column& column, Item entity, std::vector<uint64_t>& tokens) {
  for (const Item item : column.items_of(entity)) {
    for (const std::u32string& word : plain_words_of(column[item])) {
      const std::u32string padded = U' ' + word + U' ';
      tokens.push_back(XXH3_64bits_withSeed(word.data(), word.size() * sizeof(char32_t), 1));
      for (size_t i = 0; i < word.size(); ++i)
        tokens.push_back(XXH3_64bits(&padded[i], 3 * sizeof(char32_t)));
    }
  }
}

}  // namespace

TfIdfMetric::TfIdfMetric(const Columns2& columns)
    : sets_({columns[0].entities(), columns[1].entities()},
            [&](size_t side, Item entity, std::vector<uint64_t>& tokens) {
              add_words_and_trigrams(columns[side], entity, tokens);
            }) {
  // A few entities say little about what is rare, and a token that all have still counts.
  const double entities = 1.05 * static_cast<double>(columns[0].entities() + columns[1].entities()) + 32;
  for (const uint32_t frequency : sets_.frequencies)
    squares_.push_back(std::pow(std::log(entities / frequency), 2));
  for (const size_t side : {0U, 1U}) {
    for (Item item = 0; item < sets_.sides[side].size(); ++item) {
      double sum = 0;
      for (const Token token : sets_.sides[side][item]) sum += squares_[token];
      inverse_lengths_[side].push_back(sum == 0 ? 0 : 1 / std::sqrt(sum));
    }
  }
}

double TfIdfMetric::distance(Item source, Item target) const {
  const std::span<const Token> a = sets_.sides[0][source];
  const std::span<const Token> b = sets_.sides[1][target];
  double product = 0;
  for (size_t i = 0, j = 0; i < a.size() && j < b.size();) {
    const Token x = a[i];
    const Token y = b[j];
    if (x == y) product += squares_[x];
    i += x <= y ? 1 : 0;
    j += y <= x ? 1 : 0;
  }
  // Rounded, so that equal sets tie whatever the order of the sums.
  return std::round((1 - product * inverse_lengths_[0][source] * inverse_lengths_[1][target]) * 1e12) / 1e12;
}

std::span<const Token> TfIdfMetric::prefix(size_t side, Item item, double left_out) const {
  std::span<const Token> tokens = sets_.sides[side][item];
  const double scale = std::pow(inverse_lengths_[side][item], 2);
  for (double sum = 0; !tokens.empty() && (sum += squares_[tokens.back()] * scale) < left_out * left_out;)
    tokens = tokens.first(tokens.size() - 1);
  return tokens;
}

Lists<Item> TfIdfMetric::postings(double left_out) const {
  return Lists<Item>::of(squares_.size(), [&](const auto& put) {
    for (Item item = 0; item < sets_.sides[1].size(); ++item) {
      for (const Token token : prefix(1, item, left_out)) put(token, item);
    }
  });
}

void TfIdfMetric::add_cosines(Item source, float weight, const Lists<Item>& postings,
                              std::span<float> scores) const {
  for (const Token token : sets_.sides[0][source]) {
    const double share = weight * squares_[token] * inverse_lengths_[0][source];
    for (const Item target : postings[token])
      scores[target] += static_cast<float>(share * inverse_lengths_[1][target]);
  }
}

// All shared tokens outside the two prefixes are in what one of the two left out, so they add less than that.
Metric::Probe TfIdfMetric::index(double limit) const {
  const double least = 1 - limit - 2 * kSlack;
  if (least <= 0) return every_target(sets_.sides[1].size());
  const double left_out = least * 0.6;
  return [this, least, left_out, lists = postings(left_out)](Item source, std::vector<Item>& out) {
    thread_local std::vector<double> sums;
    thread_local std::vector<Item> touched;
    sums.resize(std::max(sums.size(), sets_.sides[1].size()));
    for (const Token token : prefix(0, source, left_out)) {
      for (const Item target : lists[token]) {
        if (sums[target] == 0) touched.push_back(target);
        sums[target] += squares_[token];
      }
    }
    for (const Item target : touched) {
      if (std::exchange(sums[target], 0) * inverse_lengths_[0][source] * inverse_lengths_[1][target] >=
          least - left_out)
        out.push_back(target);
    }
    touched.clear();
  };
}

}  // namespace stoa::link
