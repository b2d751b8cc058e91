// stoa._native, which python/stoa/_native.pyi describes. The package's own classes are thin layers over it.

#include <pybind11/stl.h>

#include "python/native/caller.h"
#include "python/native/options.h"
#include "python/native/term_rows.h"
#include "python/native/text_columns.h"

namespace stoa::python {
namespace {

namespace py = pybind11;

using Paths = std::vector<std::string>;
using Path = std::optional<std::string>;

// Into the file if there is one, else into `text`.
Output output_to(const Path& path, std::string& text) {
  if (path) return {*path};
  return {.write = [&text](std::string_view piece) { text += piece; }};
}

class Cursor {
 public:
  Cursor(RowCursor rows, std::stop_source stop, std::shared_ptr<Caller> caller)
      : variables_(rows.variables()),
        rows_(std::move(rows)),
        stop_(std::move(stop)),
        caller_(std::move(caller)) {}

  const std::vector<std::string>& variables() const { return variables_; }

  // The list is empty at the end.
  py::list next_rows(const py::tuple& makers) {
    constexpr size_t kBatchRows = 1024;
    TermRows rows;
    const auto fetch = [&](const Cancellation& /*cancellation*/) {
      while (rows_ && rows.size() < kBatchRows && rows_->next()) rows.add(rows_->row(), 1);
    };
    caller_->call(fetch, Caller::Warnings::shown, stop_);
    return rows.to_python(makers);
  }

  void close() {
    stop_.request_stop();
    caller_->call([&](const Cancellation& /*cancellation*/) { rows_.reset(); });
  }

 private:
  std::vector<std::string> variables_;
  std::optional<RowCursor> rows_;
  std::stop_source stop_;
  std::shared_ptr<Caller> caller_;
};

class Handle {
 public:
  Handle(const std::string& path, bool is_read_only, const py::dict& settings)
      : caller_(std::make_shared<Caller>(settings)) {
    caller_->call([&](const Cancellation& cancellation) {
      Settings own = caller_->settings();
      own.cancellation = cancellation;
      database_.emplace(path, is_read_only ? Database::Access::read : Database::Access::create,
                        std::move(own));
    });
  }

  void close() {
    caller_->call([&](const Cancellation& /*cancellation*/) { database_.reset(); });
  }

  void call(const std::function<void(Database&)>& work, Caller::Warnings warnings = Caller::Warnings::shown,
            std::stop_source stop = {}) {
    const auto on_database = [&](const Cancellation& cancellation) {
      if (!database_) throw Error(Error::Kind::usage, "the database is closed");
      database_->set_cancellation(cancellation);
      work(*database_);
    };
    caller_->call(on_database, warnings, std::move(stop));
  }

  py::dict change(const std::function<ChangeSummary(Database&)>& work) {
    ChangeSummary summary;
    call([&](Database& database) { summary = work(database); });
    return as_dict(summary);
  }

  py::bytes write(const Path& path, const std::function<void(Database&, const Output&)>& work) {
    std::string text;
    call([&](Database& database) { work(database, output_to(path, text)); });
    return text;
  }

  template <class Rows>
  std::vector<std::string> gather(const std::string& text, const py::dict& given, Rows& rows) {
    const QueryOptions options = query_options(given);
    std::vector<std::string> variables;
    const auto add = [&](std::span<const RdfTerm> terms, size_t count) { rows.add(terms, count); };
    call([&](Database& database) { variables = database.for_each_row(text, add, options); },
         given.contains("quiet") ? Caller::Warnings::dropped : Caller::Warnings::shown);
    return variables;
  }

  std::unique_ptr<Cursor> open_cursor(const std::string& text, const py::dict& given) {
    const QueryOptions options = query_options(given);
    const std::stop_source stop;
    std::optional<RowCursor> rows;
    call([&](Database& database) { rows = database.rows(text, options); }, Caller::Warnings::shown, stop);
    return std::make_unique<Cursor>(std::move(rows).value(), stop, caller_);
  }

