#include "tests/generators/generated.h"

namespace stoa::testing {
namespace {

TEST(UobmData, HasTheBenchmarksShapeAndItsHiddenAnswers) {
  GeneratedData data("uobm", 1, "http://semantics.crl.ibm.com/univ-bench-dl.owl#");
  const std::string department = "?x a :Department";
  data.expect_ranges({{"?x a :University ; :name ?n", "?y a :Department ; :subOrganizationOf ?x", 15, 25},
                      {department, "?y a :Lecturer ; :isMemberOf ?x", 5, 12},
                      {department, "?y a :SystemsStaff ; :worksFor ?x", 15, 19},
                      // The head has a second name, and perhaps more as a teacher.
                      {department, "?y a :Chair, :FullProfessor ; :isHeadOf ?x", 2, 4},
                      {"?x a :Lecturer", "?x :teacherOf ?y", 2, 6},
                      {"?x a :GraduateStudent", "?x :takesCourse ?y . ?y a :GraduateCourse", 2, 3},
                      {"?x a :UndergraduateStudent ; :enrollIn ?d", "?x :takesCourse ?y . ?y :name ?n", 2, 4},
                      {"?x a :Publication", "?x :publicationAuthor ?y . ?y a :Faculty", 1, 10}});
  // The ratios in the original generator's first university.
  EXPECT_NEAR(data.ratio("?x a :GraduateStudent", department), 158, 10);
  EXPECT_NEAR(data.ratio("?x a :UndergraduateStudent ; :enrollIn ?d", department), 501, 40);
  EXPECT_NEAR(data.ratio("?x a :Publication", department), 415, 25);
  EXPECT_NEAR(data.ratio("?x :isFriendOf ?y", "?x a :Person"), 5, 0.2);
  EXPECT_NEAR(data.ratio("?x a :ResearchAssistant", "?x a :GraduateStudent"), 0.356, 0.02);
  // Links name only people who exist.
  EXPECT_EQ(data.count("?y :isFriendOf ?x FILTER NOT EXISTS { ?x :firstName ?n }"), 0);
  EXPECT_EQ(data.count("?x :isStudentOf ?c . ?c a :WomanCollege"),
            data.count("?x a :Woman, :UndergraduateStudent ; :isStudentOf ?c . ?c a :College"));
  // They are employees through a research group that has no name.
  EXPECT_EQ(data.count("?x a :ResearchAssistant, :Employee"), data.count("?x a :ResearchAssistant"));
  EXPECT_EQ(data.count("?x a :ResearchAssistant ; :worksFor ?y"), 0);
}

}  // namespace
}  // namespace stoa::testing
