#include "shacl/shapes_graph.h"

#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "core/assert.h"
#include "core/hash_tables.h"
#include "core/interruption.h"
#include "core/sorted_sets.h"
#include "core/unicode.h"
#include "core/vocabulary.h"
#include "loaders/text/text_input.h"

namespace stoa::shacl {
namespace {

// The properties of SHACL, and those of its advanced features that Stoa applies or refuses by name.
constexpr const char* kKnownProperties =
    "alternativePath and annotationProperty annotationValue annotationVarName ask class closed condition "
    "conforms "
    "construct datatype deactivated declare defaultValue description detail disjoint entailment equals "
    "expression "
    "filterShape flags focusNode group hasValue ignoredProperties in intersection inversePath js "
    "labelTemplate "
    "languageIn lessThan lessThanOrEquals maxCount maxExclusive maxInclusive maxLength message minCount "
    "minExclusive "
    "minInclusive minLength name namespace node nodeKind nodeValidator nodes not object oneOrMorePath "
    "optional or "
    "order parameter path pattern predicate prefix prefixes property propertyValidator qualifiedMaxCount "
    "qualifiedMinCount qualifiedValueShape qualifiedValueShapesDisjoint result resultAnnotation "
    "resultMessage "
    "resultPath resultSeverity returnType rule select severity shapesGraph shapesGraphWellFormed "
    "sourceConstraint "
    "sourceConstraintComponent sourceShape sparql subject suggestedShapesGraph target targetClass targetNode "
    "targetObjectsOf targetSubjectsOf union uniqueLang validator value values xone zeroOrMorePath "
    "zeroOrOnePath";

std::string key_of_word(std::string_view word) {
  const size_t colon = word.find(':');
  const std::string_view prefix = word.substr(0, colon);
  std::string iri(prefix == "sh" ? kNamespace : std::string_view(standard_prefixes().find(prefix)->second));
  return iri_key(iri.append(word.substr(colon + 1)));
}

Prefixes with_usual_prefixes(Prefixes prefixes) {
  prefixes.insert(standard_prefixes().begin(), standard_prefixes().end());
  prefixes.emplace("sh", kNamespace);
  return prefixes;
}

// Of the first line that starts with one of the names, as a subject of Turtle does.
uint64_t line_about(const std::string& path, std::span<const std::string> names) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return 0;
  const std::string text = TextInput(path).read_all_unchecked();
  uint64_t number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    const absl::string_view first = line.substr(0, line.find_first_of(" \t\r"));
    if (std::ranges::count(names, std::string(first)) != 0) return number;
  }
  return 0;
}

}  // namespace

ShapesGraph::ShapesGraph(const Store& store, std::vector<std::string> files, Prefixes prefixes)
    : store_(store),
      files_(std::move(files)),
      prefixes_(with_usual_prefixes(std::move(prefixes))),
      abbreviator_(prefixes_) {
  STOA_ASSERT(!files_.empty());
}

std::string ShapesGraph::key(TermId term) const { return std::string(store_.dictionary->key(term)); }

TermId ShapesGraph::id(std::string_view word) const { return store_.dictionary->intern(key_of_word(word)); }

Terms ShapesGraph::in_order(Terms terms) const {
  make_set(terms);
  std::ranges::sort(terms, {}, [&](TermId term) { return store_.dictionary->key(term); });
  return terms;
}

Terms ShapesGraph::matches(TermId property, uint32_t known_column, TermId known) const {
  stop_if_interrupted();
  Terms found;
  store_.told({property, 2})
      .for_each_match({known_column, 1 - known_column}, {&known, 1}, store_.tuning,
                      [&](auto row) { found.push_back(row[1 - known_column]); });
  return in_order(std::move(found));
}

Terms ShapesGraph::objects(TermId subject, TermId property) const { return matches(property, 0, subject); }

Terms ShapesGraph::subjects(std::string_view word, TermId object) const {
  return matches(id(word), 1, object);
}

Terms ShapesGraph::subjects(std::string_view word) const {
  Terms found;
  store_.told({id(word), 2}).for_each_row([&](auto row) { found.push_back(row[0]); });
  return in_order(std::move(found));
}

Terms ShapesGraph::instances(std::string_view word) const {
  Terms classes{id(word)};
  HashSet<TermId> seen{classes[0]};
  Terms found;
  for (size_t i = 0; i < classes.size(); ++i) {
    store_.told({classes[i], 1}).for_each_row([&](auto row) { found.push_back(row[0]); });
    for (const TermId subclass : subjects("rdfs:subClassOf", classes[i])) {
      if (seen.insert(subclass).second) classes.push_back(subclass);
    }
  }
  return in_order(std::move(found));
}

std::optional<TermId> ShapesGraph::object(TermId subject, std::string_view word) const {
  const Terms all = objects(subject, word);
  if (all.size() > 1) fail(subject, fmt::format("{} has several values, and may have one", word));
  return all.empty() ? std::nullopt : std::optional(all[0]);
}

