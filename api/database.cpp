#include "stoa/database.h"

#include "api/decoded_rows.h"
#include "api/open_database.h"
#include "api/operation.h"
#include "api/row_cursor.h"
#include "core/iri.h"
#include "database/contents.h"
#include "database/explain.h"
#include "database/facts_about.h"
#include "database/given_facts.h"
#include "database/given_text.h"
#include "database/local_names.h"
#include "database/mapping.h"
#include "database/prefixes.h"
#include "database/query_store.h"
#include "database/requests.h"
#include "database/rule_queries.h"
#include "database/rule_summaries.h"
#include "database/shape_validation.h"
#include "database/source_summaries.h"
#include "database/sparql_update.h"
#include "database/transaction.h"
#include "database/violation_list.h"
#include "database/void_writer.h"
#include "loaders/writers/graph_writer.h"
#include "loaders/xml/xml_text.h"
#include "query/answer.h"
#include "query/graph_export.h"
#include "storage/disk/inventory.h"
#include "storage/disk/snapshot.h"

namespace stoa {

namespace {

void answer(std::string_view text, const Output& output, const QueryOptions& options, OpenDatabase& open,
            Monitor& monitor) {
  if (is_rule_query(text))
    return write_output(
        output, [&](TextOutput& out) { answer_rule_query(text, options, open.store(), out, monitor); });
  Query query = parse_query(text, options, &open.store());
  warn_about(query, options, open.store(), monitor);
  QueryStore answering = open.store_for(query, options, monitor);
  monitor.begin_counting_rows("answer");
  const std::string format =
      options.choose_format ? options.choose_format(static_cast<QueryForm>(query.form)) : options.format;
  const AnswerOptions how{format, options.explicit_only, query.prefixes, options.guard_formulas, &monitor};
  write_output(output, [&](TextOutput& out) { answer_query(query, answering.get(), how, out); });
}

ChangeSummary change_files(const std::vector<std::string>& paths, const ChangeOptions& options,
                           Direction direction, OpenDatabase& open) {
  return open.change(options.review, [&](Snapshot& snapshot, Monitor& monitor) {
    Spill spill(snapshot);
    return update_store(paths, options, direction, snapshot.store(), monitor, &spill);
  });
}

ChangeSummary change_facts(std::span<const RdfStatement> facts, const ChangeOptions& options,
                           Direction direction, OpenDatabase& open) {
  return open.change(options.review, [&](Snapshot& snapshot, Monitor& monitor) {
    return apply_given_facts(facts, options, direction, snapshot.store(), monitor);
  });
}

}  // namespace

Database::Database(const std::string& path, Access access, Settings settings)
    : state_(std::make_unique<State>(path, access, std::move(settings))) {}

Database::Database(Database&&) noexcept = default;
Database& Database::operator=(Database&&) noexcept = default;
Database::~Database() = default;

void Database::set_cancellation(Cancellation cancellation) {
  state_->set_cancellation(std::move(cancellation));
}

ChangeSummary Database::load(const std::vector<std::string>& paths, const ChangeOptions& options) {
  return change_files(paths, options, Direction::load, *state_);
}

ChangeSummary Database::remove(const std::vector<std::string>& paths, const ChangeOptions& options) {
  return change_files(paths, options, Direction::remove, *state_);
}

ChangeSummary Database::load_facts(std::span<const RdfStatement> facts, const ChangeOptions& options) {
  return change_facts(facts, options, Direction::load, *state_);
}

ChangeSummary Database::remove_facts(std::span<const RdfStatement> facts, const ChangeOptions& options) {
  return change_facts(facts, options, Direction::remove, *state_);
}

ChangeSummary Database::load_text(std::string_view text, const ChangeOptions& options, TextTarget target) {
  return state_->change(options.review, [&](Snapshot& snapshot, Monitor& monitor) {
    return apply_given_text(text, options, target, snapshot.store(), monitor);
  });
}

void Database::begin() { state_->begin(); }
void Database::commit() { state_->commit(); }
void Database::rollback() { state_->rollback(); }

ChangeSummary Database::update(std::string_view text, const UpdateOptions& options) {
  return state_->change(options.review, [&](Snapshot& snapshot, Monitor& monitor) {
    Store& store = snapshot.store();
    monitor.begin("parse");
    Spill spill(snapshot);
    return apply_update(parse_request(text, options, stored_prefixes(store)), options, store, monitor,
                        &spill);
  });
}

ChangeSummary Database::map(const std::string& mapping, const MapOptions& options, const ChangeOptions& how) {
  return state_->change(how.review, [&](Snapshot& snapshot, Monitor& monitor) {
    return map_into(mapping, options, how, snapshot.store(), monitor);
  });
}

ChangeSummary Database::drop_sources(const std::vector<std::string>& names, const ChangeOptions& options) {
  return state_->change(options.review, [&](Snapshot& snapshot, Monitor& monitor) {
    return stoa::drop_sources(names, options, snapshot.store(), monitor);
  });
}

void Database::check_update(std::string_view text, const UpdateOptions& options) {
  state_->read([&](Monitor&) { parse_request(text, options, state_->prefixes()); });
}

Timing Database::query(std::string_view text, const Output& output, const QueryOptions& options) {
  Timing timing;
  state_->read([&](Monitor& monitor) {
    monitor.begin("parse");
    try {
      answer(text, output, options, *state_, monitor);
    } catch (const BeyondXml& fault) {
      throw FormatError(fault.what());
    }
    timing.phases = phase_times(monitor);
  });
  return timing;
}

RowCursor Database::rows(std::string_view text, const QueryOptions& options) {
  std::unique_ptr<RowCursor::State> cursor;
  state_->read([&](Monitor& monitor) {
    std::unique_ptr<Snapshot> snapshot = state_->lasting_snapshot();
    Query query = parse_query(text, options, &snapshot->store());
    warn_about(query, options, snapshot->store(), monitor);
    cursor = std::make_unique<RowCursor::State>(std::move(query), QueryStore::facts_for(options),
                                                std::move(snapshot), state_->settings());
  });
  return RowCursor(std::move(cursor));
}

std::vector<std::string> Database::for_each_row(std::string_view text, const RowVisitor& visit,
                                                const QueryOptions& options) {
  std::vector<std::string> variables;
  state_->read([&](Monitor& monitor) {
    Query query = parse_query(text, options, &state_->store());
    warn_about(query, options, state_->store(), monitor);
    variables = column_names(query);
    QueryStore store = state_->store_for(query, options, monitor);
    monitor.begin_counting_rows("answer");
    answer_in_rows(query, store.get(), options.explicit_only, monitor,
                   RowDelivery(visit, *store.get().dictionary));
  });
  return variables;
}

std::string Database::plan(std::string_view text, const QueryOptions& options) {
  std::string plan;
  state_->read([&](Monitor& monitor) {
    Query query = parse_query(text, options, &state_->store());
    QueryStore store = state_->store_for(query, options, monitor);
    plan = describe_plan(query, store.get(), options.explicit_only);
  });
  return plan;
}

void Database::analyze(std::string_view text, const Output& output, const QueryOptions& options) {
  std::string report;
  try {
    state_->read([&](Monitor& monitor) {
      Query query = parse_query(text, options, &state_->store());
      warn_about(query, options, state_->store(), monitor);
      QueryStore store = state_->store_for(query, options, monitor);
      monitor.begin_counting_rows("answer");
      analyze_query(query, store.get(), options.explicit_only, monitor, report);
    });
  } catch (const Error&) {
    if (!report.empty()) write_text(report, output);
    throw;
  }
  write_text(report, output);
}

void Database::check_query(std::string_view text, const QueryOptions& options) {
  state_->read([&](Monitor&) { parse_query(text, options, &state_->store()); });
}

QueryForm Database::form_of(std::string_view text, const QueryOptions& options) {
  QueryForm form{};
  state_->read(
      [&](Monitor&) { form = static_cast<QueryForm>(parse_query(text, options, &state_->store()).form); });
  return form;
}

Timing Database::export_facts(const Output& output, const ExportOptions& options) {
  using Facts = ExportOptions::Facts;
  Timing timing;
  state_->read([&](Monitor& monitor) {
    monitor.begin("export");
    if (!options.predicate.empty()) {
      write_output(output, [&](TextOutput& out) { export_predicate(options, state_->store(), out); });
      timing.phases = phase_times(monitor);
      return;
    }
    const Format format = graph_format(options.format);
    const FactKinds kinds = options.facts == Facts::all      ? FactKinds::all
                            : options.facts == Facts::loaded ? FactKinds::told
                                                             : FactKinds::inferred;
    write_output(output, [&](TextOutput& out) {
      export_graph(state_->store(), kinds, format, out, monitor, state_->prefixes(),
                   options.sorted ? TripleOrder::sorted : TripleOrder::any);
    });
    timing.phases = phase_times(monitor);
  });
  return timing;
}

void Database::explain(std::string_view fact, const Output& output, const ExplainOptions& options) {
  state_->read([&](Monitor& monitor) {
    write_output(output,
                 [&](TextOutput& out) { explain_stored(fact, options, state_->store(), out, monitor); });
  });
}

ValidationSummary Database::validate(const std::vector<std::string>& shapes, const Output& output,
                                     const ValidateOptions& options) {
  ValidationSummary summary;
  state_->read([&](Monitor& monitor) {
    const ShapeValidation validation(shapes, options, state_->store(), monitor);
    monitor.begin("write");
    if (options.on_results)
      validation.for_each_result(RowDelivery(options.on_results, *state_->store().dictionary));
    if (options.format != "none") write_output(output, [&](TextOutput& out) { validation.write(out); });
    summary = validation.summary();
    summary.timing.phases = phase_times(monitor);
  });
  state_->forget_computed_terms();
  return summary;
}

Statistics Database::statistics() {
  Statistics statistics;
  state_->read([&](Monitor&) {
    statistics = statistics_of(state_->store());
    statistics.terms = state_->stored_terms();
    statistics.bytes_on_disk = state_->blocks()->folder().bytes_on_disk();
  });
  return statistics;
}

std::vector<SourceSummary> Database::sources() {
  std::vector<SourceSummary> sources;
  state_->read([&](Monitor&) { sources = summarise_sources(state_->store()); });
  return sources;
}

std::vector<RuleSummary> Database::rules(Rules which) {
  std::vector<RuleSummary> rules;
  state_->read([&](Monitor&) { rules = summarise_rules(which, state_->store()); });
  return rules;
}

Contents Database::contents() {
  Contents contents;
  state_->read([&](Monitor&) { contents = contents_of(state_->store()); });
  return contents;
}

void Database::write_void(const Output& output, const std::string& format) {
  state_->read([&](Monitor&) {
    const Format syntax = graph_format(format);
    const Contents contents = contents_of(state_->store());
    write_output(output,
                 [&](TextOutput& out) { stoa::write_void(contents, syntax, state_->prefixes(), out); });
  });
}

std::vector<Fact> Database::facts_about(std::string_view term, Position position, uint64_t limit) {
  std::vector<Fact> facts;
  state_->read([&](Monitor&) { facts = find_facts_about(term, position, limit, state_->store()); });
  return facts;
}

std::vector<FactGroup> Database::fact_groups(std::string_view term, Position position, Window window,
                                             std::string_view predicate) {
  std::vector<FactGroup> groups;
  state_->read(
      [&](Monitor&) { groups = find_fact_groups(term, position, window, predicate, state_->store()); });
  return groups;
}

ClassView Database::class_view(std::string_view term) {
  ClassView view;
  state_->read([&](Monitor& monitor) { view = state_->class_tree(monitor).view(term); });
  return view;
}

std::map<std::string, std::string> Database::labels(const std::vector<std::string>& terms) {
  std::map<std::string, std::string> labels;
  state_->read([&](Monitor&) { labels = find_labels(terms, state_->store()); });
  return labels;
}

std::vector<std::string> Database::iris_named(std::string_view search, Sought sought, uint64_t most) {
  std::vector<std::string> iris;
  state_->read([&](Monitor&) { iris = find_iris_named(search, sought, most, state_->store()); });
  return iris;
}

ViolationList Database::violations(Window window) {
  ViolationList list;
  state_->read([&](Monitor&) { list = list_violations(window, state_->store()); });
  return list;
}

std::map<std::string, std::string> Database::prefixes() {
  Prefixes prefixes;
  state_->read([&](Monitor&) { prefixes = state_->prefixes(); });
  return {prefixes.begin(), prefixes.end()};
}

void Database::refresh() { state_->refresh(); }

Verification Database::verify() {
  Verification verification;
  state_->read([&](Monitor& monitor) {
    const Inventory inventory(state_->blocks());
    verification = {inventory.size(), inventory.verify(monitor)};
  });
  return verification;
}

uint64_t Database::backup(const std::string& path) {
  uint64_t bytes = 0;
  state_->read([&](Monitor& monitor) {
    const Inventory inventory(state_->blocks());
    BlockStore target(path, Folder::Access::create);
    inventory.copy_to(target, monitor);
    bytes = target.folder().bytes_on_disk();
  });
  return bytes;
}

std::string_view to_string(Reasoning reasoning) {
  constexpr std::array kNames{"none", "rdfs", "rl", "horn", "dl"};
  return kNames.at(static_cast<size_t>(reasoning));
}

void check_query(std::string_view text, const QueryOptions& options) {
  run_operation({.threads = 1}, [&](Monitor&) { parse_query(text, options, nullptr); });
}

void check_update(std::string_view text, const UpdateOptions& options) {
  run_operation({.threads = 1}, [&](Monitor&) { parse_request(text, options, {}); });
}

std::string read_text(const std::string& path) { return read_text_until({}, path); }

std::string read_text_until(const Cancellation& cancellation, const std::string& path) {
  std::string text;
  run_operation({.threads = 1, .cancellation = cancellation},
                [&](Monitor&) { text = TextInput(path).read_all(); });
  return text;
}

void stream_text(const std::string& path, const std::function<void(std::string_view)>& on_piece) {
  stream_text_until({}, path, on_piece);
}

void stream_text_until(const Cancellation& cancellation, const std::string& path,
                       const std::function<void(std::string_view)>& on_piece) {
  std::optional<TextInput> input;
  std::string piece(size_t{1} << 16, '\0');
  for (size_t size = 1; size != 0;) {
    run_operation({.threads = 1, .cancellation = cancellation}, [&](Monitor&) {
      if (!input) input.emplace(path, nullptr, TextInput::Pace::dialogue);
      size = input->text().read(piece.data(), piece.size());
    });
    if (size != 0) on_piece({piece.data(), size});
  }
}

std::string iri_of_file(const std::string& path) { return file_iri(path); }

}  // namespace stoa
