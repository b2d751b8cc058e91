#include "shacl/report.h"

#include <fmt/core.h>

#include <set>

#include "core/interruption.h"
#include "core/tasks.h"
#include "core/vocabulary.h"
#include "shacl/paths.h"

namespace stoa::shacl {
namespace {

// What some of a constraint's results say. A term that one lacks is kNoTerm.
class Results {
 public:
  Results(const Violations& violations, size_t begin, size_t end, const ShapesGraph& graph)
      : violations_(violations),
        graph_(graph),
        dictionary_(*graph.store().dictionary),
        size_(end - begin),
        columns_(violations.rows->columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins_)) {}

  Terms same(TermId term) const { return Terms(size_, term); }
  Terms focus() const { return named("this"); }

  Terms values() const {
    const bool is_focus_by_default =
        violations_.constraint->kind == Constraint::Kind::select && violations_.shape->path_node == kNoTerm;
    return completed(named("value"), is_focus_by_default ? focus() : same(kNoTerm));
  }

  // `of_shape` stands for the shape's own.
  Terms paths(TermId of_shape) {
    Terms paths = named("path");
    for (TermId& path : paths) {
      if (path != kNoTerm && !is_iri(dictionary_.key(path, pins_))) path = kNoTerm;
    }
    return completed(std::move(paths), same(of_shape));
  }

  // A column for each message.
  std::vector<Terms> messages() {
    const Terms stated = named("message");
    std::vector<Terms> all;
    for (const std::string& message : violations_.constraint->messages) {
      Terms& column = all.emplace_back(filled_in(message));
      for (size_t row = 0; row < size_; ++row) {
        if (stated[row] != kNoTerm) column[row] = all.size() == 1 ? stated[row] : kNoTerm;
      }
    }
    return all;
  }

 private:
  static Terms completed(Terms terms, const Terms& defaults) {
    std::ranges::transform(terms, defaults, terms.begin(),
                           [](TermId term, TermId other) { return term != kNoTerm ? term : other; });
    return terms;
  }

  Terms named(std::string_view name) const {
    const std::vector<std::string>& names = violations_.names;
    const auto found = std::ranges::find(names, name);
    if (found == names.end()) return same(kNoTerm);
    const TermId* column = *(columns_.end() - (names.end() - found));
    return {column, column + size_};
  }

  std::string in_a_message(TermId term) {
    const std::string_view key = dictionary_.key(term, pins_);
    return is_literal(key) ? std::string(split_literal(key).lexical) : graph_.name(term);
  }

  // Puts each result's terms in the place of {?name} and {$name}.
  Terms filled_in(const std::string& message) {
    const LiteralParts parts = split_literal(message);
    std::vector<std::string> texts(size_);
    size_t copied = 0;
    for (size_t open = parts.lexical.find('{'); open != std::string_view::npos;
         open = parts.lexical.find('{', open + 1)) {
      const std::string_view block = parts.lexical.substr(open, parts.lexical.find('}', open) - open);
      if (open + block.size() == parts.lexical.size() ||
          (!block.starts_with("{?") && !block.starts_with("{$")))
        continue;
      const std::map<std::string, TermId>& parameters = violations_.constraint->parameters;
      const auto parameter = parameters.find(std::string(block.substr(2)));
      const Terms terms = parameter != parameters.end() ? same(parameter->second) : named(block.substr(2));
      if (std::ranges::count(terms, kNoTerm) == std::ssize(terms)) continue;
      for (size_t row = 0; row < size_; ++row) {
        texts[row] += parts.lexical.substr(copied, open - copied);
        texts[row] += terms[row] != kNoTerm ? in_a_message(terms[row]) : std::string(block) + '}';
      }
      copied = open + block.size() + 1;
    }
    if (copied == 0) return same(dictionary_.intern(message));
    Terms filled;
    for (std::string& text : texts) {
      text += parts.lexical.substr(copied);
      filled.push_back(dictionary_.intern(parts.language.empty() ? literal_key(text)
                                                                 : language_key(text, parts.language)));
    }
    return filled;
  }

  const Violations& violations_;
  const ShapesGraph& graph_;
  Dictionary& dictionary_;
  size_t size_;
  Pins pins_;
  std::vector<const TermId*> columns_;
};

class ReportWriter {
 public:
  ReportWriter(const ShapesGraph& graph, Format format, const Prefixes& prefixes, TextOutput& output)
      : graph_(graph),
        dictionary_(*graph.store().dictionary),
        writer_(format, dictionary_, output, prefixes),
        report_(new_nodes(0, 1)[0]) {}

