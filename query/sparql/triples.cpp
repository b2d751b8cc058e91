#include "query/sparql/triples.h"

#include <fmt/core.h>

#include <variant>

#include "core/vocabulary.h"
#include "query/sparql/paths.h"

namespace stoa::sparql {
namespace {

class TripleReader {
 public:
  // Without `rules`, it reads a pattern.
  TripleReader(Reader& in, const TemplateRules* rules, size_t block, Pattern& basic)
      : in_(in), scanner_(in.scanner()), rules_(rules), block_(block), basic_(basic) {}

  void triples_same_subject() {
    const size_t before = size();
    const QueryTerm subject = graph_node();
    if (size() == before || starts_verb()) property_list(subject);
  }

 private:
  using Verb = std::variant<QueryTerm, Path>;

  size_t size() const { return basic_.triples.size() + basic_.paths.size(); }

  bool starts_verb() {
    const size_t offset = scanner_.offset();
    const bool starts =
        scanner_.accept_keyword("a") || scanner_.prefix() ||
        (!scanner_.at_end() && std::string_view("?$<^!(").find(scanner_.rest()[0]) != std::string_view::npos);
    scanner_.rewind(offset);
    return starts;
  }

  void property_list(const QueryTerm& subject) {
    for (bool more = true; more;) {
      const Verb predicate = verb();
      do {
        const QueryTerm object = graph_node();
        if (const auto* term = std::get_if<QueryTerm>(&predicate)) {
          basic_.triples.push_back({subject, *term, object});
        } else {
          add_path(in_, subject, std::get<Path>(predicate), object, basic_);
        }
      } while (scanner_.accept(","));
      for (more = false; scanner_.accept(";");) more = starts_verb();
    }
  }

  Verb verb() {
    if (std::optional<QueryTerm> term = variable()) return std::move(*term);
    if (rules_ == nullptr) return read_path(in_);
    std::optional<std::string> key = in_.iri_or_a();
    if (!key) scanner_.fail_expected("a predicate");
    return QueryTerm{std::move(*key)};
  }

  std::optional<QueryTerm> variable() {
    const size_t offset = scanner_.offset();
    const std::optional<Variable> found = in_.variable();
    if (!found) return std::nullopt;
    if (rules_ != nullptr && !rules_->variables)
      scanner_.fail(offset, fmt::format("a variable is not allowed in {}", rules_->clause));
    return QueryTerm{"", *found};
  }

  // An empty label is that of a new node.
  QueryTerm blank_node(std::string_view label, size_t offset) {
    if (rules_ == nullptr)
      return {"", label.empty() ? in_.unnamed("_:") : in_.labelled(label, block_, offset)};
    if (!rules_->blank_nodes) {
      scanner_.fail(offset,
                    fmt::format("a blank node is not allowed in {}; match it with a variable in WHERE",
                                rules_->clause));
    }
    return {label.empty() ? in_.new_blank_key() : fmt::format("_:{}", label)};
  }

  QueryTerm graph_node() {
    const Scanner::Nesting nesting(scanner_);
    const size_t offset = scanner_.offset();
    if (scanner_.accept("(")) return collection();
    if (scanner_.accept("[")) {
      QueryTerm node = blank_node("", offset);
      if (!scanner_.peek("]")) property_list(node);
      scanner_.expect("]", "to end the blank node");
      return node;
    }
    if (std::optional<QueryTerm> term = variable()) return std::move(*term);
    if (const auto label = scanner_.blank_label()) return blank_node(*label, offset);
    std::optional<std::string> key = in_.iri();
    if (!key) key = in_.literal();
    if (!key) scanner_.fail_expected("a variable, an IRI, a literal or a blank node");
    return {std::move(*key)};
  }

  QueryTerm collection() {
    const auto next_cell = [&] {
      return scanner_.accept(")") ? QueryTerm{std::string(rdf::kNil)} : blank_node("", scanner_.offset());
    };
    QueryTerm head = next_cell();
    for (QueryTerm cell = head; cell.key != rdf::kNil; cell = basic_.triples.back()[2]) {
      const QueryTerm member = graph_node();
      basic_.triples.push_back({cell, {std::string(rdf::kFirst)}, member});
      basic_.triples.push_back({cell, {std::string(rdf::kRest)}, next_cell()});
    }
    return head;
  }

  Reader& in_;
  Scanner& scanner_;
  const TemplateRules* rules_;
  size_t block_;
  Pattern& basic_;
};

}  // namespace

void read_triples(Reader& in, size_t block, Pattern& basic) {
  TripleReader(in, nullptr, block, basic).triples_same_subject();
}

std::vector<TriplePattern> read_template(Reader& in, const TemplateRules& rules) {
  Pattern basic;
  while (!in.scanner().peek("}") && !in.peek_keyword("GRAPH")) {
    TripleReader(in, &rules, 0, basic).triples_same_subject();
    if (!in.scanner().accept(".")) break;
  }
  return std::move(basic.triples);
}

}  // namespace stoa::sparql
