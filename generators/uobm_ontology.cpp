#include "generators/ontology_writer.h"
#include "generators/uobm.h"

namespace stoa {
namespace {

class UobmOntology : OntologyWriter {
 public:
  UobmOntology() : OntologyWriter(kUobmNamespace) {}

  std::string write() {
    organisations();
    employees();
    students();
    works();
    private_life();
    return take();
  }

 private:
  void person_who(Name defined, Name property, Name filler) {
    define(defined, "Person", some(property, filler));
  }

  // A subject or a sport is an individual, and has a class to itself.
  void topic(Name field, Name name) {
    const std::string own_class = std::string(name) + "Class";
    subclass(own_class, field);
    individuals(own_class, {name});
  }

  void organisations() {
    subclasses("Organization", {"College", "Department", "ResearchGroup", "University"});
    object_properties({"subOrganizationOf"}, "Organization", "Organization");
    characterise("owl:TransitiveProperty", {"subOrganizationOf"});
    object_properties({"isMemberOf", "worksFor", "isHeadOf"}, "Person", "Organization");
    object_properties({"hasMember", "hasStudent", "hasAlumnus"}, "Organization", "Person");
    subproperties("isMemberOf", {"isStudentOf", "worksFor"});
    inverses("hasMember", "isMemberOf");
    const Names degrees{"hasUndergraduateDegreeFrom", "hasMasterDegreeFrom", "hasDoctoralDegreeFrom"};
    object_properties({"hasDegreeFrom"}, "Person", "University");
    object_properties(degrees, "", "");
    subproperties("hasDegreeFrom", degrees);
    inverses("hasAlumnus", "hasDegreeFrom");
    data_properties({"name"}, "");
  }

  void employees() {
    person_who("Employee", "worksFor", "Organization");
    subclasses("Employee", {"Faculty", "SupportingStaff"});
    subclasses("SupportingStaff", {"ClericalStaff", "SystemsStaff"});
    subclasses("Faculty", {"Lecturer", "Professor"});
    subclasses("Professor",
               {"AssistantProfessor", "AssociateProfessor", "Chair", "FullProfessor", "VisitingProfessor"});
    person_who("Chair", "isHeadOf", "Department");
    subproperties("worksFor", {"isHeadOf"});
    characterise("owl:InverseFunctionalProperty", {"isHeadOf"});
    subclass("ResearchAssistant", some("worksFor", "ResearchGroup"));
    person_who("TeachingAssistant", "teachingAssistantOf", "Course");
    object_properties({"teachingAssistantOf"}, "Person", "Course");
    object_properties({"researchInterest"}, "Person", "");
  }

  void students() {
    person_who("Student", "isStudentOf", "Organization");
    subclasses("Student", {"GraduateStudent", "UndergraduateStudent"});
    object_properties({"isStudentOf"}, "Person", "Organization");
    object_properties({"enrollIn"}, "Student", "Department");
    subproperties("isStudentOf", {"enrollIn"});
    inverses("hasStudent", "isStudentOf");
    object_properties({"isAdvisedBy"}, "Student", "Professor");
    object_properties({"takesCourse"}, "Student", "Course");
    subclass("GraduateStudent", some("takesCourse", "Course"));
    subclass("GraduateStudent", only("takesCourse", "GraduateCourse"));
    subclass("WomanCollege", "College");
    for (const Name kind : {"Woman", "UndergraduateStudent"})
      subclass("WomanCollege", only("hasStudent", kind));
    object_properties({"hasMajor"}, "Student", "AcademicSubject");
    define("ScienceStudent", "Student", some("hasMajor", "Science"));
    for (const auto& [field, subjects] : kUobmFields) {
      subclass(field, "AcademicSubject");
      for (const Name subject : subjects) topic(field, subject);
    }
  }

  void works() {
    subclass("Course", "Work");
    subclass("GraduateCourse", "Course");
    object_properties({"teacherOf"}, "Faculty", "Course");
    object_properties({"isTaughtBy"}, "", "");
    inverses("isTaughtBy", "teacherOf");
    characterise("owl:FunctionalProperty", {"isTaughtBy"});
    subclasses("Publication",
               {"Article", "Book", "Manual", "Software", "Specification", "UnofficialPublication"});
    subclasses("Article", {"ConferencePaper", "JournalArtical", "TechnicalReport"});
    object_properties({"publicationAuthor"}, "Publication", "Person");
  }

  void private_life() {
    disjoint_subclasses("Person", {"Man", "Woman"});
    data_properties({"emailAddress", "firstName", "lastName", "telephone"}, "Person");
    object_properties({"hasSameHomeTownWith", "isFriendOf"}, "Person", "Person");
    characterise("owl:SymmetricProperty", {"hasSameHomeTownWith", "isFriendOf"});
    characterise("owl:TransitiveProperty", {"hasSameHomeTownWith"});
    object_properties({"isCrazyAbout", "like", "love"}, "Person", "Insterest");
    subproperties("like", {"isCrazyAbout", "love"});
    subproperties("love", {"like"});
    person_who("PeopleWithHobby", "like", "Insterest");
    subclasses("Insterest", {"Music", "Sports"});
    individuals("Music", {"Classic_Music", "Pop_Music", "Rock_and_Roll"});
    individuals("Sports", {"AmericanFootball", "Kickboxing", "Soccer"});
    person_who("SportsFan", "isCrazyAbout", "Sports");
    person_who("SportsLover", "like", "Sports");
    for (const std::string sport : {"Baseball", "BasketBall", "Swimming", "Tennis"}) {
      topic("Sports", sport);
      person_who(sport + "Fan", "isCrazyAbout", sport + "Class");
      if (sport != "Tennis") person_who(sport + "Lover", "like", sport + "Class");
    }
  }
};

}  // namespace

void generate_uobm_ontology(TextOutput& output) { output.write(UobmOntology().write()); }

}  // namespace stoa
