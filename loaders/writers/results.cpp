#include "loaders/writers/results.h"

#include <fmt/core.h>

#include <functional>
#include <mutex>

#include "core/fault.h"
#include "loaders/dsv/cells.h"
#include "loaders/dsv/formula_guard.h"
#include "loaders/writers/row_gatherer.h"
#include "loaders/writers/table_writer.h"
#include "loaders/xml/xml_text.h"

namespace stoa {
namespace {

// A format with one piece of text for each row.
class RowWriter : public ResultWriter {
 public:
  RowWriter(const Dictionary& dictionary, TextOutput& output)
      : output_(output), gatherer_(dictionary, std::bind_front(&RowWriter::write_batch, this)) {}

  void begin(const std::vector<std::string>& variables) override {
    variables_ = variables;
    output_.write(header());
  }

  void rows(Columns columns, size_t count) override { gatherer_.add(columns, count); }

  void end() override {
    gatherer_.finish();
    if (!footer().empty()) output_.write(footer());
  }

  void boolean(bool answer) override { output_.write(answer ? "true\n" : "false\n"); }

 protected:
  virtual std::string header() const = 0;
  virtual std::string_view footer() const { return ""; }
  virtual void append_row(std::string& out, Columns columns, size_t row, KeyReader& keys) const = 0;
  virtual void write_rows(std::string_view text) { output_.write(text); }

  std::string each_variable(std::string_view pattern, std::string_view separator) const {
    std::string text;
    for (const std::string& name : variables_)
      text.append(text.empty() ? "" : separator).append(fmt::format(fmt::runtime(pattern), name));
    return text;
  }

  static std::string blank_label(std::string_view key, TermId id) {
    std::string label;
    append_blank_label(label, key, id);
    return label;
  }

  TextOutput& output_;
  std::vector<std::string> variables_;

 private:
  void write_batch(Columns columns, size_t count, KeyReader& keys) {
    std::string text;
    for (size_t row = 0; row < count; ++row) {
      keys.trim();
      append_row(text, columns, row, keys);
    }
    write_rows(text);
  }

  RowGatherer gatherer_;
};

class TsvWriter : public RowWriter {
 public:
  using RowWriter::RowWriter;

 private:
  std::string header() const override { return each_variable("?{}", "\t") + '\n'; }

  void append_row(std::string& out, Columns columns, size_t row, KeyReader& keys) const override {
    for (size_t c = 0; c < columns.size(); ++c) {
      if (c != 0) out += '\t';
      if (const TermId id = columns[c][row]; id != kNoTerm) append_short(out, keys.key(id), id);
    }
    out += '\n';
  }
};

class CsvWriter : public RowWriter {
 public:
  CsvWriter(const Dictionary& dictionary, TextOutput& output, bool guard_formulas)
      : RowWriter(dictionary, output), guard_formulas_(guard_formulas) {}

  // The standard has no CSV for ASK. This is the table that Jena reads.
  void boolean(bool answer) override { output_.write(fmt::format("_askResult\r\n{}\r\n", answer)); }

 private:
  std::string header() const override { return each_variable("{}", ",") + "\r\n"; }

  std::string cell_of(TermId id, KeyReader& keys) const {
    const std::string_view key = keys.key(id);
    if (is_blank(key)) return "_:" + blank_label(key, id);
    const LiteralParts parts = is_iri(key) ? LiteralParts{.lexical = iri_of(key)} : split_literal(key);
    std::string cell;
    if (guard_formulas_ && is_spreadsheet_formula(parts.lexical, parts.datatype)) cell += kFormulaGuard;
    cell += parts.lexical;
    return cell;
  }

  void append_row(std::string& out, Columns columns, size_t row, KeyReader& keys) const override {
    const size_t start = out.size();
    for (size_t c = 0; c < columns.size(); ++c) {
      if (c != 0) out += ',';
      if (columns[c][row] != kNoTerm) append_quoted_cell(out, cell_of(columns[c][row], keys), ',');
    }
    // Readers pass over an empty line.
    if (columns.size() == 1 && out.size() == start) out += "\"\"";
    out += "\r\n";
  }

  bool guard_formulas_;
};

class JsonWriter : public RowWriter {
 public:
  using RowWriter::RowWriter;

  void boolean(bool answer) override {
    output_.write(fmt::format("{{\"head\":{{}},\"boolean\":{}}}\n", answer));
  }

