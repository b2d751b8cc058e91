#include "tests/generators/generated.h"

#include <algorithm>

#include "stoa/generate.h"

namespace stoa::testing {

GeneratedData::GeneratedData(const std::string& benchmark, uint64_t scale, std::string vocabulary)
    : vocabulary_(std::move(vocabulary)) {
  generate(
      {.benchmark = benchmark, .scale = scale, .ontology = Output{db_.scratch.write("in/ontology.ttl", "")}},
      {db_.scratch.path("in/data.nt")});
  db_.database.load({db_.scratch.path("in")}, {.consistent = true, .strict = true});
  EXPECT_THAT(db_.database.statistics().uncovered_axioms, IsEmpty());
}

size_t GeneratedData::count(const std::string& pattern) {
  Lines found = solutions(pattern);
  return std::unique(found.begin(), found.end()) - found.begin();
}

double GeneratedData::ratio(const std::string& some, const std::string& others) {
  return static_cast<double>(solutions(some).size()) / static_cast<double>(solutions(others).size());
}

void GeneratedData::expect_ranges(const std::vector<Range>& ranges) {
  for (const auto& [owners, pattern, fewest, most] : ranges) {
    SCOPED_TRACE(owners + " . " + pattern);
    const Lines found = solutions(owners + " . " + pattern);
    std::vector<size_t> counts;
    for (const std::string& owner : solutions(owners))
      counts.push_back(std::ranges::equal_range(found, owner).size());
    ASSERT_FALSE(counts.empty());
    EXPECT_GE(std::ranges::min(counts), fewest);
    EXPECT_LE(std::ranges::max(counts), most);
  }
}

Lines GeneratedData::solutions(const std::string& pattern) {
  const std::string tsv = db_.answer("PREFIX : <" + vocabulary_ + "> SELECT ?x {" + pattern + "}");
  return sorted_lines(tsv.substr(tsv.find('\n') + 1));
}

}  // namespace stoa::testing
