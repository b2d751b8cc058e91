#include "loaders/writers/graph_writer.h"

#include <fmt/core.h>

#include "core/fault.h"
#include "core/vocabulary.h"

namespace stoa {
namespace {

bool is_terse(Format format) { return format == Format::turtle || format == Format::trig; }

}  // namespace

Format graph_format(std::string_view name) {
  const std::optional<Format> format = format_named(name);
  if (format && (is_writable(*format) || format == Format::rdfxml || format == Format::jsonld))
    return *format;
  throw Fault(
      fmt::format("facts cannot be written as '{}'; the formats are nt, nq, ttl, trig, rdfxml and jsonld",
                  name),
      FaultKind::usage);
}

// The text of one call: whole statements and whole graph blocks, so that any may follow any other.
class GraphWriter::Batch {
 public:
  Batch(const GraphWriter& writer, KeyReader& keys)
      : writer_(writer), terse_(is_terse(writer.format_)), keys_(keys) {}

  void add(TermId subject, TermId predicate, TermId object, TermId graph) {
    keys_.trim();
    if (subject != subject_.id) spell(subject_, subject);
    if (predicate != predicate_.id) spell_predicate(predicate);
    if (subject_.text.empty() || predicate_.text.empty() || object == kNoTerm) return;
    if (terse_) {
      start_terse(graph);
      append(text_, object);
      return;
    }
    append(text_.append(subject_.text).append(predicate_.text), object);
    if (graph != kNoTerm) append(text_.append(1, ' '), graph);
    text_ += " .\n";
  }

  const std::string& finish() {
    close_graph();
    return text_;
  }

 private:
  // A term with a space after it; no text if it may not stand in its position.
  struct Spelling {
    TermId id = kNoTerm;
    std::string text;
  };

  void append(std::string& out, TermId id, std::string_view key) const {
    terse_ ? writer_.abbreviator_.append(out, key, id) : append_ntriples(out, key, id);
  }
  void append(std::string& out, TermId id) { append(out, id, keys_.key(id)); }

  std::string_view spell(Spelling& spelling, TermId id) {
    const std::string_view key = id == kNoTerm ? "" : keys_.key(id);
    spelling.id = id;
    spelling.text.clear();
    if (is_iri(key) || is_blank(key)) {
      append(spelling.text, id, key);
      spelling.text += ' ';
    }
    return key;
  }

  void spell_predicate(TermId id) {
    const std::string_view key = spell(predicate_, id);
    if (!is_iri(key)) predicate_.text.clear();
    if (terse_ && key == rdf::kType) predicate_.text = "a ";
  }

  // Writes what comes before the object.
  void start_terse(TermId graph) {
    if (graph != open_graph_) {
      close_graph();
      open_graph_ = graph;
      if (graph != kNoTerm) {
        append(text_, graph);
        text_ += " {\n";
      }
    }
    const std::string_view indent = graph == kNoTerm ? "" : "  ";
    if (subject_.id != open_subject_) {
      close_statement();
      text_.append(indent).append(subject_.text).append(predicate_.text);
    } else if (predicate_.id != open_predicate_) {
      text_.append(" ;\n    ").append(indent).append(predicate_.text);
    } else {
      text_.append(",\n        ").append(indent);
    }
    open_subject_ = subject_.id;
    open_predicate_ = predicate_.id;
  }

  void close_statement() {
    if (std::exchange(open_subject_, kNoTerm) != kNoTerm) text_ += " .\n";
  }

  void close_graph() {
    close_statement();
    if (std::exchange(open_graph_, kNoTerm) != kNoTerm) text_ += "}\n";
  }

  const GraphWriter& writer_;
  bool terse_;
  KeyReader& keys_;
  std::string text_;
  Spelling subject_;
  Spelling predicate_;
  TermId open_graph_ = kNoTerm;
  TermId open_subject_ = kNoTerm;
  TermId open_predicate_ = kNoTerm;
};

GraphWriter::GraphWriter(Format format, const Dictionary& dictionary, TextOutput& output,
                         const Prefixes& prefixes)
    : format_(format),
      output_(output),
      abbreviator_(prefixes),
      gatherer_(dictionary, std::bind_front(&GraphWriter::write_batch, this)) {
  if (format == Format::rdfxml) output.write(rdfxml_.emplace(prefixes).header());
  if (format == Format::jsonld) jsonld_.emplace(prefixes, output);
  if (!is_terse(format) || prefixes.empty()) return;
  std::string text;
  for (const auto& [prefix, iri] : prefixes) text += fmt::format("@prefix {}: <{}> .\n", prefix, iri);
  output.write(text + '\n');
}

void GraphWriter::write_batch(Columns columns, size_t count, KeyReader& keys) {
  if (jsonld_) return jsonld_->write(columns, count, keys);
  if (rdfxml_) return output_.write(rdfxml_->descriptions(columns, count, keys));
  Batch batch(*this, keys);
  for (size_t row = 0; row < count; ++row)
    batch.add(columns[0][row], columns[1][row], columns[2][row],
              columns.size() > 3 ? columns[3][row] : kNoTerm);
  output_.write(batch.finish());
}

void GraphWriter::end() {
  gatherer_.finish();
  if (rdfxml_) output_.write(RdfXmlWriter::footer());
  if (jsonld_) jsonld_->end();
}

}  // namespace stoa
