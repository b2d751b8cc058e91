#include "query/results.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <mutex>

#include "core/fault.h"
#include "core/unicode.h"
#include "core/value.h"
#include "loaders/dsv/cells.h"
#include "query/abbreviator.h"

namespace stoa {
namespace {

// A format with one piece of text for each row.
class RowWriter : public ResultWriter {
 public:
  RowWriter(const Dictionary& dictionary, TextOutput& output) : dictionary_(dictionary), output_(output) {}

  void begin(const std::vector<std::string>& variables) override {
    variables_ = variables;
    output_.write(header());
  }

  void rows(Columns columns, size_t count) override {
    std::string text;
    for (size_t row = 0; row < count; ++row) append_row(text, columns, row);
    write_rows(text);
  }

  void boolean(bool answer) override { output_.write(answer ? "true\n" : "false\n"); }

 protected:
  virtual std::string header() const = 0;
  virtual void append_row(std::string& out, Columns columns, size_t row) const = 0;
  virtual void write_rows(std::string_view text) { output_.write(text); }

  std::string each_variable(std::string_view pattern, std::string_view separator) const {
    std::string text;
    for (const std::string& name : variables_)
      text.append(text.empty() ? "" : separator).append(fmt::format(fmt::runtime(pattern), name));
    return text;
  }

  std::string blank_label(TermId id) const {
    std::string label;
    append_ntriples(label, dictionary_.key(id), id);
    return label.substr(2);
  }

  const Dictionary& dictionary_;
  TextOutput& output_;
  std::vector<std::string> variables_;
};

class TsvWriter : public RowWriter {
 public:
  using RowWriter::RowWriter;

 private:
  std::string header() const override { return each_variable("?{}", "\t") + '\n'; }

  void append_row(std::string& out, Columns columns, size_t row) const override {
    for (size_t c = 0; c < columns.size(); ++c) {
      if (c != 0) out += '\t';
      if (const TermId id = columns[c][row]; id != kNoTerm) append_short(out, dictionary_.key(id), id);
    }
    out += '\n';
  }
};

class CsvWriter : public RowWriter {
 public:
  using RowWriter::RowWriter;

 private:
  std::string header() const override { return each_variable("{}", ",") + "\r\n"; }

  // Text that a spreadsheet would run as a formula gets the apostrophe that keeps it text.
  std::string cell_of(TermId id) const {
    const std::string_view key = dictionary_.key(id);
    if (is_blank(key)) return "_:" + blank_label(id);
    const std::string text(is_iri(key) ? iri_of(key) : split_literal(key).lexical);
    const bool formula = text.find_first_of("=+-@\t\r") == 0 && !Value::of_key(key).is_number();
    return formula ? '\'' + text : text;
  }

  void append_row(std::string& out, Columns columns, size_t row) const override {
    for (size_t c = 0; c < columns.size(); ++c) {
      if (c != 0) out += ',';
      if (columns[c][row] != kNoTerm) append_quoted_cell(out, cell_of(columns[c][row]), ',');
    }
    out += "\r\n";
  }
};

class JsonWriter : public RowWriter {
 public:
  using RowWriter::RowWriter;

  void end() override { output_.write("\n]}}\n"); }
  void boolean(bool answer) override {
    output_.write(fmt::format("{{\"head\":{{}},\"boolean\":{}}}\n", answer));
  }

 private:
  std::string header() const override {
    return R"({"head":{"vars":[)" + each_variable("\"{}\"", ",") + R"(]},"results":{"bindings":[)";
  }

  // Every escape that N-Triples writes in a string is one of JSON's too.
  static void append_member(std::string& out, std::string_view name, std::string_view text) {
    append_ntriples(out.append(",\"").append(name).append("\":"), literal_key(text), kNoTerm);
  }

