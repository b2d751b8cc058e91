#include "generators/uniprot.h"

#include <fmt/core.h>

#include <set>

#include "core/vocabulary.h"
#include "generators/uniprot_writer.h"

// Pairs such as (54, 4) are counts in four real entries: 54 values for 4 subjects.
namespace stoa {
namespace {

constexpr std::string_view kAminoAcids = "ACDEFGHIKLMNPQRSTVWY";

constexpr size_t kTaxa = 31;  // a binary tree, whose leaves are species
constexpr size_t kDatabases = 68;
// Every entry has at least so many, which later ones may use.
constexpr size_t kFewestResources = 30;
constexpr size_t kFewestCitations = 5;

class UniprotEntry : UniprotWriter {
 public:
  UniprotEntry(uint64_t seed, size_t number)
      : UniprotWriter(seed, number), isoform_(fresh("isoforms")), length_(random_.between(150, 550)) {}

  std::string write() {
    if (number_ == 0) taxonomy();
    protein();
    citations();
    for (size_t n = 1 + random_.share(172, 4); n != 0; --n) attribution();
    classify("go", 124, 4000);
    classify("keywords", 44, 600);
    sequences();
    annotations();
    cross_references();
    interactions();
    cluster();
    return take();
  }

 private:
  std::string any_species() { return iri("taxonomy", random_.between(kTaxa / 2, kTaxa - 1)); }

  void history(Term subject, size_t version) {
    link(subject, "created", literal(fmt::format("{}-04-01", random_.between(1988, 2012)), "date"));
    link(subject, "modified", literal(fmt::format("{}-10-05", random_.between(2013, 2016)), "date"));
    link(subject, "version", integer(version));
  }

  void taxonomy() {
    for (size_t i = 0; i < kTaxa; ++i) {
      const std::string taxon = iri("taxonomy", i);
      type(taxon, "Taxon");
      link(taxon, "scientificName", words());
      link(taxon, "rank", own(i >= kTaxa / 2 ? "Species" : i >= kTaxa / 4 ? "Genus" : "Family"));
      if (i != 0) triple(iri("taxonomy", (i - 1) / 2), in_skos("narrowerTransitive"), taxon);
    }
  }

  void protein() {
    type(protein_, "Protein");
    history(protein_, random_.between(1, 200));
    link(protein_, "reviewed", boolean(true));
    link(protein_, "mnemonic", words());
    link(protein_, "organism", any_species());
    link(protein_, "existence",
         own(random_.chance(3, 4) ? "Evidence_at_Protein_Level_Existence"
                                  : "Evidence_at_Transcript_Level_Existence"));
    const std::string name = make("name", "Structured_Name");
    link(protein_, "recommendedName", name);
    link(name, "fullName", words());
    const std::string gene = make("gene", "Gene");
    link(protein_, "encodedBy", gene);
    triple(gene, in_skos("prefLabel"), words());
    for (size_t n = random_.share(5, 4); n != 0; --n) link(protein_, "replaces", fresh("uniprot"));
  }

  void attribute(Name property, Term object) {
    const std::string statement = state(own(property), object);
    for (const size_t i : random_.sample(1 + random_.share(43, 283), made_["attribution"]))
      link(statement, "attribution", iri("attribution", number_, i));
  }

  std::string article() {
    std::string made = make("citations", "Journal_Citation");
    for (const Name property : {"title", "pages"}) link(made, property, words());
    text(made, "name", fmt::format("Journal {}", random_.below(500)));
    text(made, "volume", std::to_string(random_.between(1, 300)));
    link(made, "date", literal(std::to_string(random_.between(1985, 2015)), "gYear"));
    for (const size_t author : random_.sample(random_.between(1, 17), 400))
      text(made, "author", fmt::format("Author {}.{}", number_, author));
    triple(made, in_skos("exactMatch"), fresh("pubmed"));
    triple(made, "<http://xmlns.com/foaf/0.1/primaryTopicOf>", fresh("abstract"));
    if (random_.chance(33, 52)) triple(made, "<http://purl.org/dc/terms/identifier>", words());
    return made;
  }

