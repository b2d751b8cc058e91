#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// A term has two forms: a dense id, and a key that the dictionary maps to it. A key is the term's
// N-Triples spelling without escapes, so most keys are slices of the input:
//
//   <iri>   "text"   "text"@lang   "text"^^<datatype>   _:label
//
// Two more kinds never come from a file: `!...` is a null that a rule invented, and `#...` is one of the
// reasoner's own symbols.
namespace stoa {

using TermId = uint32_t;

// No term has this id.
inline constexpr TermId kNoTerm = 0;

inline bool is_iri(std::string_view key) { return key.starts_with('<'); }
inline bool is_literal(std::string_view key) { return key.starts_with('"'); }
inline bool is_null(std::string_view key) { return key.starts_with('!'); }
inline bool is_blank(std::string_view key) { return key.starts_with('_') || is_null(key); }
inline bool is_symbol(std::string_view key) { return key.starts_with('#'); }

std::string iri_key(std::string_view iri);
std::string symbol_key(std::string_view name);
// Blank nodes of different scopes are different, whatever their labels.
std::string blank_key(uint64_t scope, std::string_view label);
// An empty datatype and xsd:string are the same. `datatype` is a bare IRI.
std::string literal_key(std::string_view lexical, std::string_view datatype = {});
// Language tags compare without case, so the key has the tag in lower case.
std::string language_key(std::string_view lexical, std::string_view language);

// Requires an IRI's key.
inline std::string_view iri_of(std::string_view key) { return key.substr(1, key.size() - 2); }

struct LiteralParts {
  std::string_view lexical;
  std::string_view datatype;  // empty for a string, with or without a language
  std::string_view language;
};

// Requires a literal's key.
LiteralParts split_literal(std::string_view key);

// A null's key starts with this and a digest of what it was made for, which no id goes into. Format 1 has
// nulls without either.
inline constexpr std::string_view kNullMark{"!\x80\0", 3};
inline constexpr size_t kNullDigestBytes = 10;

// The label of a blank node or a null, without its `_:`. It follows from the key, so the same input gives the
// same labels. Only a null without a digest is labelled by its id.
void append_blank_label(std::string& out, std::string_view key, TermId id);
// The key of the blank node that has this label, or the start of the key of such a null. Otherwise empty.
std::string key_of_blank_label(std::string_view label);

// The term as N-Triples spells it.
void append_ntriples(std::string& out, std::string_view key, TermId id);

// As above, but integers and booleans take the short form of Turtle and SPARQL TSV.
void append_short(std::string& out, std::string_view key, TermId id);

}  // namespace stoa
