#include "generators/reactome.h"

#include <fmt/core.h>

#include <map>

#include "generators/generator.h"
#include "generators/triple_writer.h"

// Pairs such as (81, 39) are counts in two real pathways: 81 values for 39 subjects.
namespace stoa {
namespace {

// Piece 0 has what all pathways share.
constexpr size_t kLocations = 9;
constexpr size_t kModifications = 11;
constexpr size_t kRelationships = 7;
constexpr size_t kOrganisms = 2;
// Every pathway has at least so many, which later ones may use.
constexpr size_t kFewestProteinReferences = 16;
constexpr size_t kFewestMolecules = 2;

class BiopaxPiece : TripleWriter {
 public:
  BiopaxPiece(uint64_t seed, size_t number)
      : TripleWriter(kBiopaxNamespace), random_({seed, number}), number_(number) {}

  std::string write() {
    if (number_ == 0) {
      shared();
      return take();
    }
    for (size_t n = random_.between(24, 40); n != 0; --n) publication();
    for (size_t n = random_.between(kFewestProteinReferences, 31); n != 0; --n) protein_reference();
    for (size_t n = random_.between(kFewestMolecules, 3); n != 0; --n) small_molecule();
    const size_t complexes = random_.between(14, 25);
    for (size_t n = complexes * 73 / 39; n != 0; --n) protein();
    for (size_t n = complexes; n != 0; --n) complex();
    pathways();
    return take();
  }

 private:
  static std::string iri(size_t piece, Name kind, size_t i) {
    return fmt::format("<http://example.org/reactome/{}#{}{}>", piece, kind, i);
  }
  std::string any(Name kind) { return iri(number_, kind, random_.below(made_.at(kind))); }
  std::string any_shared(Name kind, size_t count) { return iri(0, kind, random_.below(count)); }
  // One time in five, an earlier pathway's.
  std::string reused(Name kind, size_t fewest) {
    if (number_ == 1 || !random_.chance(1, 5)) return any(kind);
    const size_t piece = random_.between(1, number_ - 1);
    return iri(piece, kind, random_.below(fewest));
  }

  std::string make(Name kind, size_t comments, size_t owners) {
    std::string made = iri(number_, kind, made_[kind]++);
    type(made, kind);
    texts(made, "comment", random_.share(comments, owners));
    return made;
  }

  void texts(Term subject, Name property, size_t count) {
    for (; count != 0; --count) text(subject, property, fmt::format("{} {}.{}", property, number_, ++texts_));
  }

  void xref(Term subject, Name kind) {
    const bool unifies = kind == "UnificationXref";
    const std::string made = unifies ? make(kind, 227, 353) : make(kind, 15, 136);
    link(subject, "xref", made);
    text(made, "db", fmt::format("Database{}", random_.below(14)));
    texts(made, "id", 1);
    if (unifies && random_.chance(149, 353)) text(made, "idVersion", std::to_string(random_.between(1, 6)));
    if (!unifies && random_.chance(53, 136))
      link(made, "relationshipType", any_shared("RelationshipTypeVocabulary", kRelationships));
  }

  // Relationships are made with protein references, and most other things share them.
  void xrefs(Term subject, size_t unifications, size_t relationships, size_t publications, size_t owners) {
    for (size_t n = random_.share(unifications, owners); n != 0; --n) xref(subject, "UnificationXref");
    for (const auto& [kind, total] :
         {std::pair{"RelationshipXref", relationships}, {"PublicationXref", publications}}) {
      for (const size_t i : random_.sample(random_.share(total, owners), made_[kind]))
        link(subject, "xref", iri(number_, kind, i));
    }
  }

  void shared() {
    for (const auto& [kind, count] : {std::pair{"CellularLocationVocabulary", kLocations},
                                      {"SequenceModificationVocabulary", kModifications},
                                      {"RelationshipTypeVocabulary", kRelationships}}) {
      for (size_t n = count; n != 0; --n) {
        const std::string term = make(kind, 7, 27);
        texts(term, "term", random_.between(1, 2));
        xref(term, "UnificationXref");
      }
    }
    for (size_t n = kOrganisms; n != 0; --n) {
      const std::string organism = make("BioSource", 0, 1);
      texts(organism, "displayName", 1);
      xref(organism, "UnificationXref");
    }
    texts(make("Provenance", 3, 1), "displayName", 1);
  }

