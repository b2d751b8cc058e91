#include "loaders/rls/rule_file.h"

#include <fmt/core.h>
#include <re2/re2.h>

#include "core/limits.h"
#include "core/sorted_sets.h"
#include "core/unicode.h"
#include "core/value/functions.h"
#include "loaders/rls/directives.h"
#include "loaders/rls/lowering.h"
#include "parallel/expression/evaluator.h"
#include "parallel/fixpoint/program.h"
#include "parallel/join/equality.h"

namespace stoa {
namespace {

bool is_constant(const Expression& expression) {
  return is_numeral(expression) || (expression.function == nullptr && !expression.term.is_variable);
}

// Its first fault may lie anywhere, since much of it looks like our syntax, but it must declare each
// relation.
void refuse_souffle(std::string_view text, const Place& start) {
  const RE2 directive(R"((?m)^[ \t]*(\.(?:decl|input|output|type|comp|functor|pragma)\s|#include\s*["<]))",
                      RE2::Latin1);
  re2::StringPiece found;
  if (!RE2::PartialMatch({text.data(), text.size()}, directive, &found)) return;
  throw Fault(
      describe_at(start, text, static_cast<size_t>(found.data() - text.data()),
                  "this is Soufflé's syntax, which Stoa does not read. Its rules are Nemo's: variables start "
                  "with ?, ~ negates, relations need no .decl, and @import and @export name the files"));
}

class FileParser {
 public:
  FileParser(std::string_view text, const Place& start, const Dialect& dialect, Dictionary& dictionary,
             FactTarget target)
      : scanner_(text, start, '%'),
        dialect_(dialect),
        dictionary_(dictionary),
        target_(target),
        terms_(scanner_, dialect, dictionary, target.reading) {}

  RuleFile parse() {
    while (!scanner_.at_end()) statement();
    for (const Transfer& import : file_.imports) defined_.insert(import.name);
    defined_.insert(file_.outputs.begin(), file_.outputs.end());
    for (ParsedRule& rule : parsed_) file_.rules.push_back(finish(std::move(rule)));
    file_.namespaces = terms_.namespaces;
    for (const auto& [name, value] : terms_.parameters) file_.parameters.insert(name);
    return std::move(file_);
  }

  Atom parse_fact(const Namespaces& namespaces) {
    terms_.namespaces = namespaces;
    const Literal atom = literal();
    scanner_.accept(".");
    if (!scanner_.at_end()) scanner_.fail_expected("the fact to end");
    if (atom.kind != Literal::Kind::atom || !std::ranges::all_of(atom.arguments, is_constant))
      scanner_.fail(0, "expected a fact, with no variables");
    return fact_of(atom);
  }

  TermId parse_name(const Namespaces& namespaces) {
    terms_.namespaces = namespaces;
    const std::optional<std::string> name = terms_.name();
    if (!name) scanner_.fail_expected("a predicate's name");
    if (!scanner_.at_end()) scanner_.fail_expected("the name to end");
    return dictionary_.intern(iri_key(*name));
  }

  RuleQuery parse_query(const Namespaces& namespaces) {
    terms_.namespaces = namespaces;
    const size_t offset = scanner_.offset();
    scanner_.expect("?-", "to start the query");
    ParsedRule rule;
    read_body(rule, offset);
    scanner_.accept(".");
    if (!scanner_.at_end()) scanner_.fail_expected("',' or the query to end");
    rule.origin = {scanner_.place_of(offset),
                   std::string(scanner_.slice(offset, scanner_.end_of_last_token()))};
    rule.scope = std::move(terms_.scope);

    std::vector<Variable> bound;
    for (const Literal& literal : rule.body) {
      if (literal.kind == Literal::Kind::negated) continue;
      for (const Expression& argument : literal.arguments) collect_variables(argument, bound);
    }
    make_set(bound);
    RuleQuery query;
    Literal& head = rule.head.emplace_back(Literal{.name = dictionary_.intern(symbol_key("answer"))});
    for (const Variable v : bound) {
      const std::string& name = rule.scope.variables[v].name;
      if (!name.starts_with('?')) continue;
      query.variables.push_back(name.substr(1));
      head.arguments.push_back(Expression::of(Term::variable(v)));
    }
    query.rules = finish(std::move(rule)).rules;
    return query;
  }

 private:
  void read_body(ParsedRule& rule, size_t offset) {
    do {
      rule.body.push_back(literal());
      if (std::max(rule.head.size(), rule.body.size()) > limits::kBodyAtoms) {
        scanner_.fail(offset,
                      fmt::format("a rule's head or body may have {} literals at most", limits::kBodyAtoms),
                      FaultKind::limit);
      }
    } while (scanner_.accept(","));
  }

