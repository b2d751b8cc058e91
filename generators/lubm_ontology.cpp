#include <fmt/core.h>

#include <set>
#include <vector>

#include "generators/lubm.h"
#include "owl/schema.h"

namespace stoa {
namespace {

using Name = std::string_view;

class OntologyWriter {
 public:
  std::string write() {
    triple(iri_key(kLubmNamespace.substr(0, kLubmNamespace.size() - 1)), "rdf:type",
           vocabulary_key("owl:Ontology"));
    hierarchy();
    definitions();
    object_properties();
    data_properties();
    return text_;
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
    triple(own("GraduateStudent"), "rdfs:subClassOf", some("takesCourse", "GraduateCourse"));
    triple(own("ResearchAssistant"), "rdfs:subClassOf", some("worksFor", "ResearchGroup"));
  }

  void object_properties() {
    const auto relate = [&](std::initializer_list<Name> names, Name domain, Name range) {
      for (const Name name : names) property("owl:ObjectProperty", name, domain, range);
    };
    relate({"advisor"}, "Person", "Professor");
    relate({"affiliateOf", "member"}, "Organization", "Person");
    relate({"affiliatedOrganizationOf", "subOrganizationOf"}, "Organization", "Organization");
    relate({"degreeFrom", "doctoralDegreeFrom", "mastersDegreeFrom", "undergraduateDegreeFrom"}, "Person",
           "University");
    relate({"hasAlumnus"}, "University", "Person");
    relate({"listedCourse"}, "Schedule", "Course");
    relate({"orgPublication"}, "Organization", "Publication");
    relate({"publicationAuthor"}, "Publication", "Person");
    relate({"publicationDate"}, "Publication", "");
    relate({"publicationResearch"}, "Publication", "Research");
    relate({"researchProject"}, "ResearchGroup", "Research");
    relate({"softwareDocumentation"}, "Software", "Publication");
    relate({"softwareVersion"}, "Software", "");
    relate({"teacherOf"}, "Faculty", "Course");
    relate({"teachingAssistantOf"}, "TeachingAssistant", "Course");
    relate({"tenured"}, "Professor", "");
    relate({"headOf", "memberOf", "takesCourse", "worksFor"}, "", "");
    for (const Name name : {"doctoralDegreeFrom", "mastersDegreeFrom", "undergraduateDegreeFrom"})
      triple(own(name), "rdfs:subPropertyOf", own("degreeFrom"));
    triple(own("headOf"), "rdfs:subPropertyOf", own("worksFor"));
    triple(own("worksFor"), "rdfs:subPropertyOf", own("memberOf"));
    triple(own("hasAlumnus"), "owl:inverseOf", own("degreeFrom"));
    triple(own("memberOf"), "owl:inverseOf", own("member"));
    triple(own("subOrganizationOf"), "rdf:type", vocabulary_key("owl:TransitiveProperty"));
  }

  void data_properties() {
    for (const Name name : {"age", "emailAddress", "telephone", "title"})
      property("owl:DatatypeProperty", name, "Person", "");
    for (const Name name : {"name", "officeNumber", "researchInterest"})
      property("owl:DatatypeProperty", name, "", "");
  }

  static std::string own(Name name) { return fmt::format("<{}{}>", kLubmNamespace, name); }
  std::string fresh() { return fmt::format("_:n{}", ++blank_nodes_); }

  void triple(const std::string& subject, Name predicate, const std::string& object) {
    text_ += fmt::format("{} {} {} .\n", subject, vocabulary_key(predicate), object);
  }

  std::string declared(Name name) {
    if (classes_.insert(name).second) triple(own(name), "rdf:type", vocabulary_key("owl:Class"));
    return own(name);
  }

  void subclasses(Name parent, std::initializer_list<Name> children) {
    const std::string above = declared(parent);
    for (const Name child : children) triple(declared(child), "rdfs:subClassOf", above);
  }

  void property(Name kind, Name name, Name domain, Name range) {
    triple(own(name), "rdf:type", vocabulary_key(kind));
    if (!domain.empty()) triple(own(name), "rdfs:domain", declared(domain));
    if (!range.empty()) triple(own(name), "rdfs:range", declared(range));
  }

  std::string some(Name property, Name filler) {
    std::string restriction = fresh();
    triple(restriction, "rdf:type", vocabulary_key("owl:Restriction"));
    triple(restriction, "owl:onProperty", own(property));
    triple(restriction, "owl:someValuesFrom", declared(filler));
    return restriction;
  }

  std::string list_cell(const std::string& first, const std::string& rest) {
    std::string cell = fresh();
    triple(cell, "rdf:first", first);
    triple(cell, "rdf:rest", rest);
    return cell;
  }

  void person_who(Name defined, Name property, Name filler) {
    const std::string tail = list_cell(some(property, filler), vocabulary_key("rdf:nil"));
    const std::string members = list_cell(declared("Person"), tail);
    const std::string both = fresh();
    triple(both, "rdf:type", vocabulary_key("owl:Class"));
    triple(both, "owl:intersectionOf", members);
    triple(declared(defined), "owl:equivalentClass", both);
  }

  std::string text_;
  std::set<Name> classes_;
  size_t blank_nodes_ = 0;
};

}  // namespace

void generate_lubm_ontology(TextOutput& output) { output.write(OntologyWriter().write()); }

}  // namespace stoa
