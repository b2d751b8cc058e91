#include "generators/uobm.h"

#include <fmt/core.h>

#include <algorithm>

#include "generators/triple_writer.h"
#include "generators/uobm_plan.h"

namespace stoa {
namespace {

constexpr size_t kColleges = 5;
constexpr size_t kAlmaMaters = 5;
constexpr std::array<std::string_view, 10> kHobbies{
    "AmericanFootball", "Baseball",      "BasketBall", "Classic_Music", "Kickboxing",
    "Pop_Music",        "Rock_and_Roll", "Soccer",     "Swimming",      "Tennis"};
constexpr std::array<std::string_view, 9> kEnthusiasts{"BaseballFan",     "BasketBallFan", "SportsFan",
                                                       "SwimmingFan",     "TennisFan",     "BaseballLover",
                                                       "BasketBallLover", "SportsLover",   "SwimmingLover"};
constexpr std::array<std::string_view, 10> kPublicationKinds{
    "Article",     "Book",     "ConferencePaper", "JournalArtical",  "Manual",
    "Publication", "Software", "Specification",   "TechnicalReport", "UnofficialPublication"};

// A department, or the women's college together with the university itself.
class UniversityPart : TripleWriter {
 public:
  UniversityPart(uint64_t seed, size_t university, const std::vector<UobmPlan>& parts, size_t number)
      : TripleWriter(kUobmNamespace),
        random_({seed, university, number}),
        university_(university),
        number_(number),
        parts_(parts),
        neighbours_(university == 0 ? parts : UobmPlan::of_university(seed, university - 1)),
        plan_(parts[number]),
        iri_(plan_.iri()) {}

  std::string write() {
    reserve(size_t{3} << 20);
    if (plan_.teachers.empty()) {
      colleges();
    } else {
      department();
    }
    return take();
  }

 private:
  static std::string university(size_t number) {
    return fmt::format("<http://www.University{}.edu>", number);
  }
  std::string college(size_t i) const {
    return fmt::format("<http://www.College{}.University{}.edu>", i, university_);
  }
  std::string iri_of_teacher(const UobmPlan::Teacher& teacher) const {
    return plan_.member(teacher.rank, teacher.number);
  }
  std::string any_teacher() { return iri_of_teacher(random_.pick(plan_.teachers)); }
  const UobmPlan& any_part() { return random_.pick(random_.chance(1, 4) ? neighbours_ : parts_); }

  // Links to `count` different objects.
  void links(Term subject, Name property, size_t count, absl::FunctionRef<std::string()> draw,
             std::vector<std::string> objects = {}) {
    while (objects.size() < count) {
      std::string object = draw();
      if (object != subject && std::ranges::count(objects, object) == 0) objects.push_back(std::move(object));
    }
    for (const std::string& object : objects) link(subject, property, object);
  }

  void colleges() {
    type(university(university_), "University");
    text(university(university_), "name", fmt::format("University{}", university_));
    for (size_t i = 0; i < kColleges; ++i) {
      type(college(i), i == 0 ? "WomanCollege" : "College");
      link(college(i), "subOrganizationOf", university(university_));
    }
    // Only the ontology says that these are women, and undergraduates.
    for (size_t i = 0; i < plan_.size_of("woman_student"); ++i)
      link(person("woman_student", i, "Person"), "isStudentOf", iri_);
  }

  void department() {
    type(iri_, "Department");
    text(iri_, "name", fmt::format("Department{}", number_));
    link(iri_, "subOrganizationOf", college(random_.between(1, kColleges - 1)));
    for (size_t i = 0, count = random_.between(9, 15); i < count; ++i) {
      type(plan_.member("ResearchGroup", i), "ResearchGroup");
      link(plan_.member("ResearchGroup", i), "subOrganizationOf", iri_);
    }
    faculty();
    staff();
    aliases();
    for (size_t i = 0; i < plan_.size_of("UndergraduateStudent"); ++i) undergraduate(i);
    graduates();
    publications();
  }

