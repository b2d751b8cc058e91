#include "shacl/rule_bodies.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

#include "core/hash.h"
#include "core/vocabulary.h"
#include "query/algebra/variables.h"
#include "query/planner/forms.h"

namespace stoa::shacl {
namespace {

// SPARQL's functions and operators, with the functions of rules that do the same.
const std::map<std::string, std::string, std::less<>> kRuleFunctions{{"=", "SPARQL_EQUALS"},
                                                                     {"<", "NUMLESS"},
                                                                     {"<=", "NUMLESSEQ"},
                                                                     {">", "NUMGREATER"},
                                                                     {">=", "NUMGREATEREQ"},
                                                                     {"+", "SUM"},
                                                                     {"-", "SUBTRACTION"},
                                                                     {"*", "PRODUCT"},
                                                                     {"/", "SPARQL_DIVIDE"},
                                                                     {"!", "NOT"},
                                                                     {"ABS", "ABS"},
                                                                     {"CEIL", "CEIL"},
                                                                     {"FLOOR", "FLOOR"},
                                                                     {"STR", "STR"},
                                                                     {"STRLEN", "STRLEN"},
                                                                     {"UCASE", "UCASE"},
                                                                     {"LCASE", "LCASE"},
                                                                     {"CONCAT", "CONCAT"},
                                                                     {"SUBSTR", "SUBSTR"},
                                                                     {"STRBEFORE", "STRBEFORE"},
                                                                     {"STRAFTER", "STRAFTER"},
                                                                     {"STRSTARTS", "STRSTARTS"},
                                                                     {"STRENDS", "STRENDS"},
                                                                     {"CONTAINS", "CONTAINS"},
                                                                     {"ENCODE_FOR_URI", "URIENCODE"},
                                                                     {"LANG", "SPARQL_LANG"},
                                                                     {"STRLANG", "STRLANG"},
                                                                     {"STRDT", "STRDT"},
                                                                     {"DATATYPE", "DATATYPE"},
                                                                     {"IRI", "IRI"},
                                                                     {"URI", "IRI"},
                                                                     {"ISIRI", "isIri"},
                                                                     {"ISURI", "isIri"},
                                                                     {"ISBLANK", "isNull"},
                                                                     {"ISNUMERIC", "isNumeric"},
                                                                     {"YEAR", "YEAR"},
                                                                     {"MONTH", "MONTH"},
                                                                     {"DAY", "DAY"},
                                                                     {"HOURS", "HOURS"},
                                                                     {"MINUTES", "MINUTES"},
                                                                     {"SECONDS", "SECONDS"},
                                                                     {"TIMEZONE", "TIMEZONE"},
                                                                     {"TZ", "TZ"}};

bool is_variable(const std::string& term) { return term.starts_with('?'); }

void add_atom(Body& body, std::string atom, std::initializer_list<std::string> terms) {
  body.literals.push_back(std::move(atom));
  for (const std::string& term : terms) {
    if (!is_variable(term)) continue;
    body.read.insert(term);
    if (body.equations.contains(term)) continue;
    body.bound.insert(term);
    body.matched.insert(term);
  }
}

const char* name_of_form(Pattern::Kind kind) {
  switch (kind) {
    case Pattern::Kind::minus:
      return "MINUS";
    case Pattern::Kind::values:
      return "VALUES";
    case Pattern::Kind::graph:
      return "GRAPH";
    default:
      return "a subquery, an aggregate or a limit";
  }
}

}  // namespace

std::string Body::text(Names wanted) const {
  std::vector<std::string> parts = literals;
  wanted.insert(read.begin(), read.end());
  for (std::vector<std::string> open(wanted.begin(), wanted.end()); !open.empty();) {
    const auto equation = equations.find(open.back());
    open.pop_back();
    if (equation == equations.end()) continue;
    parts.push_back(equation->first + " = " + equation->second.value);
    for (const std::string& input : equation->second.reads) {
      if (wanted.insert(input).second) open.push_back(input);
    }
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

void BodyWriter::add_alternatives(Bodies& to, Bodies more) {
  constexpr size_t kMostAlternatives = 1024;
  std::ranges::move(more, std::back_inserter(to));
  if (to.size() > kMostAlternatives)
    throw Untranslatable{fmt::format("more than {} alternatives", kMostAlternatives)};
}

void BodyWriter::rename(Variable variable, const std::string& name) { renamed_[variable] = name; }

std::string BodyWriter::new_variable() {
  std::string name;
  do name = fmt::format("node{}", ++new_variables_);
  while (std::ranges::count(variables_, name) != 0);
  return '?' + name;
}

std::string BodyWriter::term(const QueryTerm& term) const {
  if (term.is_variable()) {
    if (const auto found = renamed_.find(term.variable); found != renamed_.end()) return found->second;
    const std::string& name = variables_.at(term.variable);
    if (name == "currentShape" || name == "shapesGraph") throw Untranslatable{'$' + name};
    return name.starts_with("_:") || name.starts_with('.') ? fmt::format("?blank_node_{}", term.variable)
                                                           : '?' + name;
  }
  if (is_blank(term.key)) throw Untranslatable{"a blank node as a constant"};
  std::string text;
  append_ntriples(text, term.key, kNoTerm);
  return text;
}

std::string BodyWriter::atom(const std::string& subject, const QueryTerm& property,
                             const std::string& object) {
  if (property.is_variable()) throw Untranslatable{"a variable as a property"};
  if (!is_iri(property.key)) throw Untranslatable{"a property that is no IRI"};
  if (property.key == rdf::kType && is_iri(object)) return fmt::format("{}({})", object, subject);
  return fmt::format("{}({}, {})", BodyWriter().term(property), subject, object);
}

Bodies BodyWriter::with_triple(Bodies bodies, const std::string& subject, const QueryTerm& property,
                               const std::string& object) {
  for (Body& body : bodies) add_atom(body, atom(subject, property, object), {subject, object});
  return bodies;
}

Bodies BodyWriter::with_same_term(Bodies bodies, const std::string& a, const std::string& b) {
  for (Body& body : bodies) {
    if (!body.binds(a) && !body.binds(b)) throw Untranslatable{"a path of length 0 whose ends are both open"};
    if (body.binds(a) && body.binds(b)) {
      // `=` would compare values.
      const bool has_iri = is_iri(a) || is_iri(b);
      body.literals.push_back(has_iri ? fmt::format("{} = {}", a, b)
                                      : fmt::format("fullStr({}) = fullStr({})", a, b));
      std::ranges::copy_if(std::array{a, b}, std::inserter(body.read, body.read.end()), is_variable);
      continue;
    }
    const auto [open, known] = body.binds(a) ? std::pair(b, a) : std::pair(a, b);
    body.equations[open] = {known, is_variable(known) ? Names{known} : Names()};
    body.read.insert(open);
  }
  return bodies;
}

// Returns an atom that holds where any of the bodies does. The same bodies give the same predicate.
std::string BodyWriter::define(const Bodies& bodies, const Names& columns) {
  const std::string arguments = columns.empty() ? "true" : fmt::format("{}", fmt::join(columns, ", "));
  std::vector<std::string> texts{arguments};
  for (const Body& body : bodies) texts.push_back(body.text(columns));
  const std::string head =
      fmt::format("shacl_{:x}({})", hash_bytes(fmt::format("{}", fmt::join(texts, ";"))), arguments);
  for (const std::string& text : std::span(texts).subspan(1))
    helpers_.insert(fmt::format("{} :- {} .", head, text.empty() ? "1 = 1" : text));
  return head;
}

// Returns a predicate for one step or more.
std::string BodyWriter::closure_of(const Path& step) {
  const std::string head = define(with_path({Body()}, "?from", step, "?to"), {"?from", "?to"});
  const std::string one = head.substr(0, head.find('('));
  const std::string many = one + "_closure";
  helpers_.insert(fmt::format("{}(?from, ?to) :- {}(?from, ?to) .", many, one));
  helpers_.insert(fmt::format("{0}(?from, ?to) :- {0}(?from, ?via), {1}(?via, ?to) .", many, one));
  return many;
}

Bodies BodyWriter::with_path(const Bodies& bodies, const std::string& subject, const Path& path,
                             const std::string& object) {
  using Kind = Path::Kind;
  if (path.kind == Kind::link) return with_triple(bodies, subject, {path.properties[0]}, object);
  if (path.kind == Kind::inverse) return with_path(bodies, object, path.operands[0], subject);
  if (path.kind == Kind::negated) throw Untranslatable{"a negated set of properties"};
  Bodies all;
  if (path.kind == Kind::sequence) {
    all = bodies;
    std::string from = subject;
    for (const Path& step : path.operands) {
      const std::string to = &step == &path.operands.back() ? object : new_variable();
      all = with_path(all, std::exchange(from, to), step, to);
    }
  } else if (path.kind == Kind::alternative || path.kind == Kind::zero_or_one) {
    for (const Path& branch : path.operands)
      add_alternatives(all, with_path(bodies, subject, branch, object));
  } else {
    all = bodies;
    const std::string closure = closure_of(path.operands[0]);
    for (Body& body : all)
      add_atom(body, fmt::format("{}({}, {})", closure, subject, object), {subject, object});
  }
  if (path.kind == Kind::zero_or_one || path.kind == Kind::zero_or_more)
    add_alternatives(all, with_same_term(bodies, subject, object));
  return all;
}

// Adds an atom, or its negation, for whether `extend` has a match. Its rules repeat the rest of the body only
// if they must, since that may close a cycle through negation.
Bodies BodyWriter::with_helper(const Bodies& bodies, absl::FunctionRef<Bodies(const Body&)> extend,
                               bool wanted) {
  Bodies all;
  for (Body body : bodies) {
    Body start{.bound = body.bound};
    for (const auto& [variable, equation] : body.equations) start.bound.insert(variable);
    Bodies inner = extend(start);
    Names shared;
    for (const Body& own : inner) {
      Names read = own.read;
      for (const auto& [variable, equation] : own.equations)
        read.insert(equation.reads.begin(), equation.reads.end());
      std::ranges::set_intersection(read, start.bound, std::inserter(shared, shared.end()));
    }
    if (!std::ranges::all_of(inner,
                             [&](const Body& own) { return std::ranges::includes(own.matched, shared); }))
      inner = extend(body);
    if (inner.empty() && wanted) continue;
    if (!inner.empty())
      body.literals.push_back(fmt::format("{}{}", wanted ? "" : "~", define(inner, shared)));
    body.read.insert(shared.begin(), shared.end());
    all.push_back(std::move(body));
  }
  return all;
}

std::string BodyWriter::expression(const QueryExpression& value, Names& reads) const {
  if (value.kind == QueryExpression::Kind::exists) throw Untranslatable{"EXISTS as a value"};
  if (value.kind == QueryExpression::Kind::term) {
    std::string text = term(value.term);
    if (is_variable(text)) reads.insert(text);
    return text;
  }
  std::vector<std::string> arguments;
  for (const QueryExpression& argument : value.arguments) arguments.push_back(expression(argument, reads));
  const std::string& name = value.function;
  if (name == "!=") return fmt::format("NOT(SPARQL_EQUALS({}))", fmt::join(arguments, ", "));
  if (name == "ISLITERAL") return fmt::format("NOT(OR(isIri({0}), isNull({0})))", arguments[0]);
  if (name == "SAMETERM")
    return fmt::format("EQUALITY(fullStr({}), fullStr({}))", arguments[0], arguments[1]);
  if (name == "-" && arguments.size() == 1) return fmt::format("INVERTSIGN({})", arguments[0]);
  if (name == "REGEX" && arguments.size() == 2) return fmt::format("REGEX({})", fmt::join(arguments, ", "));
  if (name == "REGEX")
    return fmt::format(R"re(REGEX({}, CONCAT("(?", {}, ")", {})))re", arguments[0], arguments[2],
                       arguments[1]);
  const auto found = kRuleFunctions.find(name);
  if (found == kRuleFunctions.end())
    throw Untranslatable{name.starts_with('#') ? "a condition on a datatype or a time"
                                               : "the function " + name};
  return fmt::format("{}({})", found->second, fmt::join(arguments, ", "));
}

// An unbound variable makes it an error, which is neither true nor false.
Bodies BodyWriter::with_test(Bodies bodies, const QueryExpression& test, bool wanted) {
  Names reads;
  const std::string text = expression(test, reads);
  std::erase_if(bodies, [&](const Body& body) {
    return !std::ranges::all_of(reads, [&](const std::string& v) { return body.binds(v); });
  });
  for (Body& body : bodies) {
    body.literals.push_back(fmt::format("{}({})", wanted ? "AND" : "NOT", text));
    body.read.insert(reads.begin(), reads.end());
  }
  return bodies;
}

Bodies BodyWriter::with_condition(const Bodies& bodies, const QueryExpression& condition, bool wanted) {
  const std::vector<QueryExpression>& operands = condition.arguments;
  if (condition.is_call_of("!")) return with_condition(bodies, operands[0], !wanted);
  if (condition.is_call_of("IN") || condition.is_call_of("NOT IN")) {
    QueryExpression any = planner::call_of("||", {});
    for (const QueryExpression& member : std::span(operands).subspan(1))
      any.arguments.push_back(planner::call_of("=", {operands[0], member}));
    return with_condition(bodies, any, wanted == condition.is_call_of("IN"));
  }
  Bodies all;
  if (condition.is_call_of(wanted ? "&&" : "||")) {
    all = bodies;
    for (const QueryExpression& operand : operands) all = with_condition(all, operand, wanted);
  } else if (condition.is_call_of(wanted ? "||" : "&&")) {
    for (const QueryExpression& operand : operands)
      add_alternatives(all, with_condition(bodies, operand, wanted));
  } else if (condition.is_call_of("BOUND")) {
    const std::string variable = term(operands[0].term);
    for (const Body& body : bodies) {
      if (body.equations.contains(variable) && !body.read.contains(variable))
        throw Untranslatable{"BOUND of what BIND gives"};
      if (body.binds(variable) == wanted) all.push_back(body);
    }
  } else if (condition.kind == QueryExpression::Kind::exists) {
    const auto extend = [&](const Body& body) {
      Names outer = body.bound;
      for (const auto& [variable, equation] : body.equations) outer.insert(variable);
      return with_pattern({body}, *condition.pattern, outer);
    };
    all = with_helper(bodies, extend, wanted);
  } else {
    all = with_test(bodies, condition, wanted);
  }
  return all;
}

Bodies BodyWriter::with_binding(const Bodies& bodies, const std::string& variable,
                                const QueryExpression& value) {
  Bodies all;
  if (value.is_call_of("IF")) {
    for (const bool outcome : {true, false})
      add_alternatives(all, with_binding(with_condition(bodies, value.arguments[0], outcome), variable,
                                         value.arguments[outcome ? 1 : 2]));
    // If the condition is an error, what does not use the variable holds all the same.
    add_alternatives(all, bodies);
    return all;
  }
  for (Body body : bodies) {
    if (body.binds(variable)) throw Untranslatable{"BIND to a variable that has a value"};
    const QueryExpression* chosen = &value;
    if (value.is_call_of("COALESCE")) {
      const auto is_missing = [&](const QueryExpression& e) {
        return e.is_variable() && !body.binds(term(e.term));
      };
      const auto first = std::ranges::find_if_not(value.arguments, is_missing);
      const bool is_certain = first != value.arguments.end() && first->kind == QueryExpression::Kind::term &&
                              !body.equations.contains(term(first->term));
      if (is_certain) chosen = &*first;
    }
    Body::Equation equation;
    equation.value = expression(*chosen, equation.reads);
    if (std::ranges::all_of(equation.reads, [&](const std::string& v) { return body.binds(v); }))
      body.equations[variable] = equation;
    all.push_back(std::move(body));
  }
  return all;
}

// A body has the values of all that came before it, which a nested group of SPARQL does not see.
void BodyWriter::check_scope(const Bodies& bodies, const std::vector<Variable>& used, const Pattern& scope,
                             const Names& outer) const {
  for (const Variable v : evaluation::without(used, evaluation::certain(scope))) {
    const std::string name = term({{}, v});
    if (!outer.contains(name) &&
        std::ranges::any_of(bodies, [&](const Body& body) { return body.binds(name); }))
      throw Untranslatable{fmt::format("{} in a nested group that does not bind it", name)};
  }
}

Bodies BodyWriter::with_optional(Bodies bodies, const Pattern& pattern, const Names& outer) {
  check_scope(bodies, evaluation::mentioned(pattern), pattern.operands[0], outer);
  const auto extend = [&](const Body& body) {
    Bodies matches = with_pattern({body}, pattern.operands[1], outer);
    for (const QueryExpression& condition : pattern.expressions) matches = with_condition(matches, condition);
    return matches;
  };
  const Bodies left = with_pattern(std::move(bodies), pattern.operands[0], outer);
  Bodies all = without(left, extend);
  for (const Body& body : left) add_alternatives(all, extend(body));
  return all;
}

Bodies BodyWriter::with_pattern(Bodies bodies, const Pattern& pattern, const Names& outer) {
  using Kind = Pattern::Kind;
  if (pattern.kind == Kind::left_join) return with_optional(std::move(bodies), pattern, outer);
  if (pattern.kind == Kind::union_all) {
    Bodies all;
    for (const Pattern& branch : pattern.operands) add_alternatives(all, with_pattern(bodies, branch, outer));
    return all;
  }
  if (pattern.kind != Kind::basic && pattern.kind != Kind::join && pattern.kind != Kind::filter &&
      pattern.kind != Kind::extend)
    throw Untranslatable{name_of_form(pattern.kind)};
  for (const QueryExpression& value : pattern.expressions)
    check_scope(bodies, evaluation::mentioned(value), pattern.operands[0], outer);
  for (const auto& [subject, property, object] : pattern.triples)
    bodies = with_triple(std::move(bodies), term(subject), property, term(object));
  for (const auto& [subject, path, object] : pattern.paths)
    bodies = with_path(bodies, term(subject), path, term(object));
  for (const Pattern& operand : pattern.operands) bodies = with_pattern(std::move(bodies), operand, outer);
  for (size_t i = 0; i < pattern.expressions.size(); ++i) {
    bodies = pattern.kind == Kind::filter
                 ? with_condition(bodies, pattern.expressions[i])
                 : with_binding(bodies, term({{}, pattern.variables[i]}), pattern.expressions[i]);
  }
  return bodies;
}

}  // namespace stoa::shacl