  void citations() {
    for (size_t i = 0, count = random_.between(kFewestCitations, 22); i < count; ++i) {
      const bool reuses = i >= kFewestCitations && number_ != 0 && random_.chance(1, 20);
      const std::string citation = reuses ? earlier("citations", kFewestCitations) : article();
      const std::string statement = state(own("citation"), citation);
      type(statement, "Citation_Statement");
      for (size_t n = 1 + random_.share(20, 54); n != 0; --n) link(statement, "scope", words());
      for (size_t n = random_.share(24, 54); n != 0; --n) {
        const std::string context = make("context", random_.chance(17, 24) ? "Tissue" : "Strain");
        link(statement, "context", context);
        triple(context, kRdfsLabel, words());
      }
    }
  }

  // As in the real data, it has no stated class.
  void attribution() {
    const std::string made = fresh("attribution");
    link(protein_, "attribution", made);
    link(made, "evidence", iri("evidence", random_.below(13)));
    if (random_.chance(96, 176))
      link(made, "source", iri("citations", number_, random_.below(made_["citations"])));
    if (!random_.chance(122, 176)) return;
    link(made, "manual", boolean(true));
    triple(made, "<http://purl.org/dc/terms/creator>", iri("project", random_.below(9)));
  }

  // Low numbers are the common concepts.
  void classify(Name scheme, size_t in_four_entries, size_t concepts) {
    std::set<size_t> chosen;
    for (size_t n = random_.share(in_four_entries, 4); n != 0; --n)
      chosen.insert(random_.below(random_.between(1, concepts)));
    for (const size_t i : chosen) {
      if (scheme == "go") {
        attribute("classifiedWith", iri(scheme, i));
      } else {
        link(protein_, "classifiedWith", iri(scheme, i));
      }
    }
  }

  void sequences() {
    link(protein_, "sequence", isoform_);
    type(isoform_, "Simple_Sequence");
    history(isoform_, 1);
    link(isoform_, "precursor", boolean(true));
    link(isoform_, "mass", integer(110 * length_));
    link(isoform_, "crc64Checksum", literal(random_.word("0123456789ABCDEF", 16), "token"));
    triple(isoform_, in_rdf("value"), literal(random_.word(kAminoAcids, length_)));
    for (size_t n = random_.share(3, 4); n != 0; --n) {
      const std::string variant = make("isoforms", "Modified_Sequence");
      link(protein_, "sequence", variant);
      link(variant, "basedOn", isoform_);
      for (size_t i = random_.between(1, 3); i != 0; --i)
        link(variant, "modification", annotation({"Alternative_Sequence", 0, true, true, 1}));
    }
  }

  std::string position(size_t place) {
    std::string made = iri("position", number_, place);
    if (!positions_.insert(place).second) return made;
    for (const Name kind : {"Position", "ExactPosition"}) triple(made, rdf::kType, in_faldo(kind));
    triple(made, in_faldo("position"), integer(place));
    triple(made, in_faldo("reference"), isoform_);
    return made;
  }

  // Many are one residue long, and annotations share some.
  std::string region() {
    if (made_["range"] != 0 && random_.chance(1, 5))
      return iri("range", number_, random_.below(made_["range"]));
    std::string made = fresh("range");
    const size_t begin = random_.between(1, length_);
    triple(made, rdf::kType, in_faldo("Region"));
    triple(made, in_faldo("begin"), position(begin));
    triple(made, in_faldo("end"), position(random_.chance(3, 5) ? begin : random_.between(begin, length_)));
    return made;
  }

  std::string annotation(const UniprotAnnotation& shape) {
    std::string made = make("annotation", fmt::format("{}_Annotation", shape.kind));
    if (shape.commented) triple(made, kRdfsComment, words());
    if (shape.located) link(made, "range", region());
    const size_t substitutions =
        shape.most_substitutions == 0 ? 0 : random_.between(1, shape.most_substitutions);
    for (const size_t acid : random_.sample(substitutions, kAminoAcids.size()))
      text(made, "substitution", kAminoAcids.substr(acid, 1));
    if (random_.chance(3, 4)) {
      attribute("annotation", made);
    } else {
      link(protein_, "annotation", made);
    }
    return made;
  }

