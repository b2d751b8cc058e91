#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/hash_tables.h"
#include "loaders/jsonld/documents.h"

// The active context of "JSON-LD 1.1 Processing Algorithms and API", section 4.1.
namespace stoa::jsonld {

struct Containers {
  bool graph = false;
  bool id = false;
  bool index = false;
  bool language = false;
  bool list = false;
  bool set = false;
  bool type = false;

  bool operator==(const Containers&) const = default;
};

struct TermDefinition {
  // But for being protected, and for where it was written.
  bool means_the_same_as(const TermDefinition& other) const;

  std::optional<std::string> iri;  // or a keyword; none for a term that is mapped to null
  bool is_prefix = false;
  bool is_protected = false;
  bool is_reverse = false;
  std::string type;  // a datatype, a keyword, or empty
  // These two are empty for null, which hides the context's default.
  std::optional<std::string> language;
  std::optional<std::string> direction;
  Containers containers;
  std::string index;
  std::string nest;
  std::shared_ptr<const Json> context;
  const Documents::Document* document = nullptr;  // of that context
};

struct Context;
using ContextPtr = std::shared_ptr<const Context>;

struct Context {
  // One that starts as `active`. It shares the terms, since a large context may be changed for every node.
  static Context over(const ContextPtr& active);

  // Null if there is none.
  const TermDefinition* find(std::string_view term) const;
  // Visits each term's definition, with null for one that is undefined again.
  void for_each_term(
      absl::FunctionRef<void(const std::string&, const std::shared_ptr<const TermDefinition>&)> visit) const;

  std::optional<std::string> base;
  std::optional<std::string> vocabulary;
  std::string language;
  std::string direction;
  ContextPtr previous;  // to which a node within goes back, if this one does not propagate

  HashMap<std::string, std::shared_ptr<const TermDefinition>> terms;  // a null hides the one underneath
  ContextPtr underneath;
  size_t layers = 1;
};

bool is_keyword(std::string_view text);
// Later versions may make it one, so it is ignored.
bool looks_like_keyword(std::string_view text);
inline bool is_blank_identifier(std::string_view text) { return text.starts_with("_:"); }

// What a value that is no IRI is relative to. A term counts only with the vocabulary.
enum class RelativeTo { nothing, base, vocabulary, vocabulary_or_base };

// Section 5.2. `define` gets each term that it is about to look up.
std::optional<std::string> expand_iri(const Context& context, std::string_view value, RelativeTo relative_to,
                                      absl::FunctionRef<void(std::string_view)> define);
std::optional<std::string> expand_iri(const Context& context, std::string_view value, RelativeTo relative_to);

}  // namespace stoa::jsonld