 private:
  std::shared_ptr<Caller> caller_;
  std::optional<Database> database_;
};

void add_changes(py::class_<Handle>& handle) {
  handle.def("change_files", [](Handle& self, const Paths& paths, bool removes, const py::dict& given) {
    const ChangeOptions options = change_options(given);
    return self.change(
        [&](Database& d) { return removes ? d.remove(paths, options) : d.load(paths, options); });
  });
  handle.def("change_facts", [](Handle& self, const py::list& facts, bool removes, const py::dict& given) {
    const ChangeOptions options = change_options(given);
    const std::vector<RdfStatement> statements = statements_of(facts);
    return self.change([&](Database& d) {
      return removes ? d.remove_facts(statements, options) : d.load_facts(statements, options);
    });
  });
  handle.def("load_text", [](Handle& self, const std::string& text, const py::dict& given) {
    const ChangeOptions options = change_options(given);
    return self.change([&](Database& d) {
      return d.load_text(text, options,
                         options.replace ? TextTarget::replaced_graph : TextTarget::any_graphs);
    });
  });
  handle.def("update", [](Handle& self, const std::string& text, const std::string& base) {
    return self.change([&](Database& d) { return d.update(text, {.base = base}); });
  });
  handle.def("begin", [](Handle& self) { self.call(&Database::begin); });
  handle.def("commit", [](Handle& self) { self.call(&Database::commit); });
  handle.def("rollback", [](Handle& self) { self.call(&Database::rollback); });
  handle.def("refresh", [](Handle& self) { self.call(&Database::refresh); });
}

void add_queries(py::class_<Handle>& handle) {
  handle.def("rows",
             [](Handle& self, const std::string& text, const py::dict& given, const py::tuple& makers) {
               TermRows rows;
               const std::vector<std::string> variables = self.gather(text, given, rows);
               return py::make_tuple(variables, rows.to_python(makers));
             });
  handle.def("columns", [](Handle& self, const std::string& text, const py::dict& given) {
    TextColumns columns;
    const std::vector<std::string> variables = self.gather(text, given, columns);
    return py::make_tuple(variables, columns.take());
  });
  handle.def("cursor", &Handle::open_cursor);
  handle.def("form_of", [](Handle& self, const std::string& text, const py::dict& given) {
    const QueryOptions options = query_options(given);
    QueryForm form{};
    self.call([&](Database& d) { form = d.form_of(text, options); });
    return std::array{"SELECT", "ASK", "CONSTRUCT", "DESCRIBE"}.at(static_cast<size_t>(form));
  });
  handle.def(
      "write_answer", [](Handle& self, const std::string& text, const Path& path, const py::dict& given) {
        const QueryOptions options = query_options(given);
        return self.write(path, [&](Database& d, const Output& output) { d.query(text, output, options); });
      });
}

void add_reports(py::class_<Handle>& handle) {
  handle.def("export", [](Handle& self, const Path& path, const py::dict& given) {
    const ExportOptions options = export_options(given);
    return self.write(path, [&](Database& d, const Output& output) { d.export_facts(output, options); });
  });
  handle.def("explain", [](Handle& self, const std::string& fact, const std::string& format) {
    return self.write(
        {}, [&](Database& d, const Output& output) { d.explain(fact, output, {.format = format}); });
  });
  handle.def("validate", [](Handle& self, const Paths& shapes, const Path& path, const py::dict& given,
                            const py::tuple& makers) {
    ValidateOptions options = validate_options(given);
    TermRows results;
    if (!path)
      options.on_results = [&](std::span<const RdfTerm> terms, size_t count) { results.add(terms, count); };
    ValidationSummary summary;
    const py::bytes report = self.write(
        path, [&](Database& d, const Output& output) { summary = d.validate(shapes, output, options); });
    return py::make_tuple(as_dict(summary), results.to_python(makers), report);
  });
  handle.def("statistics", [](Handle& self) {
    Statistics statistics;
    self.call([&](Database& d) { statistics = d.statistics(); });
    return as_dict(statistics);
  });
  handle.def("prefixes", [](Handle& self) {
    std::map<std::string, std::string> prefixes;
    self.call([&](Database& d) { prefixes = d.prefixes(); });
    return prefixes;
  });
}

// Returns the text that `work` writes.
py::bytes call_once(const py::dict& settings,
                    const std::function<void(const Output&, const Settings&)>& work) {
  Caller caller(settings);
  std::string text;
  caller.call([&](const Cancellation& cancellation) {
    Settings own = caller.settings();
    own.cancellation = cancellation;
    work(output_to({}, text), own);
  });
  return text;
}

void add_functions(py::module_& module) {
  module.def("classify", [](const Paths& paths, const py::dict& given, const py::dict& settings) {
    const ClassifyOptions options = classify_options(given);
    ClassifyReport report;
    const py::bytes pairs = call_once(settings, [&](const Output& output, const Settings& own) {
      report = classify(paths, output, options, own);
    });
    return py::make_tuple(pairs, report.uncovered.counts);
  });
  module.def("run", [](const std::string& path, const py::dict& given, const py::dict& settings) {
    const RunOptions options = run_options(given);
    return call_once(settings, [&](const Output& output, const Settings& own) {
      run_program(path, output, options, own);
    });
  });
}

}  // namespace
}  // namespace stoa::python

PYBIND11_MODULE(_native, module) {
  using namespace stoa::python;
  module.attr("VERSION") = STOA_VERSION;
  py::register_local_exception_translator(
      [](std::exception_ptr failure) {  // NOLINT(performance-unnecessary-value-param)
        try {
          if (failure) std::rethrow_exception(failure);
        } catch (const stoa::Error& error) {
          raise_as_python_error(error);
        }
      });
  py::class_<Bytes>(module, "Bytes", py::buffer_protocol()).def_buffer([](const Bytes& bytes) {
    return py::buffer_info(reinterpret_cast<const uint8_t*>(bytes.data()),
                           static_cast<py::ssize_t>(bytes.size()));
  });
  py::class_<Cursor>(module, "Cursor")
      .def_property_readonly("variables", &Cursor::variables)
      .def("next_rows", &Cursor::next_rows)
      .def("close", &Cursor::close);
  py::class_<Handle> handle(module, "Handle");
  handle.def(py::init<const std::string&, bool, const py::dict&>()).def("close", &Handle::close);
  add_changes(handle);
  add_queries(handle);
  add_reports(handle);
  add_functions(module);
}