  void write(const Validation& validation) {
    const TermId conforms =
        dictionary_.intern(literal_key(validation.violations.empty() ? "true" : "false", xsd::kBoolean));
    write_triples({report_, graph_.id("rdf:type"), graph_.id("sh:ValidationReport"), report_,
                   graph_.id("sh:conforms"), conforms});
    std::set<TermId> paths;
    size_t first = 1;
    for (const Violations& violations : validation.violations) {
      const TermId path = violations.shape->path_node;
      if (path != kNoTerm && paths.insert(path).second) write_triples(triples_of_path(path, graph_));
      for_each_range(violations.rows->size(), graph_.store().tuning.batch_rows,
                     [&](size_t begin, size_t end) {
                       write_results(violations, Results(violations, begin, end, graph_),
                                     new_nodes(first + begin, end - begin));
                     });
      first += violations.rows->size();
    }
    writer_.end();
  }

 private:
  // No file's blank nodes have a scope that is no number.
  Terms new_nodes(size_t first, size_t count) const {
    std::vector<std::string> keys;
    for (size_t i = 0; i < count; ++i) keys.push_back(fmt::format("_:report:{}", first + i));
    Terms nodes(count);
    dictionary_.intern(std::vector<std::string_view>(keys.begin(), keys.end()), nodes.data());
    return nodes;
  }

  // The writer leaves out those with kNoTerm.
  void write_triples(const Terms& triples) {
    std::array<Terms, 3> columns;
    for (size_t i = 0; i < triples.size(); ++i) columns[i % 3].push_back(triples[i]);
    writer_.rows(std::array<const TermId*, 3>{columns[0].data(), columns[1].data(), columns[2].data()},
                 columns[0].size());
  }

  void write_results(const Violations& violations, Results&& results, const Terms& nodes) {
    const Shape& shape = *violations.shape;
    std::vector<std::pair<TermId, Terms>> properties{
        {graph_.id("rdf:type"), results.same(graph_.id("sh:ValidationResult"))},
        {graph_.id("sh:resultSeverity"), results.same(shape.severity)},
        {graph_.id("sh:focusNode"), results.focus()},
        {graph_.id("sh:resultPath"), results.paths(shape.path_node)},
        {graph_.id("sh:value"), results.values()},
        {graph_.id("sh:sourceConstraintComponent"), results.same(violations.constraint->component)},
        {graph_.id("sh:sourceConstraint"), results.same(violations.constraint->source)},
        {graph_.id("sh:sourceShape"), results.same(shape.node)}};
    for (Terms& messages : results.messages())
      properties.emplace_back(graph_.id("sh:resultMessage"), std::move(messages));

    Terms triples;
    const TermId has_result = graph_.id("sh:result");
    for (const TermId node : nodes) triples.insert(triples.end(), {report_, has_result, node});
    for (size_t row = 0; row < nodes.size(); ++row) {
      for (const auto& [property, objects] : properties)
        triples.insert(triples.end(), {nodes[row], property, objects[row]});
    }
    write_triples(triples);
  }

  const ShapesGraph& graph_;
  Dictionary& dictionary_;
  GraphWriter writer_;
  TermId report_;
};

TermId path_in_a_table(const Shape& shape, const ShapesGraph& graph) {
  if (shape.path_node == kNoTerm || shape.path.kind == Path::Kind::link) return shape.path_node;
  Dictionary& dictionary = *graph.store().dictionary;
  const auto name = [&](const std::string& key) { return graph.name(dictionary.intern(key)); };
  return dictionary.intern(literal_key(spell_path(shape.path, name)));
}

}  // namespace

void write_report(const Validation& validation, const ShapesGraph& graph, Format format,
                  const Prefixes& prefixes, TextOutput& output) {
  ReportWriter(graph, format, prefixes, output).write(validation);
}

void for_each_result(const Validation& validation, const ShapesGraph& graph, RowSink sink) {
  const size_t batch = graph.store().tuning.batch_rows;
  for (const Violations& violations : validation.violations) {
    const Shape& shape = *violations.shape;
    const TermId path = path_in_a_table(shape, graph);
    for (size_t begin = 0; begin < violations.rows->size(); begin += batch) {
      stop_if_interrupted();
      Results results(violations, begin, std::min(begin + batch, violations.rows->size()), graph);
      const std::array terms{results.same(shape.severity), results.focus(),
                             results.paths(path),          results.values(),
                             results.messages().at(0),     results.same(violations.constraint->component),
                             results.same(shape.node)};
      std::vector<const TermId*> columns;
      for (const Terms& column : terms) columns.push_back(column.data());
      if (!sink(columns, terms[0].size())) return;
    }
  }
}

}  // namespace stoa::shacl