  void statement() {
    while (scanner_.accept("#[")) attribute();
    terms_.scope = {};
    const size_t offset = scanner_.offset();
    if (scanner_.accept("@")) {
      parse_directive(scanner_, terms_, dialect_, dictionary_, offset, file_);
      return scanner_.expect(".", "to end the directive");
    }
    ParsedRule rule;
    do rule.head.push_back(head_literal());
    while (scanner_.accept(","));
    const bool has_body = scanner_.accept(":-");
    if (has_body) read_body(rule, offset);
    if (!scanner_.accept("."))
      scanner_.fail_expected(has_body ? "',' or '.' after this part of the rule" : "'.' or ':-'");
    rule.origin = {scanner_.place_of(offset),
                   std::string(scanner_.slice(offset, scanner_.end_of_last_token()))};
    for (const Literal& head : rule.head) defined_.insert(head.name);

    const auto is_fact = [&](const Literal& head) {
      return head.kind == Literal::Kind::atom && !is_symbol(dictionary_.key(head.name)) &&
             std::ranges::all_of(head.arguments, is_constant);
    };
    if (has_body || !std::ranges::all_of(rule.head, is_fact)) {
      rule.scope = std::move(terms_.scope);
      return parsed_.push_back(std::move(rule));
    }
    for (const Literal& head : rule.head) {
      declare(head, rule.origin);
      const Atom fact = fact_of(head);
      std::vector<TermId> row;
      for (const Term term : fact.terms) row.push_back(term.value);
      target_.facts->of(fact.predicate).add_row(row);
    }
  }

  Atom fact_of(const Literal& literal) const {
    std::vector<Term> terms;
    for (const Expression& argument : literal.arguments) terms.push_back(settled(argument, dictionary_).term);
    Atom atom(literal.name, std::move(terms));
    return dialect_.in_database ? as_class_atom(std::move(atom), dictionary_) : atom;
  }

  // These only change how Nemo displays a rule.
  void attribute() {
    const size_t offset = scanner_.offset();
    const std::string_view name = terms_.bare_name();
    if (name != "name" && name != "display")
      scanner_.fail(offset, fmt::format("the attribute '{}' is not supported", name));
    terms_.arguments();
    scanner_.expect("]", "to end the attribute");
  }

  bool at_literal_end() {
    return scanner_.peek(",") || scanner_.peek(".") || scanner_.peek(":-") || scanner_.at_end();
  }

  Literal literal() {
    const size_t offset = scanner_.offset();
    if (scanner_.accept("~")) {
      const Scanner::Nesting nesting(scanner_);
      Literal inner = literal();
      if (inner.kind != Literal::Kind::atom) scanner_.fail(offset, "only an atom can be negated");
      inner.kind = Literal::Kind::negated;
      return inner;
    }
    // What starts with a name is an atom, unless an operator follows.
    if (const std::optional<std::string> name = scanner_.peek("f\"") ? std::nullopt : terms_.name()) {
      const Function* namesake = find_function(scanner_.slice(offset, scanner_.end_of_last_token()));
      const std::optional<StatementScope> before =
          namesake != nullptr ? std::optional(terms_.scope) : std::nullopt;
      const bool has_arguments = scanner_.peek("(");
      std::vector<Expression> arguments = has_arguments ? terms_.arguments() : std::vector<Expression>();
      if (at_literal_end() || (has_arguments && namesake == nullptr) || !starts_operator()) {
        return {Literal::Kind::atom, dictionary_.intern(iri_key(*name)), std::move(arguments), offset,
                namesake};
      }
      if (before) terms_.scope = *before;
      scanner_.rewind(offset);
    }
    if (at_literal_end()) scanner_.fail_expected("an atom");
    Expression left = terms_.expression();
    const Function* comparison = terms_.comparison();
    if (comparison == nullptr) scanner_.fail(offset, "expected an atom or a comparison");
    return {Literal::Kind::test,
            kNoTerm,
            {Expression::call(*comparison, {std::move(left), terms_.expression()})},
            offset};
  }

  bool starts_operator() {
    return std::string_view("=!<>+-*/").find(scanner_.rest()[0]) != std::string_view::npos;
  }

  Literal head_literal() {
    const size_t offset = scanner_.offset();
    if (scanner_.accept_keyword("false")) {
      if (at_literal_end() && scanner_.slice(offset, offset + 1) == "f")
        return {Literal::Kind::falsehood, kNoTerm, {}, offset};
      scanner_.rewind(offset);
    }
    Literal head = literal();
    if (head.kind == Literal::Kind::atom) return head;
    if (head.kind != Literal::Kind::test || head.arguments[0].function->name != "EQUALITY") {
      scanner_.fail(offset, "a head can hold atoms, equalities and false only");
    }
    return {Literal::Kind::atom, dictionary_.intern(kEqualSymbol), head.arguments[0].arguments, offset};
  }

  void declare(const Literal& literal, const RuleOrigin& origin) {
    if (literal.name == kNoTerm || is_symbol(dictionary_.key(literal.name))) return;
    if (literal.arguments.size() > limits::kArity) {
      scanner_.fail(literal.offset, fmt::format("an atom may have {} arguments at most", limits::kArity),
                    FaultKind::limit);
    }
    file_.arities.declare({literal.name, static_cast<uint32_t>(literal.arguments.size())}, origin.place,
                          origin.text, dictionary_);
  }

