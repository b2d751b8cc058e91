#include "api/link_gold.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include "api/link_inputs.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "database/ontology_files.h"
#include "link/specification/element.h"
#include "loaders/dsv/whole_table.h"
#include "loaders/formats.h"

namespace stoa {
namespace {

using KnownIds = std::array<std::set<std::string>, 2>;

// Published alignments have it both with a # after it and without.
constexpr std::string_view kAlignmentNamespace =
    "http://knowledgeweb.semanticweb.org/heterogeneity/alignment";

// Empty for a key outside the Alignment format's vocabulary.
std::string_view alignment_name(std::string_view key) {
  if (!is_iri(key) || !iri_of(key).starts_with(kAlignmentNamespace)) return "";
  const std::string_view name = iri_of(key).substr(kAlignmentNamespace.size());
  return name.substr(name.starts_with('#') || name.starts_with('/') ? 1 : 0);
}

// An IRI, or a literal's text. Empty for a blank node.
std::string text_of_term(std::string_view key) {
  if (!is_literal(key)) return is_iri(key) ? bare_id(key) : "";
  return std::string(absl::StripAsciiWhitespace(std::string(split_literal(key).lexical)));
}

// A cell of an alignment.
struct Correspondence {
  bool is_link() const {
    const bool is_equivalence = relation == "=" || absl::AsciiStrToLower(relation) == "equivalence" ||
                                relation.ends_with("EquivRelation") || iri_key(relation) == owl::kSameAs;
    double confidence = 1;
    const bool is_denied = absl::SimpleAtod(measure, &confidence) && confidence == 0;
    return is_equivalence && !is_denied && !first.empty() && !second.empty();
  }

  std::string first;
  std::string second;
  std::string relation = "=";
  std::string measure;
};

using Cells = std::vector<Correspondence>;

const std::map<std::string_view, std::string Correspondence::*> kFields{
    {"entity1", &Correspondence::first},
    {"entity2", &Correspondence::second},
    {"relation", &Correspondence::relation},
    {"measure", &Correspondence::measure}};

Cells cells_of_graph(const FactSet& facts, const Dictionary& dictionary) {
  std::map<TermId, Correspondence> cells;
  for (const auto& [predicate, rows] : facts) {
    const auto field = kFields.find(alignment_name(dictionary.key(predicate.name)));
    if (predicate.arity != 2 || field == kFields.end()) continue;
    Relation(rows).for_each_row([&](std::span<const TermId> row) {
      cells[row[0]].*field->second = text_of_term(dictionary.key(row[1]));
    });
  }
  Cells all;
  for (auto& [node, cell] : cells) all.push_back(std::move(cell));
  return all;
}

// A field's text or IRI. EDOAL has the IRI in an element of its own.
std::string text_of_field(const link::Element& field) {
  if (field.attributes.contains("resource")) return field.attribute("resource");
  if (field.children.size() == 1 && field.children[0].attributes.contains("about"))
    return field.children[0].attribute("about");
  return field.text;
}

void add_cells_of_xml(const link::Element& element, Cells& cells) {
  if (element.name != "Cell") {
    for (const link::Element& child : element.children) add_cells_of_xml(child, cells);
    return;
  }
  Correspondence& cell = cells.emplace_back();
  for (const auto& [name, member] : kFields) {
    if (const link::Element* field = element.find(name)) cell.*member = text_of_field(*field);
  }
}

IdPairs links_of_cells(const Cells& cells, const std::string& file, Monitor& monitor) {
  IdPairs pairs;
  size_t others = 0;
  for (const Correspondence& cell : cells) {
    if (cell.is_link()) {
      pairs.emplace(cell.first, cell.second);
    } else {
      ++others;
    }
  }
  if (others != 0) {
    monitor.warn(printable(
        fmt::format("{}: {} cell(s) are left out, since they do not say that two named entities are the same",
                    file, others)));
  }
  return pairs;
}

IdPairs links_of_triples(const FactSet& facts, const Dictionary& dictionary) {
  IdPairs pairs;
  for (const auto& [predicate, rows] : facts) {
    if (predicate.arity != 2 ||
        dictionary.key(predicate.name) == iri_key(std::string(owl::kNamespace) + "differentFrom"))
      continue;
    Relation(rows).for_each_row([&](std::span<const TermId> row) {
      if (is_iri(dictionary.key(row[1])))
        pairs.emplace(bare_id(dictionary.key(row[0])), bare_id(dictionary.key(row[1])));
    });
  }
  return pairs;
}

IdPairs links_of_rdf(const std::string& path, const std::string& base, std::string_view head,
                     Monitor& monitor) {
  Store store;
  FactSet facts;
  try {
    facts = read_ontology_files({path}, base, store, monitor);
  } catch (const Fault&) {
    // Many published alignments are XML but not quite RDF/XML: a cell has a `cid`, or a map several cells.
    if (!RE2::PartialMatch(std::string(head), RE2(R"(<([\w.-]+:)?Alignment[\s>])", RE2::Latin1))) throw;
    Cells cells;
    add_cells_of_xml(link::read_element(path, monitor), cells);
    return links_of_cells(cells, path, monitor);
  }
  const Dictionary& dictionary = *store.dictionary;
  const bool is_alignment = std::ranges::any_of(
      facts, [&](const auto& entry) { return !alignment_name(dictionary.key(entry.first.name)).empty(); });
  if (!is_alignment) return links_of_triples(facts, dictionary);
  return links_of_cells(cells_of_graph(facts, dictionary), path, monitor);
}

// RDF does not say which side the user takes for the source.
IdPairs from_source_to_target(const IdPairs& pairs, const KnownIds& known_ids) {
  const auto known_ends = [&](const std::string& source, const std::string& target) {
    return known_ids[0].count(source) + known_ids[1].count(target);
  };
  IdPairs turned;
  for (const auto& [first, second] : pairs) {
    const bool is_backwards = known_ends(second, first) > known_ends(first, second);
    turned.insert(is_backwards ? std::pair(second, first) : std::pair(first, second));
  }
  return turned;
}

IdPairs links_of_table(TextInput& input, const KnownIds& known_ids, Monitor& monitor) {
  IdPairs pairs;
  bool is_first = true;
  read_whole_table(input, monitor, [&](std::span<const std::string_view> cells) -> std::string {
    if (cells.size() < 2) return "expected a source's id and a target's";
    const std::pair pair{bare_id(cells[0]), bare_id(cells[1])};
    if (!std::exchange(is_first, false) || known_ids[0].contains(pair.first) ||
        known_ids[1].contains(pair.second))
      pairs.insert(pair);
    return "";
  });
  return pairs;
}

}  // namespace

IdPairs read_links(const std::string& path, const std::string& base, const KnownIds& known_ids,
                   Monitor& monitor) {
  TextInput input(path);
  if (!is_rdf_and_no_table(input)) return links_of_table(input, known_ids, monitor);
  return from_source_to_target(links_of_rdf(path, base, input.head(), monitor), known_ids);
}

}  // namespace stoa