 private:
  std::string header() const override {
    return R"({"head":{"vars":[)" + each_variable("\"{}\"", ",") + R"(]},"results":{"bindings":[)";
  }

  std::string_view footer() const override { return "\n]}}\n"; }

  // Every escape that N-Triples writes in a string is one of JSON's too.
  static void append_member(std::string& out, std::string_view name, std::string_view text) {
    append_ntriples(out.append(",\"").append(name).append("\":"), literal_key(text), kNoTerm);
  }

  void append_row(std::string& out, Columns columns, size_t row, KeyReader& keys) const override {
    out += ",\n{";
    for (size_t c = 0; c < columns.size(); ++c) {
      const TermId id = columns[c][row];
      if (id == kNoTerm) continue;
      const std::string_view key = keys.key(id);
      out += fmt::format(R"({}"{}":{{"type":"{}")", out.ends_with('{') ? "" : ",", variables_[c],
                         is_iri(key)     ? "uri"
                         : is_blank(key) ? "bnode"
                                         : "literal");
      if (is_literal(key)) {
        const LiteralParts parts = split_literal(key);
        append_member(out, "value", parts.lexical);
        if (!parts.language.empty()) append_member(out, "xml:lang", parts.language);
        if (!parts.datatype.empty()) append_member(out, "datatype", parts.datatype);
      } else {
        append_member(out, "value", is_iri(key) ? std::string(iri_of(key)) : blank_label(key, id));
      }
      out += '}';
    }
    out += '}';
  }

  void write_rows(std::string_view text) override {
    const std::lock_guard lock(mutex_);
    output_.write(text.substr(std::exchange(first_, false) ? 1 : 0));
  }

  std::mutex mutex_;
  bool first_ = true;
};

class XmlWriter : public RowWriter {
 public:
  using RowWriter::RowWriter;

  void boolean(bool answer) override {
    output_.write(fmt::format("{}<head/>\n<boolean>{}</boolean>\n</sparql>\n", kStart, answer));
  }

 private:
  static constexpr std::string_view kStart =
      "<?xml version=\"1.0\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

  std::string header() const override {
    return fmt::format("{}<head>{}</head>\n<results>\n", kStart,
                       each_variable(R"(<variable name="{}"/>)", ""));
  }

  std::string_view footer() const override { return "</results>\n</sparql>\n"; }

  static void append_term(std::string& out, TermId id, KeyReader& keys) {
    const std::string_view key = keys.key(id);
    if (is_iri(key)) {
      append_xml_content(out.append("<uri>"), iri_of(key));
      out += "</uri>";
    } else if (is_blank(key)) {
      out += fmt::format("<bnode>{}</bnode>", blank_label(key, id));
    } else {
      const auto [lexical, datatype, language] = split_literal(key);
      out += "<literal";
      if (!language.empty() || !datatype.empty()) {
        out += language.empty() ? " datatype=\"" : " xml:lang=\"";
        append_xml_attribute(out, language.empty() ? datatype : language);
        out += '"';
      }
      append_xml_content(out.append(1, '>'), lexical);
      out += "</literal>";
    }
  }

  void append_row(std::string& out, Columns columns, size_t row, KeyReader& keys) const override {
    out += "<result>";
    for (size_t c = 0; c < columns.size(); ++c) {
      if (columns[c][row] == kNoTerm) continue;
      append_term(out.append("<binding name=\"").append(variables_[c]).append("\">"), columns[c][row], keys);
      out += "</binding>";
    }
    out += "</result>\n";
  }
};

}  // namespace

std::unique_ptr<ResultWriter> make_result_writer(std::string_view format, const Dictionary& dictionary,
                                                 TextOutput& output, const Prefixes& prefixes,
                                                 bool guard_formulas) {
  if (format == "tsv") return std::make_unique<TsvWriter>(dictionary, output);
  if (format == "csv") return std::make_unique<CsvWriter>(dictionary, output, guard_formulas);
  if (format == "json") return std::make_unique<JsonWriter>(dictionary, output);
  if (format == "xml") return std::make_unique<XmlWriter>(dictionary, output);
  if (format == "table") return make_table_writer(dictionary, output, prefixes);
  throw Fault(
      fmt::format("solutions cannot be written as '{}'; the formats are table, tsv, csv, json and xml",
                  format),
      FaultKind::usage);
}

}  // namespace stoa
