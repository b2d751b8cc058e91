#include "generators/lubm.h"
#include "generators/ontology_writer.h"

namespace stoa {
namespace {

class LubmOntology : OntologyWriter {
 public:
  LubmOntology() : OntologyWriter(kLubmNamespace) {}

  std::string write() {
    hierarchy();
    definitions();
    relations();
    attributes();
    return take();
  }

 private:
  void hierarchy() {
    subclasses("Organization",
               {"College", "Department", "Institute", "Program", "ResearchGroup", "University"});
    subclasses("Employee", {"AdministrativeStaff", "Faculty"});
    subclasses("AdministrativeStaff", {"ClericalStaff", "SystemsStaff"});
    subclasses("Faculty", {"Lecturer", "PostDoc", "Professor"});
    subclasses("Professor", {"AssistantProfessor", "AssociateProfessor", "Chair", "Dean", "FullProfessor",
                             "VisitingProfessor"});
    subclasses("Person", {"GraduateStudent"});
    subclasses("Student", {"ResearchAssistant", "UndergraduateStudent"});
    subclasses("Publication",
               {"Article", "Book", "Manual", "Software", "Specification", "UnofficialPublication"});
    subclasses("Article", {"ConferencePaper", "JournalArticle", "TechnicalReport"});
    subclasses("Work", {"Course", "Research"});
    subclasses("Course", {"GraduateCourse"});
  }

  void definitions() {
    person_who("Chair", "headOf", "Department");
    person_who("Dean", "headOf", "College");
    person_who("Director", "headOf", "Program");
    person_who("Employee", "worksFor", "Organization");
    person_who("Student", "takesCourse", "Course");
    person_who("TeachingAssistant", "teachingAssistantOf", "Course");
    subclass("GraduateStudent", some("takesCourse", "GraduateCourse"));
    subclass("ResearchAssistant", some("worksFor", "ResearchGroup"));
  }

  void relations() {
    object_properties({"advisor"}, "Person", "Professor");
    object_properties({"affiliateOf", "member"}, "Organization", "Person");
    object_properties({"affiliatedOrganizationOf", "subOrganizationOf"}, "Organization", "Organization");
    object_properties({"degreeFrom", "doctoralDegreeFrom", "mastersDegreeFrom", "undergraduateDegreeFrom"},
                      "Person", "University");
    object_properties({"hasAlumnus"}, "University", "Person");
    object_properties({"listedCourse"}, "Schedule", "Course");
    object_properties({"orgPublication"}, "Organization", "Publication");
    object_properties({"publicationAuthor"}, "Publication", "Person");
    object_properties({"publicationDate"}, "Publication", "");
    object_properties({"publicationResearch"}, "Publication", "Research");
    object_properties({"researchProject"}, "ResearchGroup", "Research");
    object_properties({"softwareDocumentation"}, "Software", "Publication");
    object_properties({"softwareVersion"}, "Software", "");
    object_properties({"teacherOf"}, "Faculty", "Course");
    object_properties({"teachingAssistantOf"}, "TeachingAssistant", "Course");
    object_properties({"tenured"}, "Professor", "");
    object_properties({"headOf", "memberOf", "takesCourse", "worksFor"}, "", "");
    subproperties("degreeFrom", {"doctoralDegreeFrom", "mastersDegreeFrom", "undergraduateDegreeFrom"});
    subproperties("worksFor", {"headOf"});
    subproperties("memberOf", {"worksFor"});
    inverses("hasAlumnus", "degreeFrom");
    inverses("memberOf", "member");
    characterise("owl:TransitiveProperty", {"subOrganizationOf"});
  }

  void attributes() {
    data_properties({"age", "emailAddress", "telephone", "title"}, "Person");
    data_properties({"name", "officeNumber", "researchInterest"}, "");
  }

  void person_who(Name defined, Name property, Name filler) {
    define(defined, "Person", some(property, filler));
  }
};

}  // namespace

void generate_lubm_ontology(TextOutput& output) { output.write(LubmOntology().write()); }

}  // namespace stoa
