#include "generators/ontology_writer.h"
#include "generators/reactome.h"

namespace stoa {
namespace {

class BiopaxOntology : OntologyWriter {
 public:
  BiopaxOntology() : OntologyWriter(kBiopaxNamespace) {}

  std::string write() {
    disjoint({"Entity", "UtilityClass"});
    disjoint_subclasses("Entity", {"Interaction", "Pathway", "PhysicalEntity"});
    disjoint_subclasses("UtilityClass", {"BioSource", "ChemicalStructure", "ControlledVocabulary",
                                         "EntityFeature", "EntityReference", "PathwayStep", "Provenance",
                                         "SequenceLocation", "Stoichiometry", "Xref"});
    molecules();
    features();
    processes();
    references();
    return take();
  }

 private:
  // Each member of `domain` has exactly one value.
  void exactly_one(Name property, Name domain, Name range) {
    object_properties({property}, domain, range);
    characterise("owl:FunctionalProperty", {property});
    subclass(domain, some(property, range));
  }

  void molecules() {
    disjoint_subclasses("PhysicalEntity", {"Complex", "Protein", "SmallMolecule"});
    disjoint_subclasses("EntityReference", {"ProteinReference", "SmallMoleculeReference"});
    object_properties({"entityReference"}, "PhysicalEntity", "EntityReference");
    object_properties({"organism"}, "", "BioSource");
    characterise("owl:FunctionalProperty", {"entityReference", "organism"});
    subclass("Protein", some("entityReference", "ProteinReference"));
    subclass("SmallMolecule", some("entityReference", "SmallMoleculeReference"));
    subclass("ProteinReference", some("organism", "BioSource"));
    exactly_one("cellularLocation", "PhysicalEntity", "CellularLocationVocabulary");
    exactly_one("structure", "SmallMoleculeReference", "ChemicalStructure");
    exactly_one("physicalEntity", "Stoichiometry", "PhysicalEntity");
    object_properties({"component"}, "Complex", "PhysicalEntity");
    object_properties({"componentStoichiometry"}, "Complex", "Stoichiometry");
    subclass("Complex", some("component", "PhysicalEntity"));
    object_properties({"memberPhysicalEntity"}, "PhysicalEntity", "PhysicalEntity");
    object_properties({"memberEntityReference"}, "EntityReference", "EntityReference");
    characterise("owl:TransitiveProperty", {"memberEntityReference", "memberPhysicalEntity"});
    subclass("Protein", only("memberPhysicalEntity", "Protein"));
    data_properties({"chemicalFormula", "molecularWeight"}, "SmallMoleculeReference");
    data_properties({"structureData", "structureFormat"}, "ChemicalStructure");
    data_properties({"stoichiometricCoefficient"}, "Stoichiometry");
  }

  void features() {
    disjoint_subclasses("EntityFeature", {"FragmentFeature", "ModificationFeature"});
    disjoint_subclasses("SequenceLocation", {"SequenceInterval", "SequenceSite"});
    object_properties({"feature"}, "PhysicalEntity", "EntityFeature");
    object_properties({"entityFeature"}, "EntityReference", "EntityFeature");
    characterise("owl:InverseFunctionalProperty", {"component", "entityFeature"});
    exactly_one("featureLocation", "EntityFeature", "SequenceLocation");
    subclass("FragmentFeature", only("featureLocation", "SequenceInterval"));
    subclass("ModificationFeature", only("featureLocation", "SequenceSite"));
    exactly_one("modificationType", "ModificationFeature", "SequenceModificationVocabulary");
    exactly_one("sequenceIntervalBegin", "SequenceInterval", "SequenceSite");
    exactly_one("sequenceIntervalEnd", "SequenceInterval", "SequenceSite");
    data_properties({"positionStatus", "sequencePosition"}, "SequenceSite");
  }

  void processes() {
    disjoint_subclasses("Interaction", {"Control", "Conversion"});
    disjoint_subclasses("Conversion", {"BiochemicalReaction", "Degradation"});
    subclass("Catalysis", "Control");
    object_properties({"participant"}, "Interaction", "Entity");
    object_properties({"left", "right"}, "Conversion", "PhysicalEntity");
    object_properties({"controller"}, "Control", "PhysicalEntity");
    exactly_one("controlled", "Control", "Entity");
    subproperties("participant", {"controlled", "controller", "left", "right"});
    subclass("Conversion", some("left", "PhysicalEntity"));
    subclass("Catalysis", only("controlled", "Conversion"));
    object_properties({"participantStoichiometry"}, "Conversion", "Stoichiometry");
    object_properties({"pathwayComponent"}, "Pathway", "Entity");
    object_properties({"pathwayOrder"}, "Pathway", "PathwayStep");
    object_properties({"nextStep"}, "PathwayStep", "PathwayStep");
    object_properties({"stepProcess"}, "PathwayStep", "Entity");
    characterise("owl:TransitiveProperty", {"pathwayComponent"});
    data_properties({"conversionDirection", "eCNumber"}, "Conversion");
    data_properties({"controlType"}, "Control");
  }

  void references() {
    disjoint_subclasses("Xref", {"PublicationXref", "RelationshipXref", "UnificationXref"});
    disjoint_subclasses("ControlledVocabulary", {"CellularLocationVocabulary", "RelationshipTypeVocabulary",
                                                 "SequenceModificationVocabulary"});
    object_properties({"xref"}, "", "Xref");
    subclass("ControlledVocabulary", some("xref", "UnificationXref"));
    exactly_one("relationshipType", "RelationshipXref", "RelationshipTypeVocabulary");
    exactly_one("dataSource", "Entity", "Provenance");
    data_properties({"db", "id", "idVersion"}, "Xref");
    data_properties({"author", "source", "title", "year"}, "PublicationXref");
    data_properties({"term"}, "ControlledVocabulary");
    data_properties({"comment", "displayName", "name", "standardName"}, "");
    subproperties("name", {"displayName", "standardName"});
    characterise("owl:FunctionalProperty", {"db", "displayName", "id", "standardName"});
  }
};

}  // namespace

void generate_reactome_ontology(TextOutput& output) { output.write(BiopaxOntology().write()); }

}  // namespace stoa
