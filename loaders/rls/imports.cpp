#include "loaders/rls/imports.h"

#include <fmt/core.h>

#include "core/vocabulary.h"
#include "loaders/dsv/layout.h"
#include "loaders/rdf/readers.h"
#include "loaders/text/archive.h"

namespace stoa {
namespace {

// Turns statements into rows: graph if there are four formats, then subject, predicate and object.
class StatementRows {
 public:
  StatementRows(const Transfer& import, Reading& reading, Collector& rows)
      : table_(import.table),
        reading_(reading),
        rows_(rows),
        default_graph_(reading.dictionary().intern(kDefaultGraphName)) {}

  bool operator()(std::span<const Statement> statements) const {
    Dictionary& dictionary = reading_.dictionary();
    for (const Statement& statement : statements) {
      if (added_ == table_.limit) break;
      if (statement.graph != kNoTerm && table_.formats.size() == 3) {
        throw Fault(Place{reading_.input().name()},
                    "this file has named graphs; import it as nquads or trig, with four columns");
      }
      const bool typed = table_.normalise && dictionary.is_literal(statement.object) &&
                         dictionary.key(statement.object).ends_with('>');
      const std::array all{
          statement.graph != kNoTerm ? statement.graph : default_graph_, statement.subject,
          statement.predicate,
          typed ? dictionary.intern(normalised(dictionary.key(statement.object))) : statement.object};
      const std::span<const TermId> terms = std::span(all).last(table_.formats.size());
      absl::InlinedVector<TermId, 4> row;
      bool fitting = true;
      for (size_t c = 0; c < terms.size(); ++c) {
        if (table_.formats[c] == CellFormat::skip) continue;
        fitting = fitting &&
                  (table_.formats[c] == CellFormat::any || fits(dictionary.key(terms[c]), table_.formats[c]));
        row.push_back(terms[c]);
      }
      if (!fitting) {
        reading_.note(Reading::Flaw::filtered, 0,
                      [&] { return reading_.input().name() + ": a statement has a value of another type"; });
        continue;
      }
      rows_.add_row(row);
      if (table_.limit) ++added_;
    }
    return added_ != table_.limit;
  }

 private:
  const DsvOptions& table_;
  Reading& reading_;
  Collector& rows_;
  TermId default_graph_;
  mutable uint64_t added_ = 0;  // counted only under a limit, when statements come in order
};

class Importer {
 public:
  Importer(RuleFile& file, const ReadOptions& options, Store& store, FactCollector& facts, Monitor& monitor)
      : file_(file), options_(options), store_(store), facts_(facts), monitor_(monitor) {}

  void run(size_t number, const std::string& path, bool in_database) {
    Transfer import = file_.imports[number];
    std::error_code error;
    if (path != "-" && !std::filesystem::exists(path, error) && !archive_around(path)) {
      throw Fault(import.origin.place, fmt::format("cannot import {}: {}", path,
                                                   error ? error.message() : "No such file or directory"));
    }
    TextInput input(path, &monitor_);
    ReadOptions options = options_;
    if (options.on_import) options.blank_scope = options.on_import(input, number);
    if (!import.base.empty()) options.base = import.base;
    // Programs written for Nemo count on it to drop a table's ragged rows.
    if (!in_database && !import.is_rdf && !options.strict) options.skip_invalid = true;
    Reading reading(input, store_, options, monitor_);
    if (import.is_rdf && !import.syntax) import.syntax = detect_format(input, options.strict);
    if (import.syntax == Format::rules) throw Fault(import.origin.place, path + " is a rule file, not RDF");
    std::optional<SliceGate::Hold> hold(options.gate);
    const std::optional<Predicate> predicate = settle_arity(import, input);
    if (!predicate) return;
    if (in_database && store_.dictionary->key(predicate->name) == rdf::kType) {
      throw Fault(
          import.origin.place,
          "importing into rdf:type is not supported; import into another predicate, and copy it with a rule");
    }
    Collector& rows = facts_.of(*predicate);
    if (import.is_rdf) {
      const StatementRows sink(import, reading, rows);
      hold.reset();
      read_rdf(reading, *import.syntax, sink, import.table.limit.has_value());
    } else {
      hold.reset();
      read_dsv(reading, import.table, rows);
    }
    reading.finish();
  }

 private:
  // Returns the number of columns.
  size_t settle_layout(DsvOptions& table, const TextInput& input, std::optional<size_t> columns) {
    DsvOptions given = table;
    given.skip_header = table.skip_header && !table.skipped_rows;
    const Layout layout = find_layout(input, given, columns);
    for (const std::string& doubt : layout.doubts)
      monitor_.warn(doubt + "; the import's delimiter and skip_rows can say otherwise");
    table.delimiter = layout.delimiter;
    table.has_trailing_separator = layout.has_trailing_separator;
    table.skipped_rows = table.skipped_rows.value_or(layout.rows_above);
    return layout.columns;
  }

  // From the formats, else from the rules, else from the file. Nothing for an empty file that no rule uses.
  std::optional<Predicate> settle_arity(Transfer& import, const TextInput& input) {
    const std::lock_guard lock(mutex_);
    std::vector<CellFormat>& formats = import.table.formats;
    std::optional<size_t> columns = formats.size();
    if (formats.empty()) columns = file_.arities.of(import.name);
    const bool has_graphs = import.syntax == Format::nquads || import.syntax == Format::trig;
    const size_t in_file = !import.is_rdf ? settle_layout(import.table, input, columns) : has_graphs ? 4 : 3;
    formats.resize(columns.value_or(in_file), CellFormat::any);
    if (import.is_rdf && formats.size() != 3 && formats.size() != 4) {
      throw Fault(import.origin.place,
                  fmt::format("a clash of arities: RDF has 3 columns, or 4 with graphs, not {}\n  {}",
                              formats.size(), import.origin.text));
    }
    if (formats.empty()) return std::nullopt;
    const Predicate predicate{
        import.name,
        static_cast<uint32_t>(std::ssize(formats) - std::ranges::count(formats, CellFormat::skip))};
    file_.arities.declare(predicate, import.origin.place, import.origin.text, *store_.dictionary);
    return predicate;
  }

  RuleFile& file_;
  const ReadOptions& options_;
  Store& store_;
  FactCollector& facts_;
  Monitor& monitor_;
  std::mutex mutex_;
};

}  // namespace

void run_imports(RuleFile& file, const std::filesystem::path& folder, const Dialect& dialect,
                 const ReadOptions& options, Store& store, FactCollector& facts, Monitor& monitor) {
  Importer importer(file, options, store, facts, monitor);
  for_each_file(file.imports.size(), [&](size_t i) {
    const std::string& resource = file.imports[i].resource;
    importer.run(i, resource == "-" ? resource : (folder / resource).lexically_normal().string(),
                 dialect.in_database);
  });
}

}  // namespace stoa