  void publication() {
    const std::string made = make("PublicationXref", 0, 1);
    text(made, "db", "Literature");
    for (const Name property : {"id", "title", "source"}) texts(made, property, 1);
    link(made, "year", literal(std::to_string(random_.between(1990, 2010)), "int"));
    for (const size_t author : random_.sample(random_.between(1, 10), 160))
      text(made, "author", fmt::format("Author {}.{}", number_, author));
  }

  std::string site(size_t position) {
    std::string made = make("SequenceSite", 74, 122);
    link(made, "sequencePosition", literal(std::to_string(position), "int"));
    text(made, "positionStatus", "EQUAL");
    return made;
  }

  std::string modification() {
    std::string made = make("ModificationFeature", 47, 80);
    link(made, "modificationType", any_shared("SequenceModificationVocabulary", kModifications));
    if (random_.chance(46, 80)) link(made, "featureLocation", site(random_.between(1, 1000)));
    return made;
  }

  std::string fragment() {
    std::string made = make("FragmentFeature", 32, 39);
    const std::string interval = make("SequenceInterval", 32, 39);
    link(made, "featureLocation", interval);
    link(interval, "sequenceIntervalBegin", site(random_.between(1, 30)));
    link(interval, "sequenceIntervalEnd", site(random_.between(100, 1000)));
    return made;
  }

  // The members of a family are the latest of their kind before it.
  void members(Term family, Name property, Name kind, size_t count) {
    for (size_t i = made_[kind] - 1; i != 0 && count != 0; --count)
      link(family, property, iri(number_, kind, --i));
  }

  void protein_reference() {
    const std::string made = make("ProteinReference", 209, 47);
    texts(made, "displayName", 1);
    texts(made, "name", random_.share(275, 47));
    xrefs(made, 80, 0, 0, 47);
    for (size_t n = random_.share(110, 47); n != 0; --n) xref(made, "RelationshipXref");
    if (random_.chance(7, 47))
      return members(made, "memberEntityReference", "ProteinReference", random_.between(2, 4));
    texts(made, "standardName", 1);
    link(made, "organism", any_shared("BioSource", kOrganisms));
    if (!random_.chance(12, 40)) return;
    for (size_t n = random_.between(1, 5); n != 0; --n) link(made, "entityFeature", modification());
  }

  std::string entity(Name kind, size_t comments, size_t owners) {
    std::string made = make(kind, comments, owners);
    link(made, "dataSource", iri(0, "Provenance", 0));
    if (kind != "Catalysis") texts(made, "displayName", 1);
    return made;
  }

  std::string physical_entity(Name kind, size_t names, size_t owners) {
    std::string made = entity(kind, 2, 1);
    texts(made, "name", random_.share(names, owners));
    link(made, "cellularLocation", any_shared("CellularLocationVocabulary", kLocations));
    xrefs(made, 165, 52, 0, 117);
    return made;
  }

  void small_molecule() {
    const std::string reference = make("SmallMoleculeReference", 26, 5);
    for (const Name property : {"displayName", "standardName", "chemicalFormula"})
      texts(reference, property, 1);
    texts(reference, "name", random_.share(24, 5));
    link(reference, "molecularWeight", literal(fmt::format("{}.5", random_.between(18, 900)), "float"));
    xrefs(reference, 25, 0, 0, 5);
    for (size_t n = random_.share(26, 5); n != 0; --n) xref(reference, "RelationshipXref");
    const std::string structure = make("ChemicalStructure", 0, 1);
    link(reference, "structure", structure);
    text(structure, "structureFormat", "InChI");
    texts(structure, "structureData", 1);
    link(physical_entity("SmallMolecule", 1, 1), "entityReference", reference);
  }

  void protein() {
    const std::string made = physical_entity("Protein", 205, 73);
    if (random_.chance(67, 73))
      link(made, "entityReference", reused("ProteinReference", kFewestProteinReferences));
    if (random_.chance(15, 73)) members(made, "memberPhysicalEntity", "Protein", random_.between(2, 3));
    if (random_.chance(39, 73)) link(made, "feature", fragment());
    for (size_t n = random_.share(47, 73); n != 0; --n) link(made, "feature", modification());
  }

