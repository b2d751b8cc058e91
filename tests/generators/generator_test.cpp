#include "generators/generator.h"

#include "stoa/generate.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

class EachGenerator : public ::testing::TestWithParam<std::pair<const char*, uint64_t>> {
 protected:
  static std::string generated(uint64_t times, uint64_t seed, size_t threads) {
    std::string text;
    generate({GetParam().first, times * GetParam().second, seed}, output_to(text), {.threads = threads});
    return text;
  }
};

TEST_P(EachGenerator, DependsOnTheSeedAndNotOnTheThreads) {
  const std::string data = generated(1, 0, 1);
  EXPECT_TRUE(data == generated(1, 0, 8));
  EXPECT_FALSE(data == generated(1, 1, 8));
  const std::string larger = generated(2, 0, 8);
  EXPECT_TRUE(larger.starts_with(data));
  EXPECT_GT(larger.size(), data.size() * 3 / 2);
}

INSTANTIATE_TEST_SUITE_P(Generators, EachGenerator,
                         ::testing::Values(std::pair("lubm", 1), std::pair("uobm", 1),
                                           std::pair("reactome", 20), std::pair("uniprot", 20)),
                         [](const auto& trial) { return trial.param.first; });

TEST(GeneratorRandom, KeepsToMeansAndWeights) {
  Random random({7});
  constexpr size_t kDraws = 40'000;
  size_t shared = 0;
  std::vector<size_t> chosen(3);
  for (size_t i = 0; i < kDraws; ++i) {
    shared += random.share(3, 4);
    ++chosen.at(random.weighted({1, 0, 3}));
  }
  EXPECT_NEAR(shared, 30'000, 500);
  EXPECT_NEAR(chosen[0], 10'000, 400);
  EXPECT_EQ(chosen[1], 0);
}

}  // namespace
}  // namespace stoa::testing
