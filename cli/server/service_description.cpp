#include "cli/server/service_description.h"

#include <fmt/format.h>

namespace stoa::cli {
namespace {

// `horn` gives a part of what the Direct Semantics entails, which no IRI names.
std::string entailment_of(Reasoning reasoning) {
  switch (reasoning) {
    case Reasoning::none:
      return "sd:defaultEntailmentRegime ent:Simple ;";
    case Reasoning::rdfs:
      return "sd:defaultEntailmentRegime ent:RDFS ;";
    case Reasoning::dl:
      return "sd:defaultEntailmentRegime ent:OWL-Direct ; sd:defaultSupportedEntailmentProfile profile:DL ;";
    default:
      return "sd:defaultEntailmentRegime ent:OWL-RDF-Based ; sd:defaultSupportedEntailmentProfile profile:RL "
             ";";
  }
}

}  // namespace

std::string service_description_query(const std::string& endpoint, bool allows_updates,
                                      const Statistics& statistics) {
  return fmt::format(R"(
    PREFIX sd: <http://www.w3.org/ns/sparql-service-description#>
    PREFIX format: <http://www.w3.org/ns/formats/>
    PREFIX ent: <http://www.w3.org/ns/entailment/>
    PREFIX profile: <http://www.w3.org/ns/owl-profile/>
    CONSTRUCT {{
      [] a sd:Service ;
        sd:endpoint <{}> ;
        sd:supportedLanguage sd:SPARQL11Query {} ;
        sd:resultFormat format:SPARQL_Results_JSON, format:SPARQL_Results_XML, format:SPARQL_Results_CSV,
          format:SPARQL_Results_TSV, format:Turtle, format:N-Triples, format:N-Quads, format:TriG, format:RDF_XML,
          format:JSON-LD ;
        {} {}
        sd:defaultDataset [ a sd:Dataset ; sd:defaultGraph [ a sd:Graph ] ]
    }} WHERE {{}})",
                     endpoint, allows_updates ? ", sd:SPARQL11Update" : "",
                     entailment_of(statistics.reasoning),
                     statistics.union_graphs ? "sd:feature sd:UnionDefaultGraph ;" : "");
}

}  // namespace stoa::cli