  void stoichiometry(Term subject, Name property, Term participant) {
    const std::string made = make("Stoichiometry", 50, 98);
    link(subject, property, made);
    link(made, "physicalEntity", participant);
    link(made, "stoichiometricCoefficient",
         literal(fmt::format("{}.0", 1 + random_.weighted({7, 2, 1})), "float"));
  }

  // BioPAX makes `component` inverse-functional, so nothing is put into two complexes.
  void complex() {
    const std::string made = physical_entity("Complex", 18, 39);
    for (size_t n = 1 + random_.weighted({2, 8, 3}); n != 0; --n) {
      const bool nests = bound_["Complex"] + 1 < made_["Complex"] && random_.chance(1, 2);
      const Name kind = nests ? "Complex" : "Protein";
      if (bound_[kind] == made_[kind]) protein();
      const std::string part = iri(number_, kind, bound_[kind]++);
      link(made, "component", part);
      stoichiometry(made, "componentStoichiometry", part);
    }
  }

  std::string participant() {
    const size_t kind = random_.weighted({47, 25, 14});
    return kind == 2 ? reused("SmallMolecule", kFewestMolecules) : any(kind == 0 ? "Complex" : "Protein");
  }

  std::string conversion() {
    const bool degrades = random_.chance(2, 29);
    std::string made = entity(degrades ? "Degradation" : "BiochemicalReaction", 111, 29);
    xrefs(made, 43, 16, 48, 29);
    if (degrades || random_.chance(13, 27)) text(made, "conversionDirection", "LEFT-TO-RIGHT");
    if (!degrades && random_.chance(3, 27)) texts(made, "eCNumber", 1);
    const size_t inputs = degrades ? 1 : 1 + random_.share(20, 27);
    const size_t outputs = degrades ? 0 : 1 + random_.share(12, 27);
    for (size_t i = 0; i < inputs + outputs; ++i) {
      const std::string taking_part = participant();
      link(made, i < inputs ? "left" : "right", taking_part);
      if (random_.chance(17, 86)) stoichiometry(made, "participantStoichiometry", taking_part);
    }
    return made;
  }

  std::string control(Name kind, Term controlled) {
    std::string made = entity(kind, 15, 13);
    xrefs(made, 6, 28, 14, 13);
    link(made, "controlled", controlled);
    link(made, "controller", any(random_.chance(9, 13) ? "Complex" : "Protein"));
    text(made, "controlType", kind == "Catalysis" || random_.chance(1, 3) ? "ACTIVATION" : "INHIBITION");
    return made;
  }

  // `previous` is the pathway's last step so far, if any.
  void add_step(Term pathway, Term process, std::string& previous) {
    const std::string step = make("PathwayStep", 1, 1);
    link(pathway, "pathwayComponent", process);
    link(pathway, "pathwayOrder", step);
    link(step, "stepProcess", process);
    if (!previous.empty() && random_.chance(22, 26)) link(previous, "nextStep", step);
    previous = step;
  }

  // A tree, written from its root.
  void pathways() {
    std::vector<std::string> last_steps(random_.between(2, 5));
    for (size_t i = 0; i < last_steps.size(); ++i) {
      const std::string made = entity("Pathway", 4, 1);
      xrefs(made, 13, 11, 19, 7);
      link(made, "organism", any_shared("BioSource", kOrganisms));
      if (i != 0) {
        const size_t parent = random_.below(i);
        add_step(iri(number_, "Pathway", parent), made, last_steps[parent]);
      }
      for (size_t n = 1 + random_.share(22, 7); n != 0; --n) {
        const std::string process = conversion();
        add_step(made, process, last_steps[i]);
        if (random_.chance(10, 29)) link(last_steps[i], "stepProcess", control("Catalysis", process));
        if (random_.chance(3, 29)) link(last_steps[i], "stepProcess", control("Control", process));
      }
    }
  }

  Random random_;
  size_t number_;
  std::map<Name, size_t> made_;
  std::map<Name, size_t> bound_;  // how many of each kind, from the first, are in a complex
  size_t texts_ = 0;
};

}  // namespace

void generate_reactome(uint64_t pathways, uint64_t seed, TextOutput& output) {
  write_pieces(
      pathways + 1, [seed](size_t piece) { return BiopaxPiece(seed, piece).write(); }, output);
}

}  // namespace stoa
