#include "loaders/writers/jsonld_writer.h"

#include <algorithm>
#include <vector>

#include "core/iri.h"
#include "core/vocabulary.h"
#include "loaders/jsonld/json.h"

namespace stoa {
namespace {

using jsonld::append_json_string;

// Only a namespace that ends in one of these makes its term a prefix.
constexpr std::string_view kNamespaceEnds = ":/?#[]@";

// Whether a reader would take the IRI's scheme for one of the prefixes.
bool looks_compact(std::string_view iri, const Prefixes& prefixes) {
  const size_t colon = iri.find(':');
  return prefixes.contains(iri.substr(0, colon)) && !iri.substr(colon + 1).starts_with("//");
}

}  // namespace

// The statements of one subject in one graph.
class JsonLdWriter::Node {
 public:
  Node(const JsonLdWriter& writer, Columns columns, std::span<const size_t> rows, KeyReader& keys)
      : writer_(writer), columns_(columns), rows_(rows), keys_(keys) {}

  std::string text() {
    write();
    if (!has_clash_) return std::move(text_);
    // It is written again without the prefixes.
    text_.clear();
    write();
    return text_.insert(1, "\"@context\": null, ");
  }

 private:
  void append_iri(std::string_view iri) {
    if (!is_in_full_) {
      const size_t end = iri.find_last_of(kNamespaceEnds) + 1;
      const auto found = writer_.prefix_of_.find(iri.substr(0, end));
      if (found != writer_.prefix_of_.end())
        return append_json_string(text_, (found->second + ':').append(iri.substr(end)));
      has_clash_ = has_clash_ || looks_compact(iri, writer_.prefixes_);
    }
    append_json_string(text_, iri);
  }

  void append_name(TermId id) {
    const std::string_view key = keys_.key(id);
    if (is_iri(key)) return append_iri(iri_of(key));
    append_blank_label(text_.append("\"_:"), key, id);
    text_ += '"';
  }

  void append_object(TermId id) {
    const std::string_view key = keys_.key(id);
    if (!is_literal(key)) {
      text_ += "{\"@id\": ";
      append_name(id);
      return void(text_ += '}');
    }
    const LiteralParts literal = split_literal(key);
    if (literal.datatype.empty() && literal.language.empty())
      return append_json_string(text_, literal.lexical);
    append_json_string(text_.append("{\"@value\": "), literal.lexical);
    text_ += literal.datatype.empty() ? ", \"@language\": " : ", \"@type\": ";
    literal.datatype.empty() ? append_json_string(text_, literal.language) : append_iri(literal.datatype);
    text_ += '}';
  }

  // Requires rows with one predicate.
  void append_property(std::span<const size_t> rows) {
    const TermId predicate = columns_[1][rows[0]];
    const auto has_literal = [&](size_t row) { return is_literal(keys_.key(columns_[2][row])); };
    const bool are_types = keys_.key(predicate) == rdf::kType && std::ranges::none_of(rows, has_literal);
    text_ += ", ";
    are_types ? void(text_ += "\"@type\"") : append_name(predicate);
    text_ += rows.size() > 1 ? ": [" : ": ";
    for (const size_t row : rows) {
      if (row != rows[0]) text_ += ", ";
      are_types ? append_name(columns_[2][row]) : append_object(columns_[2][row]);
    }
    if (rows.size() > 1) text_ += ']';
  }

  void write() {
    is_in_full_ = has_clash_;
    const TermId graph = columns_.size() > 3 ? columns_[3][rows_[0]] : kNoTerm;
    text_ += "{\"@id\": ";
    if (graph != kNoTerm) {
      append_name(graph);
      text_ += ", \"@graph\": [{\"@id\": ";
    }
    append_name(columns_[0][rows_[0]]);
    for (std::span<const size_t> rest = rows_; !rest.empty();) {
      const auto differs = [&](size_t row) { return columns_[1][row] != columns_[1][rest[0]]; };
      const auto count = static_cast<size_t>(std::ranges::find_if(rest, differs) - rest.begin());
      append_property(rest.first(count));
      rest = rest.subspan(count);
    }
    text_ += graph != kNoTerm ? "}]}" : "}";
  }

  const JsonLdWriter& writer_;
  Columns columns_;
  std::span<const size_t> rows_;
  KeyReader& keys_;
  std::string text_;
  bool has_clash_ = false;
  bool is_in_full_ = false;
};

JsonLdWriter::JsonLdWriter(const Prefixes& prefixes, TextOutput& output) : output_(output) {
  std::string header = "{\"@context\": {";
  for (const auto& [prefix, iri] : prefixes) {
    if (prefix.empty() || !is_absolute_iri(iri) || looks_compact(iri, prefixes)) continue;
    if (kNamespaceEnds.find(iri.back()) == std::string_view::npos) continue;
    append_json_string(header.append(prefixes_.empty() ? "\n  " : ",\n  "), prefix);
    append_json_string(header.append(": "), iri);
    prefixes_.emplace(prefix, iri);
    prefix_of_.emplace(iri, prefix);
  }
  output.write(header + "\n}, \"@graph\": [");
}

void JsonLdWriter::write(Columns columns, size_t count, KeyReader& keys) {
  const auto is_triple = [&](size_t row) {
    if (columns[0][row] == kNoTerm || columns[1][row] == kNoTerm || columns[2][row] == kNoTerm) return false;
    const std::string_view subject = keys.key(columns[0][row]);
    return (is_iri(subject) || is_blank(subject)) && is_iri(keys.key(columns[1][row]));
  };
  const auto node_of = [&](size_t row) {
    return std::pair(columns[0][row], columns.size() > 3 ? columns[3][row] : kNoTerm);
  };
  std::string text;
  std::vector<size_t> rows;
  for (size_t row = 0; row < count; ++row) {
    keys.trim();
    if (is_triple(row)) rows.push_back(row);
    if (rows.empty() || (row + 1 < count && node_of(row + 1) == node_of(row))) continue;
    // An object has each key once.
    std::ranges::stable_sort(rows, {}, [&](size_t each) { return keys.key(columns[1][each]); });
    text.append(",\n  ").append(Node(*this, columns, rows, keys).text());
    rows.clear();
  }
  if (text.empty()) return;
  std::unique_lock lock(mutex_);
  const bool is_first = !std::exchange(has_nodes_, true);
  if (!is_first) lock.unlock();
  output_.write(std::string_view(text).substr(is_first ? 1 : 0));
}

}  // namespace stoa
