#include "generators/ontology_writer.h"
#include "generators/uniprot.h"

namespace stoa {
namespace {

class UniprotOntology : OntologyWriter {
 public:
  UniprotOntology() : OntologyWriter(kUniprotNamespace) {}

  std::string write() {
    disjoint({"Annotation", "Citation", "Cluster", "Gene", "Protein", "Resource", "Sequence", "Taxon"});
    proteins();
    sequences();
    annotations();
    sources();
    return take();
  }

 private:
  void proteins() {
    object_properties({"organism"}, "", "Taxon");
    object_properties({"rank"}, "Taxon", "Rank");
    object_properties({"encodedBy"}, "Protein", "Gene");
    object_properties({"existence"}, "Protein", "Protein_Existence");
    object_properties({"classifiedWith"}, "Protein", "Concept");
    object_properties({"isolatedFrom"}, "Protein", "Tissue");
    object_properties({"recommendedName", "structuredName"}, "Protein", "Structured_Name");
    subproperties("structuredName", {"recommendedName"});
    characterise("owl:FunctionalProperty", {"existence", "organism", "rank", "recommendedName"});
    subclass("Protein", some("organism", "Taxon"));
    subclass("Protein", some("sequence", "Sequence"));
    object_properties({"replaces", "replacedBy"}, "Protein", "Protein");
    inverses("replacedBy", "replaces");
    subclass(some("replacedBy", "Protein"), "Obsolete");
    define("Obsolete_Protein", "Protein", "Obsolete");
    object_properties({"interaction"}, "Protein", "Interaction");
    object_properties({"participant"}, "Interaction", "Participant");
    disjoint_subclasses("Interaction", {"Non_Self_Interaction", "Self_Interaction"});
    data_properties({"experiments", "xeno"}, "Interaction");
    data_properties({"mnemonic", "reviewed"}, "Protein");
    data_properties({"fullName"}, "Structured_Name");
    data_properties({"scientificName"}, "Taxon");
    data_properties({"created", "modified", "obsolete", "version"}, "");
    characterise("owl:FunctionalProperty", {"mnemonic", "scientificName", "version"});
  }

  void sequences() {
    subclass("Known_Sequence", "Sequence");
    disjoint_subclasses("Known_Sequence", {"Modified_Sequence", "Simple_Sequence"});
    object_properties({"sequence"}, "Protein", "Sequence");
    object_properties({"sequenceFor"}, "", "");
    inverses("sequenceFor", "sequence");
    object_properties({"basedOn"}, "Modified_Sequence", "Simple_Sequence");
    object_properties({"modification"}, "Modified_Sequence", "Alternative_Sequence_Annotation");
    subclass("Modified_Sequence", some("basedOn", "Simple_Sequence"));
    object_properties({"member"}, "Cluster", "Sequence");
    object_properties({"memberOf", "representativeFor", "seedFor"}, "", "Cluster");
    inverses("memberOf", "member");
    subproperties("memberOf", {"seedFor"});
    subclass("Sequence", some("memberOf", "Cluster"));
    object_properties({"commonTaxon"}, "Cluster", "Taxon");
    subclass("Cluster", some("commonTaxon", "Taxon"));
    characterise("owl:FunctionalProperty", {"basedOn", "commonTaxon"});
    characterise("owl:InverseFunctionalProperty", {"representativeFor", "seedFor"});
    data_properties({"crc64Checksum", "length", "mass", "precursor"}, "Sequence");
    data_properties({"identity"}, "Cluster");
  }

  void annotations() {
    subclasses("Annotation", {"Sequence_Annotation", "Subcellular_Location_Annotation"});
    subclass("Alternative_Sequence_Annotation", "Sequence_Annotation");
    for (const UniprotAnnotation& shape : kUniprotAnnotations)
      subclass(std::string(shape.kind) + "_Annotation", shape.located ? "Sequence_Annotation" : "Annotation");
    object_properties({"annotation"}, "Protein", "Annotation");
    object_properties({"range"}, "Annotation", "Range");
    subclass("Sequence_Annotation", some("range", "Range"));
    object_properties({"locatedIn"}, "Subcellular_Location_Annotation", "");
    object_properties({"cellularComponent"}, "", "Cellular_Component");
    subclass("Cellular_Component", "Subcellular_Location");
    data_properties({"substitution"}, "Sequence_Annotation");
  }

  void sources() {
    subclass("Published_Citation", "Citation");
    subclass("Journal_Citation", "Published_Citation");
    object_properties({"citation"}, "Protein", "Citation");
    data_properties({"author", "date", "name", "pages", "title", "volume"}, "Citation");
    object_properties({"attribution"}, "", "Attribution");
    object_properties({"evidence", "source"}, "Attribution", "");
    data_properties({"manual"}, "Attribution");
    disjoint({"Citation_Statement", "Structure_Mapping_Statement"});
    disjoint({"Strain", "Tissue"});
    object_properties({"context"}, "Citation_Statement", "");
    data_properties({"scope"}, "Citation_Statement");
    data_properties({"chain"}, "Structure_Mapping_Statement");
    object_properties({"database"}, "Resource", "Database");
    subclass("Resource", some("database", "Database"));
    object_properties({"locatedOn"}, "Resource", "Molecule");
    define("Nucleotide_Resource", "Resource", some("locatedOn", "Molecule"));
    disjoint_subclasses("Molecule", {"DNA", "RNA"});
    subclass("Genomic_DNA", "DNA");
    subclass("MRNA", "RNA");
    object_properties({"method"}, "Resource", "Structure_Determination_Method");
    define("Structure_Resource", "Resource", some("method", "Structure_Determination_Method"));
    characterise("owl:FunctionalProperty", {"database", "method"});
    data_properties({"resolution"}, "Structure_Resource");
    subclass("Transcript_Resource", "Resource");
    object_properties({"transcribedFrom", "translatedTo"}, "Transcript_Resource", "");
  }
};

}  // namespace

void generate_uniprot_ontology(TextOutput& output) { output.write(UniprotOntology().write()); }

}  // namespace stoa
