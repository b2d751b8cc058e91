#include <algorithm>

#include "stoa/generate.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

std::string generated(uint64_t scale, uint64_t seed, size_t threads) {
  std::string text;
  generate({.scale = scale, .seed = seed}, output_to(text), {.threads = threads});
  return text;
}

TEST(LubmGenerator, DependsOnTheSeedAndNotOnTheThreads) {
  const std::string data = generated(1, 0, 1);
  EXPECT_TRUE(data == generated(1, 0, 8));
  EXPECT_FALSE(data == generated(1, 1, 8));
  const std::string larger = generated(2, 0, 8);
  EXPECT_TRUE(larger.starts_with(data));
  EXPECT_NE(larger.find("Department0.University1.edu"), std::string::npos);
}

class LubmData : public ::testing::Test {
 protected:
  LubmData() {
    generate({.ontology = Output{db_.scratch.write("in/ontology.ttl", "")}},
             {db_.scratch.path("in/data.nt")});
  }

  Lines solutions(const std::string& pattern) {
    const std::string tsv =
        db_.answer("PREFIX : <http://swat.cse.lehigh.edu/onto/univ-bench.owl#> SELECT ?x {" + pattern + "}");
    return sorted_lines(tsv.substr(tsv.find('\n') + 1));
  }

  // For each ?x of `owners`, the number of solutions of `pattern`.
  std::vector<size_t> counts(const std::string& owners, const std::string& pattern) {
    const Lines found = solutions(owners + " . " + pattern);
    std::vector<size_t> all;
    for (const std::string& owner : solutions(owners))
      all.push_back(std::ranges::equal_range(found, owner).size());
    return all;
  }

  TrialDatabase db_;
};

TEST_F(LubmData, IsWithinThePublishedRanges) {
  db_.database.load({db_.scratch.path("in")}, {.strict = true});
  const std::string department = "?x a :Department";
  const std::vector<std::tuple<std::string, std::string, size_t, size_t>> ranges{
      {"?x a :University ; :name []", "[] a :Department ; :subOrganizationOf ?x", 15, 25},
      {department, "[] a :FullProfessor ; :worksFor ?x", 7, 10},
      {department, "[] a :AssociateProfessor ; :worksFor ?x", 10, 14},
      {department, "[] a :AssistantProfessor ; :worksFor ?x", 8, 11},
      {department, "[] a :Lecturer ; :worksFor ?x", 5, 7},
      {department, "[] a :Chair, :FullProfessor ; :headOf ?x", 1, 1},
      {department, "[] a :ResearchGroup ; :subOrganizationOf ?x", 10, 20},
      {"?x a :Faculty", "?x :teacherOf [ a :GraduateCourse ]", 1, 2},
      {"?x a :Faculty", "?x :teacherOf []", 2, 4},
      {"?x a :Faculty", "?x :doctoralDegreeFrom []", 1, 1},
      {"?x a :Course", "[] :teacherOf ?x", 1, 1},
      {"?x a :FullProfessor", "[] :publicationAuthor ?x", 15, 20},
      {"?x a :AssociateProfessor", "[] :publicationAuthor ?x", 10, 18},
      {"?x a :AssistantProfessor", "[] :publicationAuthor ?x", 5, 10},
      {"?x a :Lecturer", "[] :publicationAuthor ?x", 0, 5},
      {"?x a :GraduateStudent", "[] :publicationAuthor ?x", 0, 5},
      {"?x a :GraduateStudent", "?x :takesCourse [ a :GraduateCourse ]", 1, 3},
      {"?x a :GraduateStudent", "?x :advisor [ a :Professor ]", 1, 1},
      {"?x a :UndergraduateStudent", "?x :takesCourse []", 2, 4}};
  for (const auto& [owners, pattern, fewest, most] : ranges) {
    const std::vector<size_t> found = counts(owners, pattern);
    ASSERT_FALSE(found.empty()) << owners;
    EXPECT_GE(std::ranges::min(found), fewest) << owners << " . " << pattern;
    EXPECT_LE(std::ranges::max(found), most) << owners << " . " << pattern;
  }
  const auto ratio = [&](const char* some, const char* others) {
    return static_cast<double>(solutions(some).size()) / static_cast<double>(solutions(others).size());
  };
  EXPECT_NEAR(ratio("?x a :UndergraduateStudent", "?x a :Faculty"), 11, 3);
  EXPECT_NEAR(ratio("?x a :GraduateStudent", "?x a :Faculty"), 3.5, 0.5);
  EXPECT_NEAR(ratio("?x a :TeachingAssistant", "?x a :GraduateStudent"), 0.225, 0.025);
  EXPECT_NEAR(ratio("?x a :ResearchAssistant", "?x a :GraduateStudent"), 0.29, 0.045);
  EXPECT_NEAR(ratio("?x a :UndergraduateStudent ; :advisor []", "?x a :UndergraduateStudent"), 0.2, 0.02);
  // The ontology alone makes graduates students.
  EXPECT_EQ(solutions("?x a :Student").size(),
            solutions("?x a :UndergraduateStudent").size() + solutions("?x a :GraduateStudent").size());
}

}  // namespace
}  // namespace stoa::testing
