#include "database/requests.h"

#include <fmt/core.h>

#include "core/iri.h"
#include "core/unicode.h"
#include "database/facts_about.h"
#include "database/name_hints.h"
#include "database/prefixes.h"
#include "database/state.h"
#include "loaders/rls/rule_file.h"
#include "loaders/text/text_input.h"
#include "query/algebra/binding.h"
#include "query/sparql/parser.h"

namespace stoa {
namespace {

Dataset dataset_of(const GraphSelection& graphs) {
  const auto keys_of = [](const std::vector<std::string>& iris) {
    std::vector<std::string> keys;
    for (const std::string& iri : iris) {
      if (!is_absolute_iri(iri) || !is_clean_iri(iri) || valid_utf8_prefix(iri) != iri.size())
        throw Fault(fmt::format("the graph '{}' is not an absolute IRI", printable(iri)), FaultKind::usage);
      if (std::ranges::count(keys, iri_key(iri)) == 0) keys.push_back(iri_key(iri));
    }
    return keys;
  };
  Dataset dataset;
  dataset.merged = keys_of(graphs.merged);
  dataset.named = keys_of(graphs.named);
  return dataset;
}

// `labelled` is as answers spell it.
std::string key_of_node(const std::string& labelled, const Place& place, const Store* store) {
  std::string key = key_of_blank_label(labelled.substr(2));
  if (is_null(key) && store != nullptr) {
    const TermId null = term_named(labelled, *store->dictionary);
    key = null == kNoTerm ? "" : store->dictionary->key(null);
  }
  if (key.empty()) throw Fault(place, "this is no label of a stored blank node");
  return key;
}

}  // namespace

Query parse_query(std::string_view text, const QueryOptions& options, const Store* store) {
  const Place start{options.name, 1};
  if (is_rule_query(text))
    throw Fault(start, "a query that starts with ?- can only be answered as text; this takes SPARQL",
                FaultKind::usage);
  Query query = parse_sparql(as_utf8_text(text, start), start, options.base,
                             store != nullptr ? stored_prefixes(*store) : Prefixes());
  if (options.graphs) query.dataset = dataset_of(*options.graphs);
  for (const auto& [name, term] : options.parameters) {
    const Place place{"the parameter " + printable(name), 1};
    std::string key = parse_term(as_utf8_text(term, place), place, query.prefixes);
    if (is_blank(key)) key = key_of_node(key, place, store);
    bind_variable(query, name.substr(name.starts_with('?') || name.starts_with('$') ? 1 : 0), key);
  }
  return query;
}

Update parse_request(std::string_view text, const UpdateOptions& options, const Prefixes& known) {
  const Place start{options.name, 1};
  Update update = parse_update(as_utf8_text(text, start), start, options.base, known);
  for (UpdateOperation& operation : update) {
    if (operation.kind == UpdateOperation::Kind::load && !options.may_read_files)
      throw Fault(operation.place, "LOAD is not allowed here; use INSERT DATA, or `stoa load`");
    if (!options.graphs || !operation.where) continue;
    if (operation.where->dataset)
      throw Fault(operation.place, "the request names its graphs already, so it cannot have USING or WITH");
    operation.where->dataset = dataset_of(*options.graphs);
  }
  return update;
}

void warn_about(const Query& query, const QueryOptions& options, Store& store, Monitor& monitor) {
  for (const std::string& warning : query.warnings) monitor.warn(warning);
  warn_of_unknown_names(query, store, monitor);
  if (!query.dataset || options.explicit_only || !read_catalog(store).union_graphs) return;
  monitor.warn(
      "with FROM or FROM NAMED, a query sees the graphs as they were loaded, and no derived facts; "
      "without them, it sees the union of all graphs, with reasoning");
}

}  // namespace stoa
