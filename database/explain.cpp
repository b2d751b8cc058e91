#include "database/explain.h"

#include "core/vocabulary.h"
#include "database/entailed_schema.h"
#include "database/entailment_proofs.h"
#include "database/facts_about.h"
#include "database/prefixes.h"
#include "database/proof_axioms.h"
#include "database/stored_program.h"
#include "query/failure_text.h"
#include "query/proof_writer.h"
#include "query/sparql/parser.h"

namespace stoa {
namespace {

constexpr std::string_view kNoProof = "this fact is neither loaded nor derived, so it has no proof";

// A triple may follow `PREFIX` lines, and so may an atom.
Atom fact_named(std::string_view text, const std::string& base, const Prefixes& prefixes,
                Dictionary& dictionary) {
  const Place place{"fact", 1};
  const std::string_view statement = text.substr(0, text.find_last_not_of(". \t\r\n") + 1);
  if (statement.ends_with(')') && !statement.ends_with("\\)")) {
    const auto [declared, length] = parse_prologue(text, place, base, prefixes);
    return parse_fact(std::string(length, ' ').append(text.substr(length)), place, {declared},
                      {.in_database = true}, dictionary);
  }
  const auto [subject, predicate, object] = parse_triple(text, place, base, prefixes);
  const auto term = [&](const std::string& key) {
    const TermId id = is_blank(key) ? term_named(key, dictionary) : dictionary.intern(key);
    if (id == kNoTerm) throw Fault(std::string(kNoProof) + "\n  the database has no blank node " + key);
    return Term::constant(id);
  };
  if (predicate == rdf::kType) return {term(object).value, {term(subject)}};
  return {term(predicate).value, {term(subject), term(object)}};
}

Proof prove(const Atom& fact, Store& store, const Program& program, const Wording* wording) {
  if (std::optional<Proof> proof = find_proof(fact, store, program)) return std::move(*proof);
  throw Fault(std::string(kNoProof) +
              describe_failures(find_failures(fact, store, program), wording, *store.dictionary));
}

bool is_one_word(std::string_view text) {
  return text.find_first_of(" \t\r\n(") == std::string_view::npos && std::ranges::count(text, '<') <= 1 &&
         !text.empty();
}

// Whether it is an axiom between named terms that is not loaded.
bool is_unstated_axiom(const Atom& fact, const Store& store) {
  std::vector<TermId> row;
  for (const Term term : fact.terms) row.push_back(term.value);
  const auto is_named = [&](TermId term) { return term != kNoTerm && is_iri(store.dictionary->key(term)); };
  if (fact.predicate.name == kNoTerm || !std::ranges::all_of(row, is_named) ||
      store.told(fact.predicate).contains(row))
    return false;
  const std::string_view key = store.dictionary->key(fact.predicate.name);
  return EntailedSchema::covers(key, fact.predicate.arity) || is_axiom_word(key, fact.predicate.arity);
}

Proof proof_of(std::string_view text, const std::string& base, const Prefixes& prefixes,
               const Catalog& catalog, Store& store, const Program& program, const Wording& wording,
               Monitor& monitor) {
  EntailmentProofs entailments(store, program, monitor);
  if (text == "contradiction") {
    if (catalog.contradictions.empty()) throw Fault("the database has no contradiction");
    std::optional<Proof> proof = entailments.prove_contradiction();
    if (!proof)
      throw Fault(
          "no axioms and facts were found that contradict by themselves; `stoa stats` shows the constraints "
          "that are violated");
    return std::move(*proof);
  }
  for (const char* word : {"rdfs:subClassOf", "owl:equivalentClass", "owl:Nothing"})
    store.dictionary->intern(vocabulary_key(word));
  const std::string emptiness = ' ' + vocabulary_key("rdfs:subClassOf") + ' ' + vocabulary_key("owl:Nothing");
  const Atom fact =
      fact_named(std::string(text) + (is_one_word(text) ? emptiness : ""), base, prefixes, *store.dictionary);
  if (catalog.reasoning == Reasoning::dl && is_unstated_axiom(fact, store)) {
    if (std::optional<Proof> proof = entailments.prove(fact)) return std::move(*proof);
  }
  Proof proof = entailments.with_causes(prove(fact, store, program, &wording));
  add_unnamed_axioms(proof, store);
  return proof;
}

}  // namespace

void explain_stored(std::string_view fact, const ExplainOptions& options, Store& store, TextOutput& output,
                    Monitor& monitor) {
  Dictionary& dictionary = *store.dictionary;
  const Catalog catalog = read_catalog(store);
  const StoredProgram stored(catalog, store);
  const Program& program = stored.get();
  const Prefixes prefixes = stored_prefixes(store);
  // JSON is for programs, which know no prefixes but the standard ones.
  const Wording wording(store, program, options.format == "json" ? stored_prefixes(Store()) : prefixes);
  const Proof proof = proof_of(fact, options.base, prefixes, catalog, store, program, wording, monitor);
  write_proof(proof, options.format, &wording, dictionary, output);
}

void explain_derived(const Atom& fact, std::string_view format, Store& store, const Program& program,
                     TextOutput& output) {
  write_proof(prove(fact, store, program, nullptr), format, nullptr, *store.dictionary, output);
}

}  // namespace stoa
