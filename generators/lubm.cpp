#include "generators/lubm.h"

#include <fmt/core.h>

#include <array>

#include "generators/generator.h"
#include "generators/triple_writer.h"

namespace stoa {
namespace {

struct FacultyRank {
  std::string_view name;
  size_t fewest, most;
  size_t fewest_publications, most_publications;
  bool professor;
};

constexpr std::array<FacultyRank, 4> kRanks{{{"FullProfessor", 7, 10, 15, 20, true},
                                             {"AssociateProfessor", 10, 14, 10, 18, true},
                                             {"AssistantProfessor", 8, 11, 5, 10, true},
                                             {"Lecturer", 5, 7, 0, 5, false}}};
constexpr size_t kFewestDepartments = 15;
constexpr size_t kMostDepartments = 25;
constexpr size_t kDegreeUniversities = 1000;
constexpr size_t kResearchTopics = 30;

class Department : TripleWriter {
 public:
  Department(uint64_t seed, size_t university, size_t number)
      : TripleWriter(kLubmNamespace),
        random_({seed, university, number}),
        university_(university),
        number_(number),
        host_(fmt::format("Department{}.University{}.edu", number, university)),
        iri_(fmt::format("<http://www.{}>", host_)) {}

  std::string write() {
    reserve(size_t{3} << 19);
    if (number_ == 0) text(university(university_), "name", fmt::format("University{}", university_));
    type(iri_, "Department");
    text(iri_, "name", fmt::format("Department{}", number_));
    link(iri_, "subOrganizationOf", university(university_));
    for (const FacultyRank& rank : kRanks) faculty(rank);
    for (size_t i = 0, count = random_.between(8 * faculty_, 14 * faculty_); i < count; ++i) undergraduate(i);
    const size_t graduates = random_.between(3 * faculty_, 4 * faculty_);
    for (size_t i = 0; i < graduates; ++i) graduate(i);
    for (size_t i = 0; i < courses_; ++i) named("Course", i);
    for (size_t i = 0; i < graduate_courses_; ++i) named("GraduateCourse", i);
    for (size_t i = 0, count = random_.between(10, 20); i < count; ++i) {
      type(member("ResearchGroup", i), "ResearchGroup");
      link(member("ResearchGroup", i), "subOrganizationOf", iri_);
    }
    publications(graduates);
    assistants(graduates);
    return take();
  }

 private:
  struct Publication {
    std::string author;
    size_t number;
    std::vector<size_t> students;
  };

  std::string member(std::string_view kind, size_t i) const {
    return fmt::format("<http://www.{}/{}{}>", host_, kind, i);
  }

  // As in the original data, each mention of a university says again that it is one.
  std::string university(size_t number) {
    std::string iri = fmt::format("<http://www.University{}.edu>", number);
    type(iri, "University");
    return iri;
  }

  std::string named(std::string_view kind, size_t i) {
    std::string iri = member(kind, i);
    type(iri, kind);
    text(iri, "name", fmt::format("{}{}", kind, i));
    return iri;
  }

  std::string person(std::string_view kind, size_t i, std::string_view affiliation) {
    std::string iri = named(kind, i);
    link(iri, affiliation, iri_);
    text(iri, "emailAddress", fmt::format("{}{}@{}", kind, i, host_));
    text(iri, "telephone", "xxx-xxx-xxxx");
    return iri;
  }

  void degree(std::string_view person, std::string_view property) {
    link(person, property, university(random_.below(kDegreeUniversities)));
  }

  void faculty(const FacultyRank& rank) {
    const size_t count = random_.between(rank.fewest, rank.most);
    const size_t head = &rank == kRanks.data() ? random_.below(count) : count;
    for (size_t i = 0; i < count; ++i, ++faculty_) {
      const std::string iri = person(rank.name, i, "worksFor");
      for (size_t n = random_.between(1, 2); n != 0; --n)
        link(iri, "teacherOf", member("Course", courses_++));
      for (size_t n = random_.between(1, 2); n != 0; --n)
        link(iri, "teacherOf", member("GraduateCourse", graduate_courses_++));
      for (const char* property : {"undergraduateDegreeFrom", "mastersDegreeFrom", "doctoralDegreeFrom"})
        degree(iri, property);
      if (i == head) link(iri, "headOf", iri_);
      for (size_t p = 0, n = random_.between(rank.fewest_publications, rank.most_publications); p < n; ++p)
        publications_.push_back({iri, p});
      if (!rank.professor) continue;
      text(iri, "researchInterest", fmt::format("Research{}", random_.below(kResearchTopics)));
      professors_.push_back(iri);
      professors_publications_ = publications_.size();
    }
  }

  void undergraduate(size_t i) {
    const std::string iri = person("UndergraduateStudent", i, "memberOf");
    for (const size_t course : random_.sample(random_.between(2, 4), courses_))
      link(iri, "takesCourse", member("Course", course));
    if (random_.below(5) == 0) link(iri, "advisor", professors_[random_.below(professors_.size())]);
  }

  void graduate(size_t i) {
    const std::string iri = person("GraduateStudent", i, "memberOf");
    for (const size_t course : random_.sample(random_.between(1, 3), graduate_courses_))
      link(iri, "takesCourse", member("GraduateCourse", course));
    degree(iri, "undergraduateDegreeFrom");
    link(iri, "advisor", professors_[random_.below(professors_.size())]);
  }

  void publications(size_t graduates) {
    for (size_t student = 0; student < graduates; ++student) {
      for (const size_t p : random_.sample(random_.between(0, 5), professors_publications_))
        publications_[p].students.push_back(student);
    }
    for (const auto& [author, number, students] : publications_) {
      const std::string iri = fmt::format("{}/Publication{}>", author.substr(0, author.size() - 1), number);
      type(iri, "Publication");
      text(iri, "name", fmt::format("Publication{}", number));
      link(iri, "publicationAuthor", author);
      for (const size_t student : students)
        link(iri, "publicationAuthor", member("GraduateStudent", student));
    }
  }

  // No student has two posts, and no course two assistants.
  void assistants(size_t graduates) {
    const std::vector<size_t> courses =
        random_.sample(random_.between(graduates / 5, graduates / 4), courses_);
    const std::vector<size_t> students =
        random_.sample(courses.size() + random_.between(graduates / 4, graduates / 3), graduates);
    for (size_t i = 0; i < students.size(); ++i) {
      const std::string iri = member("GraduateStudent", students[i]);
      type(iri, i < courses.size() ? "TeachingAssistant" : "ResearchAssistant");
      if (i < courses.size()) link(iri, "teachingAssistantOf", member("Course", courses[i]));
    }
  }

  Random random_;
  size_t university_;
  size_t number_;
  std::string host_;
  std::string iri_;
  size_t faculty_ = 0;
  size_t courses_ = 0;
  size_t graduate_courses_ = 0;
  std::vector<std::string> professors_;
  std::vector<Publication> publications_;
  size_t professors_publications_ = 0;
};

}  // namespace

void generate_lubm(uint64_t universities, uint64_t seed, TextOutput& output) {
  const auto department = [seed](size_t piece) {
    const size_t university = piece / kMostDepartments;
    const size_t number = piece % kMostDepartments;
    const bool exists = number < Random({seed, university}).between(kFewestDepartments, kMostDepartments);
    return exists ? Department(seed, university, number).write() : "";
  };
  write_pieces(universities * kMostDepartments, department, output);
}

}  // namespace stoa
