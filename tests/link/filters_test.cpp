// The filtered join against comparing all pairs, and the measures against their definitions.

#include <fmt/core.h>

#include <numeric>
#include <random>

#include "core/tasks.h"
#include "core/unicode.h"
#include "link/matching.h"
#include "link/measures/characters.h"
#include "tests/support/programs.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

using LinkRule = link::Rule;

struct ListedSource : link::Source {
  std::vector<std::string> fields() override { return {}; }
  link::Column column(const std::string& path) override { return columns.at(path); }

  std::map<std::string, link::Column> columns;
};

struct MeasureCase {
  std::string name;
  bool of_silk;
  std::string field;
  double scale;  // of Silk's thresholds
};

const std::vector<MeasureCase> kMeasureCases{{"levenshteinDistance", true, "text", 6},
                                             {"levenshtein", true, "text", 1},
                                             {"jaro", true, "text", 0.6},
                                             {"jaroWinkler", true, "text", 0.5},
                                             {"equality", true, "words", 1},
                                             {"inequality", true, "words", 1},
                                             {"jaccard", true, "words", 1},
                                             {"dice", true, "words", 1},
                                             {"softjaccard", true, "words", 1},
                                             {"qGrams", true, "text", 1},
                                             {"tfidf", true, "text", 1},
                                             {"num", true, "number", 5},
                                             {"date", true, "time", 3},
                                             {"dateTime", true, "time", 90000},
                                             {"wgs84", true, "place", 3000},
                                             {"levenshtein", false, "text"},
                                             {"exactmatch", false, "text"},
                                             {"jaccard", false, "text"},
                                             {"overlap", false, "text"},
                                             {"trigrams", false, "text"},
                                             {"cosine", false, "text"},
                                             {"wgs84", false, "place"}};

class RandomLinking {
 public:
  explicit RandomLinking(unsigned seed) : random_(seed) {
    std::vector<std::u32string> stems;
    for (int i = 0; i < 6; ++i) stems.push_back(letters(below(i == 0 ? 90 : 25) + 1));
    for (ListedSource& source : sources_) {
      source.ids.resize(30);
      for (size_t entity = 0; entity < source.size(); ++entity) {
        for (size_t i = (below(6) + 3) / 4; i > 0; --i) {
          source.columns["text"].add(with_typos(stems[below(stems.size())]));
          source.columns["number"].add(below(9) == 0 ? "many"
                                                     : fmt::format("{}.{}", below(12), below(2) * 5));
          source.columns["time"].add(fmt::format("2024-0{}-{:02}T{:02}:00:00", 2 + below(2),
                                                 1 + below(2) * 25 + below(4), below(24)));
          source.columns["place"].add(
              fmt::format("{} {}", static_cast<int>(below(5)) * 45 - 90, 160 + below(5) * 10));
        }
        for (size_t i = below(6); i > 0; --i) source.columns["words"].add(to_utf8(letters(1 + below(3))));
        for (const char* field : {"text", "number", "time", "place", "words"})
          source.columns[field].end_entity();
      }
    }
  }

  size_t below(size_t bound) { return random_() % bound; }
  // In tenths, so that scores often meet a bound exactly.
  double share() { return static_cast<double>(below(11)) / 10; }

  std::u32string letters(size_t count) {
    std::u32string text;
    while (text.size() < count) text += U"abcde \u0161\u0261"[below(8)];
    return text;
  }

  LinkRule comparison(const MeasureCase& measure) {
    LinkRule rule{.measure = measure.name};
    rule.inputs[0].path = rule.inputs[1].path = measure.field;
    if (measure.of_silk) rule.threshold = share() * measure.scale;
    return rule;
  }