  void friends(Term iri) {
    links(iri, "isFriendOf", random_.between(0, 5),
          [&] { return (random_.chance(1, 2) ? plan_ : any_part()).any_person(random_); });
  }

  void hobbies(Term iri) {
    const auto hobby = [&] { return own(random_.pick(kHobbies)); };
    links(iri, "like", random_.weighted({500, 333, 113, 41, 12, 1}), hobby);
    for (const Name property : {"love", "isCrazyAbout"})
      links(iri, property, random_.weighted({700, 243, 49, 8}), hobby);
  }

  void private_life(Term iri) {
    friends(iri);
    links(iri, "hasSameHomeTownWith", random_.weighted({898, 92, 10}),
          [&] { return any_part().any_person(random_); });
    if (random_.chance(2, 3)) hobbies(iri);
    size_t last = kEnthusiasts.size();
    for (size_t n = random_.weighted({745, 188, 67}); n != 0; --n) {
      const size_t kind = random_.weighted({7, 7, 7, 7, 7, 13, 13, 13, 13});
      if (kind != last) type(iri, kEnthusiasts[kind]);
      last = kind;
    }
  }

  std::string person(std::string_view kind, size_t i, Name class_name) {
    std::string iri = plan_.member(kind, i);
    type(iri, class_name);
    if (!plan_.teachers.empty()) type(iri, random_.chance(1, 2) ? "Man" : "Woman");
    text(iri, "firstName", fmt::format("{}{}.first", kind, i));
    text(iri, "lastName", fmt::format("{}{}.last", kind, i));
    text(iri, "emailAddress", fmt::format("{}{}@{}", kind, i, plan_.host));
    text(iri, "telephone", "xxx-xxx-xxxx");
    private_life(iri);
    return iri;
  }

  void degree(Term person, Name property) {
    link(person, property, university(random_.below(std::max(kAlmaMaters, university_ + 1))));
  }

  // Even a graduate course is stated to be just a course.
  void teach(Term teacher, std::string_view kind, size_t i) {
    const std::string course = plan_.member(kind, i);
    type(course, "Course");
    text(course, "name", fmt::format("{}{}", kind, i));
    link(teacher, "teacherOf", course);
  }

  void faculty() {
    const std::string research = plan_.member("Research", random_.below(30));
    size_t courses = 0, graduate_courses = 0;
    for (const UobmPlan::Teacher& teacher : plan_.teachers) {
      const std::string iri = person(teacher.rank, teacher.number, teacher.rank);
      link(iri, random_.chance(36, 100) ? "worksFor" : "isMemberOf", iri_);
      for (size_t n = teacher.courses; n != 0; --n) teach(iri, "Course", courses++);
      for (size_t n = teacher.graduate_courses; n != 0; --n) teach(iri, "GraduateCourse", graduate_courses++);
      for (const Name property :
           {"hasUndergraduateDegreeFrom", "hasMasterDegreeFrom", "hasDoctoralDegreeFrom"})
        degree(iri, property);
      if (teacher.rank != "Lecturer") link(iri, "researchInterest", research);
    }
    for (size_t i = 0, count = random_.between(0, 5); i < count; ++i)
      type(plan_.member("VisitingProfessor", i), "VisitingProfessor");
  }

  void staff() {
    for (size_t i = 0; i < plan_.size_of("ClericalStaff"); ++i) {
      const std::string iri = person("ClericalStaff", i, "ClericalStaff");
      link(iri, random_.chance(3, 5) ? "worksFor" : "isMemberOf", iri_);
    }
    for (size_t i = 0; i < plan_.size_of("SystemsStaff"); ++i)
      link(person("SystemsStaff", i, "SystemsStaff"), "worksFor", iri_);
    for (size_t i = 0; i < plan_.size_of("other_staff"); ++i)
      link(person("other_staff", i, "Person"), "worksFor", iri_);
  }