  void append_row(std::string& out, Columns columns, size_t row) const override {
    out += ",\n{";
    for (size_t c = 0; c < columns.size(); ++c) {
      const TermId id = columns[c][row];
      if (id == kNoTerm) continue;
      const std::string_view key = dictionary_.key(id);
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
        append_member(out, "value", is_iri(key) ? std::string(iri_of(key)) : blank_label(id));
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

  void end() override { output_.write("</results>\n</sparql>\n"); }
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

  static std::string escaped(std::string_view text) {
    std::string out;
    for (const char c : text) {
      if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t' && c != '\r') {
        throw Fault(fmt::format("a result holds U+{:04X}, which XML cannot; use --format json or tsv",
                                static_cast<int>(c)));
      }
      out += c == '<' || c == '>' || c == '&' || c == '"' || c == '\r'
                 ? fmt::format("&#{};", static_cast<int>(c))
                 : std::string(1, c);
    }
    return out;
  }

  std::string element_of(TermId id) const {
    const std::string_view key = dictionary_.key(id);
    if (is_iri(key)) return fmt::format("<uri>{}</uri>", escaped(iri_of(key)));
    if (is_blank(key)) return fmt::format("<bnode>{}</bnode>", blank_label(id));
    const auto [lexical, datatype, language] = split_literal(key);
    const std::string attribute = !language.empty()   ? fmt::format(R"( xml:lang="{}")", language)
                                  : !datatype.empty() ? fmt::format(R"( datatype="{}")", escaped(datatype))
                                                      : "";
    return fmt::format("<literal{}>{}</literal>", attribute, escaped(lexical));
  }

  void append_row(std::string& out, Columns columns, size_t row) const override {
    out += "<result>";
    for (size_t c = 0; c < columns.size(); ++c) {
      if (columns[c][row] != kNoTerm)
        out += fmt::format(R"(<binding name="{}">{}</binding>)", variables_[c], element_of(columns[c][row]));
    }
    out += "</result>\n";
  }
};

// The first rows decide the columns' widths; later ones stream.
class TableWriter : public ResultWriter {
 public:
  TableWriter(const Dictionary& dictionary, TextOutput& output, const Prefixes& prefixes)
      : dictionary_(dictionary), output_(output), abbreviator_(prefixes) {}

  void begin(const std::vector<std::string>& variables) override {
    std::vector<std::string>& header = held_.emplace_back();
    for (const std::string& name : variables) header.push_back('?' + name);
  }

  void rows(Columns columns, size_t count) override {
    const std::lock_guard lock(mutex_);
    for (size_t row = 0; row < count; ++row) {
      std::vector<std::string>& cells = held_.emplace_back(columns.size());
      for (size_t c = 0; c < columns.size(); ++c) {
        if (const TermId id = columns[c][row]; id != kNoTerm)
          abbreviator_.append(cells[c], dictionary_.key(id), id);
        cells[c] = printable(cells[c]);
      }
    }
    total_ += count;
    if (held_.size() >= kMeasuredRows) write_held();
  }

  void end() override {
    write_held();
    output_.write(fmt::format("({} row{})\n", total_, total_ == 1 ? "" : "s"));
  }

  void boolean(bool answer) override { output_.write(answer ? "true\n" : "false\n"); }

 private:
  static constexpr size_t kMeasuredRows = 1000;
  static constexpr size_t kWidestColumn = 100;

  static size_t width_of(std::string_view text) {
    size_t width = 0;
    for (const char32_t c : to_characters(text))
      width += static_cast<size_t>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(c)));
    return width;
  }

  void measure() {
    std::vector<std::string> rule(held_[0].size());
    widths_.resize(rule.size());
    for (size_t c = 0; c < rule.size(); ++c) {
      for (const auto& cells : held_)
        widths_[c] = std::max(widths_[c], std::min(width_of(cells[c]), kWidestColumn));
      rule[c].assign(widths_[c], '-');
    }
    held_.insert(held_.begin() + 1, rule);
  }

  void write_held() {
    if (!std::exchange(measured_, true)) measure();
    std::string text;
    for (const std::vector<std::string>& cells : std::exchange(held_, {})) {
      for (size_t c = 0; c < cells.size(); ++c) {
        text += cells[c];
        if (c + 1 < cells.size()) text.append(widths_[c] - std::min(widths_[c], width_of(cells[c])) + 2, ' ');
      }
      text += '\n';
    }
    output_.write(text);
  }

  const Dictionary& dictionary_;
  TextOutput& output_;
  Abbreviator abbreviator_;
  std::mutex mutex_;
  std::vector<std::vector<std::string>> held_;
  std::vector<size_t> widths_;
  bool measured_ = false;
  uint64_t total_ = 0;
};

}  // namespace

std::unique_ptr<ResultWriter> make_result_writer(std::string_view format, const Dictionary& dictionary,
                                                 TextOutput& output, const Prefixes& prefixes) {
  if (format == "tsv") return std::make_unique<TsvWriter>(dictionary, output);
  if (format == "csv") return std::make_unique<CsvWriter>(dictionary, output);
  if (format == "json") return std::make_unique<JsonWriter>(dictionary, output);
  if (format == "xml") return std::make_unique<XmlWriter>(dictionary, output);
  if (format == "table") return std::make_unique<TableWriter>(dictionary, output, prefixes);
  throw Fault(
      fmt::format("solutions cannot be written as '{}'; the formats are table, tsv, csv, json and xml",
                  format),
      FaultKind::usage);
}

}  // namespace stoa