  LinkRule tree(bool of_silk, int depth) {
    using enum LinkRule::Kind;
    constexpr size_t kOfSilk = 15;
    LinkRule rule =
        depth == 0
            ? comparison(
                  kMeasureCases[of_silk ? below(kOfSilk) : kOfSilk + below(kMeasureCases.size() - kOfSilk)])
            : LinkRule{(of_silk ? std::array{min, max, average, quadratic_mean, geometric_mean}
                                : std::array{min, max, sum, minus, exclusive})[below(5)]};
    for (size_t i = depth == 0 ? 0 : of_silk ? 2 + below(2) : 2; i > 0; --i)
      rule.operands.push_back(tree(of_silk, static_cast<int>(below(static_cast<size_t>(depth)))));
    rule.weight = 0.5 + static_cast<double>(below(3));
    rule.is_optional = of_silk && below(4) == 0;
    rule.at_least = of_silk ? 0 : share() * 0.7;
    return rule;
  }

  // Returns the number of links, and of the pairs compared.
  std::pair<size_t, size_t> check(const LinkRule& rule, bool of_silk) {
    const link::Task task{
        .rule = rule, .threshold = of_silk ? (below(2) == 0 ? 0 : share() * 1.5 - 0.5) : 0.1 + 0.9 * share()};
    const link::Thesaurus none;
    const link::Sides sides{{sources_.data(), &sources_[1]}, none};
    Monitor monitor;
    link::Disjointness anything({}, {});
    const link::Scorer scorer(task.rule, sides, monitor);
    std::vector<std::pair<link::Item, link::Item>> expected;
    for (link::Item source = 0; source < sources_[0].size(); ++source) {
      for (link::Item target = 0; target < sources_[1].size(); ++target) {
        if (scorer.score(source, target).value_or(-2) >= task.threshold - link::kSlack)
          expected.emplace_back(source, target);
      }
    }
    const link::Matching matching = find_links(task, sides, anything, monitor);
    std::vector<std::pair<link::Item, link::Item>> found;
    for (const link::Link& one : matching.links) found.emplace_back(one.source, one.target);
    EXPECT_EQ(found, expected) << rule.measure << ' ' << rule.threshold.value_or(0) << ' ' << task.threshold;
    return {found.size(), matching.compared};
  }

 private:
  std::string with_typos(std::u32string text) {
    for (size_t i = below(4); i > 0; --i) text.replace(below(text.size() + 1), below(2), letters(below(2)));
    return to_utf8(text);
  }

  std::mt19937 random_;
  std::array<ListedSource, 2> sources_;
};

TEST(LinkFilters, FindExactlyThePairsThatComparingAllWouldForEachMeasure) {
  with_threads(2, [] {
    for (const MeasureCase& measure : kMeasureCases) {
      size_t links = 0;
      size_t compared = 0;
      for (unsigned seed = 0; seed < seeds(60) && !::testing::Test::HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        RandomLinking linking(seed);
        const auto [found, tried] = linking.check(linking.comparison(measure), measure.of_silk);
        links += found;
        compared += tried;
      }
      EXPECT_GT(links, 100) << measure.name;
      EXPECT_TRUE(measure.name == "inequality" || compared < size_t{seeds(60)} * 30 * 30 * 6 / 10)
          << measure.name << ' ' << compared;
    }
  });
}

TEST(LinkFilters, LoseNoPairOfAnAggregation) {
  with_threads(2, [] {
    size_t links = 0;
    for (unsigned seed = 0; seed < seeds(300) && !::testing::Test::HasFailure(); ++seed) {
      SCOPED_TRACE(seed);
      RandomLinking linking(seed);
      links += linking.check(linking.tree(seed % 2 == 0, 2), seed % 2 == 0).first;
    }
    EXPECT_GT(links, 3000);
  });
}

TEST(LinkMeasures, TheEditDistanceIsThatOfTheFullTable) {
  RandomLinking random(1);
  for (unsigned round = 0; round < seeds(300); ++round) {
    const std::u32string a = random.letters(random.below(round % 3 == 0 ? 200 : 12));
    const std::u32string b = round % 2 == 0 ? random.letters(random.below(150))
                                            : random.letters(2) + a.substr(a.size() / 9) + random.letters(1);
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char32_t c : a) {
      size_t diagonal = row[0]++;
      for (size_t j = 1; j < row.size(); ++j)
        diagonal =
            std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
    }
    ASSERT_EQ(edit_distance(a, b), row.back()) << to_utf8(a) << '/' << to_utf8(b);
  }
}

}  // namespace
}  // namespace stoa::testing
