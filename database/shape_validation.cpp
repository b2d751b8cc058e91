#include "database/shape_validation.h"

#include <fmt/core.h>

#include "core/sorted_sets.h"
#include "database/given_text.h"
#include "database/prefixes.h"
#include "database/shape_inputs.h"
#include "database/transaction.h"
#include "loaders/statements.h"
#include "loaders/writers/results.h"
#include "owl/rl/coverage.h"
#include "shacl/rules.h"

namespace stoa {
namespace {

bool is_for_results(std::string_view format) {
  return format == "table" || format == "tsv" || format == "csv" || format == "json" || format == "xml";
}

// Shapes are read from all graphs of their files.
void merge_named_graphs(FactSet& facts, const Store& store) {
  const auto quads = facts.extract({store.dictionary->find(kQuadSymbol), 4});
  if (quads.empty()) return;
  FactCollector merged(store.tuning);
  const GraphSink sink(*store.dictionary, merged, kNoTerm);
  Relation(quads.mapped()).for_each_row([&](auto quad) {
    sink(std::array{Statement{quad[1], quad[2], quad[3], kNoTerm}});
  });
  for (const auto& [predicate, rows] : facts) merged.of(predicate).add(*rows);
  facts = merged.finish();
}

}  // namespace

ShapeValidation::ShapeValidation(const std::vector<std::string>& paths, const ValidateOptions& options,
                                 const Store& store, Monitor& monitor)
    : options_(options), data_(store), of_shapes_(store) {
  if (options.format != "none" && !is_for_results(options.format)) graph_format(options.format);
  read_shapes(paths, monitor);
  shapes_ = shacl::read_shapes(*graph_, monitor);
  apply_rules(monitor);
  if (shapes_.reads_shapes_graph) shacl::add_shapes_graph(*graph_, data_);

  const Catalog catalog = read_catalog(store);
  shacl::DataGraph data(data_, options.explicit_only ? shacl::Facts::told
                               : catalog.reasoning == Reasoning::none
                                   ? shacl::Facts::derived
                                   : shacl::Facts::derived_from_subclasses);
  validation_ = shacl::validate(shapes_, data, monitor);
  if (validation_.targeted_shapes == 0) {
    monitor.warn("no shape has a target, so nothing was checked");
  } else if (validation_.focus_nodes == 0) {
    monitor.warn("no node of the default graph is a target of the shapes, so nothing was checked");
  }
  if (!options.explicit_only && !catalog.contradictions.empty())
    monitor.warn("the database has a contradiction, so its derived facts may mislead; `stoa stats` shows it");
}

void ShapeValidation::read_shapes(const std::vector<std::string>& paths, Monitor& monitor) {
  if (paths.empty() && !options_.text)
    return void(graph_.emplace(of_shapes_, std::vector<std::string>{"the database"}, stored_prefixes(data_)));

  // A file that was also loaded has the same blank nodes here. Its imports are read even if they were loaded.
  Store reading{data_.tuning, data_.dictionary};
  write_blank_scopes(read_blank_scopes(data_.notes), reading);
  Catalog catalog{.next_scope = read_catalog(data_).next_scope};
  SourceList sources(reading);
  std::vector<std::string> files = expand_paths(paths, monitor);
  ChangeOptions how{.base = options_.base, .contexts = options_.contexts};
  Inputs inputs = read_inputs(files, how, Direction::load, catalog, sources, reading, monitor);
  if (options_.text) {
    how.source = "shapes";
    append(inputs.sources,
           read_given_text(*options_.text, how, TextTarget::any_graphs, catalog.next_scope, reading, monitor)
               .sources);
    files.push_back(how.source);
  }
  if (const std::vector<UserRule> rules = inputs.all_rules(); !rules.empty())
    throw Fault(rules[0].origin.place, "this is a rule file, not SHACL; load it into the database");

  FactSet facts = inputs.all_facts(data_.tuning);
  merge_named_graphs(facts, data_);
  of_shapes_ = store_with(facts, data_);
  for (const std::string& ontology : missing_imports(of_shapes_, facts))
    monitor.warn(fmt::format(
        "the import {} was not found, and is never fetched, so any shapes in it are not checked", ontology));
  Prefixes prefixes = read_prefixes(reading);
  prefixes.merge(read_prefixes(data_));
  graph_.emplace(of_shapes_, std::move(files), std::move(prefixes));
}

void ShapeValidation::apply_rules(Monitor& monitor) {
  if (!options_.apply_rules ||
      std::ranges::all_of(shapes_.all, [](const shacl::Shape& shape) { return shape.rules.empty(); }))
    return;
  if (options_.explicit_only)
    return monitor.warn("the shapes' rules are not applied, since only the loaded facts are validated");
  const uint64_t before = data_.counts().facts;
  Transaction(ChangeOptions(), data_, monitor)
      .apply_files(Inputs::of({}, shacl::translate_rules(shapes_, *graph_)), Direction::load);
  derived_facts_ = std::max(data_.counts().facts, before) - before;
}

ValidationSummary ShapeValidation::summary() const {
  ValidationSummary summary{.conforms = validation_.violations.empty(),
                            .shapes = validation_.targeted_shapes,
                            .focus_nodes = validation_.focus_nodes,
                            .derived_facts = derived_facts_};
  for (const shacl::Violations& violations : validation_.violations) {
    const std::string severity = graph_->key(violations.shape->severity);
    summary.results[std::string(is_iri(severity) ? iri_of(severity) : severity)] += violations.rows->size();
  }
  return summary;
}

void ShapeValidation::write(TextOutput& output) const {
  if (!is_for_results(options_.format))
    return shacl::write_report(validation_, *graph_, graph_format(options_.format), graph_->prefixes(),
                               output);
  if (options_.format == "table" && validation_.violations.empty()) return;
  // A terminal has no room for the component and the shape, and the message says what they would.
  constexpr size_t kColumnsOfTable = 5;
  const std::vector<std::string>& all = shacl::kResultColumns;
  const size_t width = options_.format == "table" ? kColumnsOfTable : all.size();
  const std::unique_ptr<ResultWriter> writer = make_result_writer(
      options_.format, *data_.dictionary, output, graph_->prefixes(), options_.guard_formulas);
  writer->begin({all.begin(), all.begin() + static_cast<ptrdiff_t>(width)});
  for_each_result([&](Columns columns, size_t count) {
    writer->rows(columns.first(width), count);
    return true;
  });
  writer->end();
}

}  // namespace stoa
