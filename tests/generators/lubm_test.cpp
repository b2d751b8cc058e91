#include "tests/generators/generated.h"

namespace stoa::testing {
namespace {

TEST(LubmData, IsWithinThePublishedRanges) {
  GeneratedData data("lubm", 1, "http://swat.cse.lehigh.edu/onto/univ-bench.owl#");
  const std::string department = "?x a :Department";
  data.expect_ranges({{"?x a :University ; :name ?z", "?y a :Department ; :subOrganizationOf ?x", 15, 25},
                      {department, "?y a :FullProfessor ; :worksFor ?x", 7, 10},
                      {department, "?y a :AssociateProfessor ; :worksFor ?x", 10, 14},
                      {department, "?y a :AssistantProfessor ; :worksFor ?x", 8, 11},
                      {department, "?y a :Lecturer ; :worksFor ?x", 5, 7},
                      {department, "?y a :Chair, :FullProfessor ; :headOf ?x", 1, 1},
                      {department, "?y a :ResearchGroup ; :subOrganizationOf ?x", 10, 20},
                      {"?x a :Faculty", "?x :teacherOf ?y . ?y a :GraduateCourse", 1, 2},
                      {"?x a :Faculty", "?x :teacherOf ?z", 2, 4},
                      {"?x a :Faculty", "?x :doctoralDegreeFrom ?z", 1, 1},
                      {"?x a :Course", "?z :teacherOf ?x", 1, 1},
                      {"?x a :FullProfessor", "?z :publicationAuthor ?x", 15, 20},
                      {"?x a :AssociateProfessor", "?z :publicationAuthor ?x", 10, 18},
                      {"?x a :AssistantProfessor", "?z :publicationAuthor ?x", 5, 10},
                      {"?x a :Lecturer", "?z :publicationAuthor ?x", 0, 5},
                      {"?x a :GraduateStudent", "?z :publicationAuthor ?x", 0, 5},
                      {"?x a :GraduateStudent", "?x :takesCourse ?y . ?y a :GraduateCourse", 1, 3},
                      {"?x a :GraduateStudent", "?x :advisor ?y . ?y a :Professor", 1, 1},
                      {"?x a :UndergraduateStudent", "?x :takesCourse ?z", 2, 4}});
  EXPECT_NEAR(data.ratio("?x a :UndergraduateStudent", "?x a :Faculty"), 11, 3);
  EXPECT_NEAR(data.ratio("?x a :GraduateStudent", "?x a :Faculty"), 3.5, 0.5);
  EXPECT_NEAR(data.ratio("?x a :TeachingAssistant", "?x a :GraduateStudent"), 0.225, 0.025);
  EXPECT_NEAR(data.ratio("?x a :ResearchAssistant", "?x a :GraduateStudent"), 0.29, 0.045);
  EXPECT_NEAR(data.ratio("?x a :UndergraduateStudent ; :advisor ?z", "?x a :UndergraduateStudent"), 0.2,
              0.02);
  // The ontology alone makes graduates students.
  EXPECT_EQ(data.count("?x a :Student"),
            data.count("?x a :UndergraduateStudent") + data.count("?x a :GraduateStudent"));
}

}  // namespace
}  // namespace stoa::testing