  // `contains(?a, ?b)` in a body calls the function, unless the file has a predicate of that name.
  void resolve_namesake(Literal& literal, ParsedRule& rule) {
    if (literal.namesake == nullptr || !literal.namesake->is_test) return;
    if (defined_.contains(literal.name)) {
      std::string name;
      append_ntriples(name, dictionary_.key(literal.name), literal.name);
      rule.scope.declarations.insert(fmt::format("@output {} .", name));
      return;
    }
    Expression test = terms_.call(*literal.namesake, std::move(literal.arguments), literal.offset);
    if (literal.kind == Literal::Kind::negated) test = Expression::call(builtin("NOT"), {std::move(test)});
    literal = {Literal::Kind::test, kNoTerm, {std::move(test)}, literal.offset};
  }

  // Such as STRLEN(77) or 1 / 0, which no data can give a value.
  void note_if_valueless(const Expression& expression, size_t offset) {
    if (target_.reading == nullptr || expression.function == nullptr) return;
    if (!variables_of(expression).empty()) {
      for (const Expression& argument : expression.arguments) note_if_valueless(argument, offset);
    } else if (RuleEvaluator(expression, dictionary_).at({}, 0).is_error()) {
      target_.reading->note(Reading::Flaw::valueless, offset, [&] {
        return scanner_.describe(
            offset, "an expression here has no value: a wrong type, an overflow or a division by zero");
      });
    }
  }

  UserRule finish(ParsedRule parsed) {
    for (Literal& literal : parsed.body) resolve_namesake(literal, parsed);
    for (const std::vector<Literal>* literals : {&parsed.head, &parsed.body}) {
      for (const Literal& literal : *literals) {
        declare(literal, parsed.origin);
        for (const Expression& argument : literal.arguments) note_if_valueless(argument, literal.offset);
      }
    }
    UserRule rule{.origin = parsed.origin};
    for (const std::string& declaration : parsed.scope.declarations) rule.source += declaration + '\n';
    rule.source += parsed.origin.text;
    rule.rules = lower(std::move(parsed), dialect_, dictionary_, scanner_);
    for (const Rule& part : rule.rules) rule.identity += identity_of(part) + '\n';
    return rule;
  }

  Scanner scanner_;
  const Dialect& dialect_;
  Dictionary& dictionary_;
  FactTarget target_;
  ExpressionParser terms_;
  RuleFile file_;
  std::vector<ParsedRule> parsed_;
  std::set<TermId> defined_;
};

}  // namespace

void Arities::declare(Predicate predicate, const Place& place, std::string_view statement,
                      const Dictionary& dictionary) {
  const auto& [arity, first] = first_uses_.try_emplace(predicate.name, predicate.arity, place).first->second;
  if (arity == predicate.arity) return;
  throw Fault(place, fmt::format("a clash of arities: {} has arity {} here, but {} at {}\n  {}",
                                 name_of(predicate, dictionary), predicate.arity, arity, to_string(first),
                                 statement));
}

std::optional<uint32_t> Arities::of(TermId name) const {
  const auto found = first_uses_.find(name);
  return found == first_uses_.end() ? std::nullopt : std::optional(found->second.first);
}

std::vector<Predicate> Arities::all() const {
  std::vector<Predicate> predicates;
  for (const auto& [name, use] : first_uses_) predicates.push_back({name, use.first});
  return predicates;
}

RuleFile parse_rules(std::string_view text, const Place& start, const Dialect& dialect,
                     Dictionary& dictionary, FactTarget target) {
  FactCollector unwanted(kDefaultTuning);
  if (target.facts == nullptr) target.facts = &unwanted;
  try {
    return FileParser(text, start, dialect, dictionary, target).parse();
  } catch (const Fault&) {
    refuse_souffle(text, start);
    throw;
  }
}

void warn_of_unused_parameters(const Dialect& dialect, const std::set<std::string>& used, Monitor& monitor) {
  for (const auto& [name, value] : dialect.parameters) {
    if (!used.contains(name))
      monitor.warn(fmt::format("--param {0} changes nothing, since no rule file has ${0}", printable(name)));
  }
}

Atom parse_fact(std::string_view text, const Place& start, const Namespaces& namespaces,
                const Dialect& dialect, Dictionary& dictionary) {
  return FileParser(text, start, dialect, dictionary, {}).parse_fact(namespaces);
}

bool is_rule_query(std::string_view text) { return Scanner(text, {}, '%').peek("?-"); }

RuleQuery parse_rule_query(std::string_view text, const Place& start, const Namespaces& namespaces,
                           const Dialect& dialect, Dictionary& dictionary) {
  return FileParser(text, start, dialect, dictionary, {}).parse_query(namespaces);
}

TermId parse_name(std::string_view text, const Place& start, const Namespaces& namespaces,
                  Dictionary& dictionary) {
  return FileParser(text, start, {}, dictionary, {}).parse_name(namespaces);
}

}  // namespace stoa