TermId ShapesGraph::required(TermId subject, std::string_view word) const {
  const std::optional<TermId> found = object(subject, word);
  if (!found) fail(subject, fmt::format("{} is missing", word));
  return *found;
}

bool ShapesGraph::is_set(TermId subject, std::string_view word) const {
  const std::optional<TermId> flag = object(subject, word);
  if (!flag) return false;
  const std::string literal = key(*flag);
  if (!is_literal(literal) || split_literal(literal).datatype != xsd::kBoolean)
    fail(subject, fmt::format("{} is true or false, not {}", word, name(*flag)));
  return split_literal(literal).lexical == "true";
}

Terms ShapesGraph::list(TermId head, TermId owner) const {
  Terms members;
  HashSet<TermId> cells;
  for (TermId cell = head; cell != id("rdf:nil");) {
    const Terms first = objects(cell, "rdf:first");
    const Terms rest = objects(cell, "rdf:rest");
    if (first.size() != 1 || rest.size() != 1 || !cells.insert(cell).second)
      fail(owner, fmt::format("expected a list in parentheses, not {}", name(head)));
    members.push_back(first[0]);
    cell = rest[0];
  }
  return members;
}

std::string ShapesGraph::text(TermId literal, TermId owner) const {
  const std::string whole = key(literal);
  if (!is_literal(whole)) fail(owner, fmt::format("expected a string, not {}", name(literal)));
  return std::string(split_literal(whole).lexical);
}

std::string ShapesGraph::name(TermId term) const {
  const std::string whole = key(term);
  if (is_blank(whole)) return "[]";
  std::string text;
  abbreviator_.append(text, whole, term);
  return printable(text);
}

std::optional<TermId> ShapesGraph::owner_of(TermId node) const {
  for (const char* word :
       {"sh:property", "sh:node", "sh:not", "sh:qualifiedValueShape", "sh:sparql", "sh:rule", "sh:condition",
        "sh:target", "sh:path", "sh:or", "sh:and", "sh:xone", "sh:validator", "sh:nodeValidator",
        "sh:propertyValidator", "sh:parameter", "rdf:first", "rdf:rest"}) {
    if (const Terms owners = subjects(word, node); !owners.empty()) return owners[0];
  }
  return std::nullopt;
}

// The node itself if there is none.
TermId ShapesGraph::named_owner_of(TermId node) const {
  HashSet<TermId> seen;
  for (std::optional<TermId> owner = node; owner && seen.insert(*owner).second; owner = owner_of(*owner)) {
    if (!is_blank(key(*owner))) return *owner;
  }
  return node;
}

Place ShapesGraph::place_of(TermId node) const {
  const TermId named = named_owner_of(node);
  if (is_blank(key(named))) return {files_[0]};
  for (const std::string& file : files_) {
    if (const uint64_t line = line_about(file, std::array{name(named), key(named)})) return {file, line};
  }
  return {files_[0]};
}

std::string ShapesGraph::in_words(TermId node) const {
  const TermId named = named_owner_of(node);
  const Terms paths = objects(node, "sh:path");
  const std::string owner = is_blank(key(named)) ? "a shape without a name" : name(named);
  if (named == node || paths.empty() || is_blank(key(paths[0]))) return "in " + owner;
  return fmt::format("in {}, for {}", owner, name(paths[0]));
}

void ShapesGraph::fail(TermId node, std::string_view cause, FaultKind kind) const {
  throw Fault(place_of(node), fmt::format("{}: {}", in_words(node), cause), kind);
}

std::string ShapesGraph::describe(TermId node, std::string_view cause) const {
  return fmt::format("{}: {}: {}", to_string(place_of(node)), in_words(node), cause);
}

void ShapesGraph::warn_of_unknown_words(Monitor& monitor) const {
  const std::set<std::string> known = absl::StrSplit(kKnownProperties, ' ');
  std::map<std::string, TermId> unknown;
  for (const auto& [predicate, table] : store_.tables) {
    if (predicate.arity != 2 || table.told.empty()) continue;
    const std::string word = key(predicate.name);
    if (!is_iri(word) || !iri_of(word).starts_with(kNamespace)) continue;
    if (known.contains(std::string(iri_of(word).substr(kNamespace.size())))) continue;
    table.told.for_each_row([&, own = predicate.name](auto row) { unknown.try_emplace(name(own), row[0]); });
  }
  for (const auto& [word, subject] : unknown)
    monitor.warn(describe(subject, word + " is not part of SHACL 1.0, so it is not checked"));
}

bool uses(const FactSet& facts, std::string_view word, const Dictionary& dictionary) {
  const auto found = facts.find({dictionary.find(key_of_word(word)), 2});
  return found != facts.end() && found->second->size() != 0;
}

}  // namespace stoa::shacl
