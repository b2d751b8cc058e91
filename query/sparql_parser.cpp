#include "query/sparql_parser.h"

#include <fmt/core.h>

#include <charconv>
#include <map>

#include "core/iri.h"
#include "core/limits.h"
#include "core/vocabulary.h"
#include "loaders/text/scanner.h"

namespace stoa {
namespace {

class SparqlParser {
 public:
  SparqlParser(std::string_view text, const Place& start, std::string base)
      : scanner_(text, start, '#'), base_(std::move(base)) {}

  Query query() {
    prologue();
    refuse({"CONSTRUCT", "DESCRIBE", "INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "WITH"});
    bool all = false;
    if (scanner_.accept_keyword("SELECT")) {
      all = select_clause();
    } else if (scanner_.accept_keyword("ASK")) {
      query_.form = Query::Form::ask;
    } else {
      scanner_.fail_expected("SELECT or ASK");
    }
    refuse({"FROM"});
    scanner_.accept_keyword("WHERE");
    group_graph_pattern();
    solution_modifier();
    if (!scanner_.at_end()) scanner_.fail_expected("the query to end");
    for (Variable v = 0; all && v < query_.variables.size(); ++v) {
      if (!query_.variables[v].starts_with("_:")) query_.projection.push_back(v);
    }
    return std::move(query_);
  }

  std::array<std::string, 3> triple() {
    prefixes_ = {{"rdf", std::string(rdf::kNamespace)},
                 {"rdfs", std::string(rdfs::kNamespace)},
                 {"owl", std::string(owl::kNamespace)},
                 {"xsd", std::string(xsd::kNamespace)}};
    prologue();
    std::array<std::string, 3> keys;
    for (std::string& key : keys) {
      const size_t offset = scanner_.offset();
      const std::optional<std::string_view> label = scanner_.blank_label();
      key = label ? "_:" + std::string(*label) : (&key == &keys[1] ? verb() : var_or_term()).key;
      if (key.empty()) scanner_.fail(offset, "expected a term, not a variable");
    }
    scanner_.accept(".");
    if (!scanner_.at_end()) scanner_.fail_expected("the triple to end");
    return keys;
  }

 private:
  [[noreturn]] void unsupported(size_t offset, std::string_view what) const {
    scanner_.fail(offset, fmt::format("{} is not supported; Stoa answers SELECT and ASK over triple "
                                      "patterns, with DISTINCT, LIMIT and OFFSET",
                                      what));
  }

  void refuse(std::initializer_list<std::string_view> keywords) {
    const size_t offset = scanner_.offset();
    for (const std::string_view keyword : keywords) {
      if (scanner_.accept_keyword(keyword.substr(0, keyword.find(' ')))) unsupported(offset, keyword);
    }
  }

  std::string iri_reference() {
    const std::optional<std::string> iri = scanner_.iri_reference();
    if (!iri) scanner_.fail_expected("an IRI in angle brackets");
    return resolve_iri(base_, *iri);
  }

  void prologue() {
    while (true) {
      if (scanner_.accept_keyword("BASE")) {
        base_ = iri_reference();
      } else if (scanner_.accept_keyword("PREFIX")) {
        const std::optional<std::string_view> prefix = scanner_.prefix();
        if (!prefix) scanner_.fail_expected("a prefix such as 'ex:'");
        prefixes_[std::string(*prefix)] = iri_reference();
      } else {
        return;
      }
    }
  }

  // Returns whether it is SELECT *.
  bool select_clause() {
    query_.distinct = scanner_.accept_keyword("DISTINCT");
    if (!query_.distinct) scanner_.accept_keyword("REDUCED");
    if (scanner_.accept("*")) return true;
    while (const std::optional<std::string_view> name = scanner_.variable("?$")) {
      const Variable v = variable(std::string(*name)).variable;
      if (std::ranges::count(query_.projection, v) == 0) query_.projection.push_back(v);
    }
    if (scanner_.peek("(")) unsupported(scanner_.offset(), "an expression or aggregate in SELECT");
    if (query_.projection.empty()) scanner_.fail_expected("variables or '*' after SELECT");
    return false;
  }

  uint64_t whole_number() {
    const std::string_view rest = scanner_.rest();
    uint64_t number = ~uint64_t{0};  // stays so for a number beyond any count
    const char* end = std::from_chars(rest.data(), rest.data() + rest.size(), number).ptr;
    if (end == rest.data()) scanner_.fail_expected("a whole number");
    scanner_.take(static_cast<size_t>(end - rest.data()));
    return number;
  }

  void solution_modifier() {
    refuse({"GROUP BY", "HAVING", "ORDER BY"});
    if (scanner_.accept_keyword("LIMIT")) query_.limit = whole_number();
    if (scanner_.accept_keyword("OFFSET")) query_.offset = whole_number();
    if (!query_.limit && scanner_.accept_keyword("LIMIT")) query_.limit = whole_number();
    refuse({"VALUES"});
  }

  // Groups of triple patterns alone join as one pattern does.
  void group_graph_pattern() {
    const Scanner::Nesting nesting(scanner_);
    scanner_.expect("{", "to start the pattern");
    if (const size_t offset = scanner_.offset(); scanner_.accept_keyword("SELECT"))
      unsupported(offset, "a subquery");
    for (bool separated = true; !scanner_.accept("}");) {
      refuse({"OPTIONAL", "UNION", "MINUS", "GRAPH", "SERVICE", "FILTER", "BIND", "VALUES"});
      const bool group = scanner_.peek("{");
      if (!group && !separated) scanner_.fail_expected("'.' or '}' after the triple pattern");
      group ? group_graph_pattern() : triples_same_subject();
      separated = scanner_.accept(".") || group;
    }
  }

  void triples_same_subject() {
    const size_t before = query_.pattern.size();
    const QueryTerm subject = graph_node();
    if (query_.pattern.size() == before || starts_verb()) property_list(subject);
  }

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
      const QueryTerm predicate = verb();
      do add({subject, predicate, graph_node()});
      while (scanner_.accept(","));
      for (more = false; scanner_.accept(";");) more = starts_verb();
    }
  }