  void annotations() {
    for (const UniprotAnnotation& shape : kUniprotAnnotations) {
      for (size_t n = random_.share(shape.in_four_entries, 4); n != 0; --n) annotation(shape);
    }
    for (size_t n = random_.share(6, 4); n != 0; --n) {
      const std::string place = fresh("place");
      link(annotation({"Subcellular_Location", 0, false, false}), "locatedIn", place);
      link(place, "cellularComponent", iri("locations", random_.below(100)));
    }
    for (const size_t tissue : random_.sample(random_.share(12, 4), 300))
      attribute("isolatedFrom", iri("tissues", tissue));
  }

  std::string resource(Name class_name, size_t database) {
    std::string made = make("resource", class_name);
    link(made, "database", iri("database", database));
    if (class_name != "Structure_Resource") triple(protein_, kRdfsSeeAlso, made);
    return made;
  }

  void cross_references() {
    for (size_t n = random_.between(kFewestResources, 55); n != 0; --n) {
      const std::string made = resource("Resource", random_.between(3, kDatabases - 1));
      if (random_.chance(65, 171)) triple(made, kRdfsComment, words());
    }
    for (size_t n = number_ == 0 ? 0 : random_.share(46, 4); n != 0; --n)
      triple(protein_, kRdfsSeeAlso, earlier("resource", kFewestResources));
    for (size_t n = random_.share(22, 4); n != 0; --n) {
      const std::string molecule = make("molecule", random_.chance(12, 22) ? "MRNA" : "Genomic_DNA");
      link(resource("Nucleotide_Resource", 0), "locatedOn", molecule);
    }
    for (size_t n = random_.share(6, 4); n != 0; --n) {
      const std::string made = resource("Transcript_Resource", 1);
      for (const Name property : {"transcribedFrom", "translatedTo"}) link(made, property, fresh("genome"));
    }
    for (size_t n = random_.share(11, 4); n != 0; --n) {
      const std::string made = resource("Structure_Resource", 2);
      link(made, "method", own(random_.chance(9, 11) ? "X-Ray_Crystallography" : "NMR_Spectroscopy"));
      link(made, "resolution", literal(fmt::format("2.{}", random_.below(10)), "float"));
      const std::string statement = state(kRdfsSeeAlso, made);
      type(statement, "Structure_Mapping_Statement");
      link(statement, "chain", words());
    }
  }

  // A participant is another name of a protein.
  void interactions() {
    const std::string participant = iri("participant", number_);
    type(participant, "Participant");
    triple(participant, owl::kSameAs, protein_);
    for (const size_t partner : random_.sample(random_.share(11, 4), number_ + 1)) {
      const std::string made = make("interaction", "Interaction");
      type(made, partner == number_ ? "Self_Interaction" : "Non_Self_Interaction");
      link(protein_, "interaction", made);
      link(made, "xeno", boolean(random_.chance(1, 5)));
      link(made, "experiments", integer(random_.between(2, 5)));
      link(made, "participant", participant);
      if (partner != number_) link(made, "participant", iri("participant", partner));
    }
  }

  // Similar sequences in the archive, and the records in other databases that the first was taken from.
  void cluster() {
    const std::string made = make("uniref", "Cluster");
    triple(made, kRdfsLabel, words());
    link(made, "identity", literal("0.9", "float"));
    link(made, "commonTaxon", iri("taxonomy", random_.below(kTaxa)));
    link(protein_, "representativeFor", made);
    for (size_t n = random_.between(1, 5); n != 0; --n) {
      const std::string member = make("uniparc", "Sequence");
      link(made, "member", member);
      link(member, "length", integer(length_ + random_.below(10)));
      triple(member, kRdfsLabel, words());
    }
    const std::string seed = iri("uniparc", number_, 0);
    link(seed, "seedFor", made);
    for (size_t n = random_.share(139, 4); n != 0; --n) {
      const std::string record = fresh("record");
      link(seed, "sequenceFor", record);
      history(record, 1);
      link(record, "organism", any_species());
      if (!random_.chance(74, 139)) continue;
      link(record, "obsolete", boolean(true));
      triple(record, "<http://purl.org/dc/terms/isVersionOf>", fresh("record"));
    }
  }

  std::string isoform_;
  size_t length_;
  std::set<size_t> positions_;
};

}  // namespace

void generate_uniprot(uint64_t entries, uint64_t seed, TextOutput& output) {
  write_pieces(
      entries, [seed](size_t entry) { return UniprotEntry(seed, entry).write(); }, output);
}

}  // namespace stoa
