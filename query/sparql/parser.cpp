#include "query/sparql/parser.h"

#include "query/sparql/select.h"
#include "query/sparql/updates.h"

namespace stoa {
namespace {

std::string read_ground_term(sparql::Reader& in, bool is_predicate) {
  Scanner& scanner = in.scanner();
  const size_t offset = scanner.offset();
  if (in.variable()) scanner.fail(offset, "expected a term, not a variable");
  const std::optional<std::string_view> label = scanner.blank_label();
  std::optional<std::string> term = label          ? "_:" + std::string(*label)
                                    : is_predicate ? in.iri_or_a()
                                                   : in.iri();
  if (!term && !is_predicate) term = in.literal();
  if (!term) scanner.fail_expected(is_predicate ? "a predicate" : "an IRI, a literal or a blank node");
  return std::move(*term);
}

}  // namespace

Query parse_sparql(std::string_view text, const Place& start, const std::string& base,
                   const Prefixes& known) {
  sparql::Reader in(text, start, base, known);
  Scanner& scanner = in.scanner();
  in.prologue();
  if (sparql::starts_update(in))
    scanner.fail(scanner.offset(), "this is an update, not a query; use `stoa update`");
  Query query = sparql::read_query(in);
  if (!scanner.at_end()) scanner.fail_expected("the query to end");
  query.warnings = in.take_warnings();
  return query;
}

Update parse_update(std::string_view text, const Place& start, const std::string& base,
                    const Prefixes& known) {
  sparql::Reader in(text, start, base, known);
  return sparql::read_update(in);
}

std::pair<Prefixes, size_t> parse_prologue(std::string_view text, const Place& start, const std::string& base,
                                           const Prefixes& known) {
  sparql::Reader in(text, start, base, known);
  in.prologue();
  return {in.prefixes(), std::min(in.scanner().offset(), text.size())};
}

std::array<std::string, 3> parse_triple(std::string_view text, const Place& start, const std::string& base,
                                        const Prefixes& known) {
  sparql::Reader in(text, start, base, known);
  Scanner& scanner = in.scanner();
  in.prologue();
  std::array<std::string, 3> keys;
  for (std::string& key : keys) key = read_ground_term(in, &key == &keys[1]);
  scanner.accept(".");
  if (!scanner.at_end()) scanner.fail_expected("the triple to end");
  return keys;
}

std::string parse_term(std::string_view text, const Place& start, const Prefixes& known) {
  sparql::Reader in(text, start, "", known);
  std::string key = read_ground_term(in, false);
  if (!in.scanner().at_end()) in.scanner().fail_expected("the term to end");
  return key;
}

}  // namespace stoa