  void add(TriplePattern triple) {
    if (query_.pattern.size() == limits::kBodyAtoms) {
      scanner_.fail(scanner_.offset(),
                    fmt::format("a query may have {} triple patterns at most", limits::kBodyAtoms),
                    FaultKind::limit);
    }
    query_.pattern.push_back(std::move(triple));
  }

  QueryTerm verb() {
    const size_t offset = scanner_.offset();
    if (const auto name = scanner_.variable("?$")) return variable(std::string(*name));
    if (scanner_.peek("^") || scanner_.peek("!") || scanner_.peek("("))
      unsupported(offset, "a property path");
    const std::optional<std::string> name =
        scanner_.peek("a") && scanner_.accept_keyword("a") ? std::string(iri_of(rdf::kType)) : iri();
    if (!name) scanner_.fail_expected("a predicate");
    const size_t after = scanner_.offset();
    const bool object_follows = scanner_.variable("?") || scanner_.number();
    scanner_.rewind(after);
    if (!object_follows && !scanner_.at_end() &&
        std::string_view("/|*+?").find(scanner_.rest()[0]) != std::string_view::npos) {
      unsupported(offset, "a property path");
    }
    return {iri_key(*name)};
  }

  QueryTerm variable(const std::string& name) {
    const auto [entry, added] = variables_.try_emplace(name, static_cast<Variable>(query_.variables.size()));
    if (added) query_.variables.push_back(name);
    return {"", entry->second};
  }

  QueryTerm anonymous() { return variable(fmt::format("_:[{}]", query_.variables.size())); }

  QueryTerm graph_node() {
    const Scanner::Nesting nesting(scanner_);
    if (scanner_.accept("(")) return collection();
    if (!scanner_.accept("[")) return var_or_term();
    QueryTerm node = anonymous();
    if (!scanner_.peek("]")) property_list(node);
    scanner_.expect("]", "to end the blank node");
    return node;
  }

  QueryTerm collection() {
    const auto next_cell = [&] {
      return scanner_.accept(")") ? QueryTerm{std::string(rdf::kNil)} : anonymous();
    };
    QueryTerm head = next_cell();
    for (QueryTerm cell = head; cell.is_variable(); cell = query_.pattern.back()[2]) {
      add({cell, {std::string(rdf::kFirst)}, graph_node()});
      add({cell, {std::string(rdf::kRest)}, next_cell()});
    }
    return head;
  }

  std::optional<std::string> iri() {
    return scanner_.peek("<") ? iri_reference() : scanner_.prefixed_name(prefixes_);
  }

  QueryTerm var_or_term() {
    if (const auto name = scanner_.variable("?$")) return variable(std::string(*name));
    if (const auto label = scanner_.blank_label()) return variable("_:" + std::string(*label));
    if (const auto name = iri()) return {iri_key(*name)};
    if (const auto number = scanner_.number()) return {literal_key(number->text, number->datatype)};
    for (const char* truth : {"true", "false"}) {
      if (scanner_.accept_keyword(truth)) return {literal_key(truth, xsd::kBoolean)};
    }
    const std::optional<std::string> text = scanner_.string_literal();
    if (!text) scanner_.fail_expected("a variable, an IRI, a literal or a blank node");
    if (const auto language = scanner_.language_tag()) return {language_key(*text, *language)};
    if (!scanner_.accept("^^")) return {literal_key(*text)};
    const std::optional<std::string> datatype = iri();
    if (!datatype) scanner_.fail_expected("a datatype after '^^'");
    return {literal_key(*text, *datatype)};
  }

  Scanner scanner_;
  std::string base_;
  std::map<std::string, std::string, std::less<>> prefixes_;
  std::map<std::string, Variable> variables_;
  Query query_;
};

}  // namespace

Query parse_sparql(std::string_view text, const Place& start, const std::string& base) {
  return SparqlParser(text, start, base).query();
}

std::array<std::string, 3> parse_triple(std::string_view text, const Place& start, const std::string& base) {
  return SparqlParser(text, start, base).triple();
}

}  // namespace stoa