  // Second names of teachers, which follow from a department having one head and a course one teacher.
  void aliases() {
    const std::string chair = plan_.member("Chair", number_);
    link(plan_.member("FullProfessor", random_.below(plan_.size_of("FullProfessor"))), "isHeadOf", iri_);
    link(chair, "isHeadOf", iri_);
    type(chair, "Chair");
    private_life(chair);
    const size_t count = random_.chance(1, 2) ? random_.between(1, 5) : 0;
    const std::vector<size_t> courses = random_.sample(count, plan_.courses + plan_.graduate_courses);
    for (size_t i = 0; i < count; ++i) {
      const std::string alias = plan_.member("SameIndividual", i);
      const size_t course = courses[i];
      type(alias, "Person");
      link(course < plan_.courses ? plan_.member("Course", course)
                                  : plan_.member("GraduateCourse", course - plan_.courses),
           "isTaughtBy", alias);
      friends(alias);
    }
  }

  std::string any_course(bool graduate) {
    const UobmPlan& host = random_.chance(1, 6) ? parts_[random_.below(parts_.size() - 1)] : plan_;
    return graduate ? host.member("GraduateCourse", random_.below(host.graduate_courses))
                    : host.member("Course", random_.below(host.courses));
  }

  std::string student(Name kind, size_t i) {
    std::string iri = person(kind, i, kind);
    link(iri, "enrollIn", iri_);
    const UobmField& field = random_.pick(kUobmFields);
    link(iri, "hasMajor", own(random_.pick(field.subjects)));
    return iri;
  }

  void undergraduate(size_t i) {
    const std::string iri = student("UndergraduateStudent", i);
    links(iri, "takesCourse", random_.between(2, 4), [&] { return any_course(random_.chance(1, 10)); });
    if (random_.chance(1, 6)) link(iri, "isAdvisedBy", any_teacher());
  }

  // No course has two assistants. Only the ontology says whom a research assistant works for.
  void graduates() {
    const size_t count = plan_.size_of("GraduateStudent");
    for (size_t i = 0; i < count; ++i) {
      const std::string iri = student("GraduateStudent", i);
      links(iri, "takesCourse", random_.between(2, 3), [&] { return any_course(true); });
      degree(iri, "hasUndergraduateDegreeFrom");
      link(iri, "isAdvisedBy", any_teacher());
    }
    const std::vector<size_t> courses =
        random_.sample(random_.between(count * 17 / 100, count * 22 / 100), plan_.courses);
    const std::vector<size_t> students =
        random_.sample(courses.size() + random_.between(count * 32 / 100, count * 40 / 100), count);
    for (size_t i = 0; i < students.size(); ++i) {
      const std::string iri = plan_.member("GraduateStudent", students[i]);
      type(iri, i < courses.size() ? "TeachingAssistant" : "ResearchAssistant");
      if (i < courses.size()) link(iri, "teachingAssistantOf", plan_.member("Course", courses[i]));
    }
  }

  void publications() {
    const size_t students = plan_.size_of("GraduateStudent");
    const auto coauthor = [&] {
      return random_.chance(1, 20) ? any_teacher() : plan_.member("GraduateStudent", random_.below(students));
    };
    size_t written = 0;
    for (const UobmPlan::Teacher& teacher : plan_.teachers) {
      for (size_t n = teacher.publications; n != 0; --n) {
        const std::string iri = plan_.member("Publication", written++);
        type(iri, random_.pick(kPublicationKinds));
        links(iri, "publicationAuthor", random_.between(2, 5), coauthor, {iri_of_teacher(teacher)});
      }
    }
  }

  Random random_;
  size_t university_;
  size_t number_;
  const std::vector<UobmPlan>& parts_;
  std::vector<UobmPlan> neighbours_;
  const UobmPlan& plan_;
  std::string iri_;
};

}  // namespace

void generate_uobm(uint64_t universities, uint64_t seed, TextOutput& output) {
  const auto part = [seed](size_t piece) {
    const size_t university = piece / UobmPlan::kMostParts;
    const size_t number = piece % UobmPlan::kMostParts;
    const std::vector<UobmPlan> parts = UobmPlan::of_university(seed, university);
    return number < parts.size() ? UniversityPart(seed, university, parts, number).write() : "";
  };
  write_pieces(universities * UobmPlan::kMostParts, part, output);
}

}  // namespace stoa
