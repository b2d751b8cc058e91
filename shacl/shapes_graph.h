#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/monitor.h"
#include "loaders/writers/abbreviator.h"
#include "storage/store.h"

namespace stoa::shacl {

inline constexpr std::string_view kNamespace = "http://www.w3.org/ns/shacl#";

using Terms = std::vector<TermId>;

// The loaded triples of a store, as the graph that shapes are read from. A word such as "sh:path" may have
// the prefixes sh:, rdf:, rdfs:, owl: and xsd:.
class ShapesGraph {
 public:
  // `files` are those that the triples are from, for messages. The store must outlive this.
  ShapesGraph(const Store& store, std::vector<std::string> files, Prefixes prefixes);

  const Store& store() const { return store_; }
  const Prefixes& prefixes() const { return prefixes_; }
  std::string key(TermId term) const;
  TermId id(std::string_view word) const;

  // These give their terms in the order of the keys, so that a report does not depend on ids.
  Terms objects(TermId subject, TermId property) const;
  Terms objects(TermId subject, std::string_view word) const { return objects(subject, id(word)); }
  Terms subjects(std::string_view word, TermId object) const;
  Terms subjects(std::string_view word) const;
  // Of the class, and of its subclasses.
  Terms instances(std::string_view word) const;

  // The one object, if there is any. Throws if there are several.
  std::optional<TermId> object(TermId subject, std::string_view word) const;
  // Throws unless it has one.
  TermId required(TermId subject, std::string_view word) const;
  // Whether the one object is the very literal `true`.
  bool is_set(TermId subject, std::string_view word) const;
  // These throw if the term is of another kind. `owner` has it as its value.
  Terms list(TermId head, TermId owner) const;
  std::string text(TermId literal, TermId owner) const;

  // As Turtle writes it.
  std::string name(TermId term) const;
  // The place of the node, or of the named one that it belongs to. The line is 0 if the text does not show
  // it.
  Place place_of(TermId node) const;
  [[noreturn]] void fail(TermId node, std::string_view cause, FaultKind kind = FaultKind::input) const;
  std::string describe(TermId node, std::string_view cause) const;

  // For the words in SHACL's namespace that Stoa does not know, and so would pass over.
  void warn_of_unknown_words(Monitor& monitor) const;

 private:
  Terms in_order(Terms terms) const;
  Terms matches(TermId property, uint32_t known_column, TermId known) const;
  std::optional<TermId> owner_of(TermId node) const;
  TermId named_owner_of(TermId node) const;
  std::string in_words(TermId node) const;

  const Store& store_;
  std::vector<std::string> files_;
  Prefixes prefixes_;
  Abbreviator abbreviator_;
};

// Whether the facts have triples with this word as their property.
bool uses(const FactSet& facts, std::string_view word, const Dictionary& dictionary);

}  // namespace stoa::shacl
