#include "cli/server/suggestions.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include <algorithm>

namespace stoa::cli {
namespace {

constexpr const char* kClasses = "VALUES ?kind { owl:Class rdfs:Class } ?thing a ?kind .";
constexpr const char* kProperties =
    "VALUES ?kind { rdf:Property owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty } "
    "?thing a ?kind .";

// A short search matches much. So many are ranked, of each kind.
constexpr const char* kSearch = R"(
  PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  PREFIX owl: <http://www.w3.org/2002/07/owl#> PREFIX skos: <http://www.w3.org/2004/02/skos/core#>
  SELECT ?thing ?label {{
    {{ SELECT DISTINCT ?thing {{ {} ?thing <urn:stoa:named> "{}" FILTER isIRI(?thing) }} LIMIT 1000 }}
    OPTIONAL {{ ?thing rdfs:label|skos:prefLabel ?label }}
  }})";

// ASCII's punctuation parts words, so none of it reaches the query.
std::vector<std::string> words_of(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace_if(
      spaced, [](unsigned char c) { return absl::ascii_isascii(c) && !absl::ascii_isalnum(c); }, ' ');
  return absl::StrSplit(absl::AsciiStrToLower(spaced), ' ', absl::SkipEmpty());
}

std::string_view local_name(std::string_view iri) { return iri.substr(iri.find_last_of("#/:") + 1); }

// The less, the better.
using Rank = std::tuple<int, size_t, std::string>;

Rank rank_of(std::string_view name, const std::vector<std::string>& words) {
  std::string typed;
  std::string whole;
  for (const std::string& word : words) typed += word;
  for (const std::string& word : words_of(name)) whole += word;
  const bool has_all =
      std::ranges::all_of(words, [&](const std::string& word) { return absl::StrContains(whole, word); });
  const int fit = whole == typed ? 0 : whole.starts_with(typed) ? 1 : has_all ? 2 : 3;
  return {fit, name.size(), std::string(name)};
}

}  // namespace

std::vector<Suggestion> suggest(std::string_view text, Sought sought, size_t most, Database& database) {
  const std::vector<std::string> words = words_of(text);
  if (words.empty()) return {};
  std::string whole_words;
  std::string starts;
  for (const std::string& word : words) {
    whole_words += word + ' ';
    starts += word + "* ";
  }
  std::map<std::string, Rank> best;
  const auto consider = [&](std::string_view iri, std::string_view name) {
    const Rank rank = rank_of(name, words);
    Rank& known = best.try_emplace(std::string(iri), rank).first->second;
    known = std::min(known, rank);
  };
  const auto search = [&](const char* kinds, const std::string& pattern) {
    database.for_each_row(fmt::format(kSearch, kinds, pattern),
                          [&](std::span<const RdfTerm> terms, size_t rows) {
                            for (size_t row = 0; row < rows; ++row) {
                              const std::string_view iri = terms[2 * row].lexical;
                              consider(iri, local_name(iri));
                              if (terms[2 * row + 1].kind == RdfTerm::Kind::literal)
                                consider(iri, terms[2 * row + 1].lexical);
                            }
                          });
  };
  if (sought != Sought::properties) search(kClasses, starts);
  if (sought != Sought::classes) search(kProperties, starts);
  if (sought == Sought::anything) {
    search("", starts);
    search("", whole_words);
  }
  for (const std::string& iri : database.iris_named(starts, sought, most)) consider(iri, local_name(iri));

  std::vector<std::pair<std::string, Rank>> ranked(best.begin(), best.end());
  std::ranges::stable_sort(ranked, {}, &std::pair<std::string, Rank>::second);
  ranked.resize(std::min(ranked.size(), most));
  std::vector<Suggestion> suggestions;
  suggestions.reserve(ranked.size());
  for (const auto& [iri, rank] : ranked) suggestions.push_back({iri, std::get<std::string>(rank)});
  return suggestions;
}

}  // namespace stoa::cli
