#include "loaders/rls/spelling.h"

#include <fmt/core.h>

#include "core/unicode.h"
#include "loaders/text/scanner.h"
#include "parallel/join/equality.h"

namespace stoa {

std::string spell(TermId term, const Dictionary& dictionary) {
  const std::string_view key = dictionary.key(term);
  if (is_symbol(key)) {
    const bool values = key.find(" values ") != std::string_view::npos;  // of an aggregate
    return std::string(key.substr(1, key.find(' ') - 1)) + (values ? "-value" : "");
  }
  const bool bare = is_iri(key) && key.size() > 2 && name_length(iri_of(key)) == key.size() - 2 &&
                    key.find('.') == std::string_view::npos;
  std::string text;
  bare ? void(text = iri_of(key)) : append_short(text, key, term);
  return printable(text);
}

std::string spell(const Atom& atom, const Dictionary& dictionary, std::string_view variable) {
  const auto spell_term = [&](Term term) {
    if (!term.is_variable) return spell(term.value, dictionary);
    if (!variable.empty()) return std::string(variable);
    return term.value < 3 ? fmt::format("?{}", "xyz"[term.value]) : fmt::format("?v{}", term.value);
  };
  if (dictionary.key(atom.predicate.name) == kEqualSymbol)
    return fmt::format("{} = {}", spell_term(atom.terms[0]), spell_term(atom.terms[1]));
  std::string text = spell(atom.predicate.name, dictionary) + '(';
  for (size_t i = 0; i < atom.terms.size(); ++i)
    text.append(i == 0 ? "" : ", ").append(spell_term(atom.terms[i]));
  return text + ')';
}

}  // namespace stoa
