#include "api/link_inputs.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/iri.h"
#include "core/unicode.h"
#include "database/ontology_files.h"
#include "database/prefixes.h"
#include "database/transaction.h"
#include "loaders/formats.h"

namespace stoa {

namespace fs = std::filesystem;

namespace {

// Silk and LIMES read N-Triples with Jena, which lets a line have several statements, as Turtle does.
ChangeSummary load_graph(const std::vector<std::string>& files, const LinkOptions& options, Store& store,
                         Monitor& monitor) {
  const bool are_triples = std::ranges::all_of(
      files, [](const std::string& file) { return file.ends_with(".nt") || file.ends_with(".ttl"); });
  return update_store(files,
                      {.format = are_triples ? "ttl" : "",
                       .base = options.base,
                       .skip_invalid = options.skip_invalid,
                       .follow_imports = false},
                      Direction::load, store, monitor);
}

}  // namespace

LinkData::LinkData(const std::string& path, const std::vector<std::string>& columns,
                   const LinkOptions& options, Monitor& monitor)
    : path_(path) {
  if (path == "-")
    throw Fault("the source and the target are files or databases, and not standard input", FaultKind::usage);
  std::vector<std::string> files = options.ontologies;
  if (fs::exists(fs::path(path) / "blocks")) {
    snapshot_ =
        std::make_unique<Snapshot>(std::make_shared<BlockStore>(path, Folder::Access::read), kDefaultTuning);
    store_ = snapshot_->store();
  } else if (std::optional<TextInput> input;
             !fs::is_directory(path) && (!is_rdf_and_no_table(input.emplace(path)) || !columns.empty())) {
    table_ = link::read_table_source(*input, {columns, options.skip_invalid}, monitor);
    id_base_ = (options.base.empty() ? file_iri(path)
                                     : options.base + percent_encode(fs::path(path).filename().string())) +
               '#';
    return;
  } else {
    files.push_back(path);
  }
  if (files.empty()) return;
  const ChangeSummary summary = load_graph(files, options, store_, monitor);
  if (!summary.database.contradictions.empty()) monitor.warn(describe(summary.database.contradictions));
}

link::Source& LinkData::entities(link::Restriction& restriction, const std::string& type, Monitor& monitor) {
  if (table_) {
    if (!type.empty()) throw Fault(Place{path_}, "a table has no classes", FaultKind::usage);
    if (!restriction.pattern.empty())
      monitor.warn(path_ + ": a restriction does not apply to a table, so all its rows are taken");
    return *table_;
  }
  restriction.prefixes.merge(stored_prefixes(store_));
  if (!type.empty()) {
    const size_t colon = type.find(':');
    const auto space = colon == std::string::npos ? restriction.prefixes.end()
                                                  : restriction.prefixes.find(type.substr(0, colon));
    const std::string iri =
        space == restriction.prefixes.end() ? bare_id(type) : space->second + type.substr(colon + 1);
    if (!is_absolute_iri(iri) || !is_clean_iri(iri))
      throw Fault(printable(fmt::format("the class {} is no IRI, and has no known prefix", type)),
                  FaultKind::usage);
    restriction.pattern = fmt::format("?{} a <{}> . {}", restriction.variable, iri, restriction.pattern);
  }
  graph_ = link::graph_source(store_, restriction, monitor);
  if (graph_->size() == 0) monitor.warn(printable(fmt::format("{}: there is no entity to link", path_)));
  return *graph_;
}

std::string LinkData::key_of(const std::string& id) const {
  const std::string bare = bare_id(id);
  const bool is_iri = !table_ || ((bare != id || bare.find("://") != std::string::npos) &&
                                  is_absolute_iri(bare) && is_clean_iri(bare));
  return iri_key(is_iri ? bare : id_base_ + percent_encode(id));
}

link::Thesaurus read_thesauri(const LinkOptions& options, Monitor& monitor) {
  link::Thesaurus thesaurus;
  for (const std::string& path : options.thesauri) {
    if (TextInput input(path); !is_rdf_and_no_table(input)) {
      thesaurus.add_list(input.read_all());
      continue;
    }
    Store store;
    read_ontology_files({path}, options.base, store, monitor);
    thesaurus.add_skos(store);
  }
  if (!options.thesauri.empty() && thesaurus.empty())
    monitor.warn(options.thesauri[0] + ": the thesaurus has no synonyms");
  return thesaurus;
}

std::string bare_id(std::string_view id) {
  return std::string(id.starts_with('<') && id.ends_with('>') ? iri_of(id) : id);
}

}  // namespace stoa
