#include "nrql/query/parser.h"

#include <fmt/core.h>

#include "core/limits.h"
#include "core/unicode.h"
#include "nrql/ontology/concept_terms.h"
#include "nrql/query/head_operators.h"
#include "nrql/syntax/names.h"

namespace stoa::nrql {
namespace {

using BodyKind = Body::Kind;

// Deeper recursion than this is what the later stages are not made for.
constexpr size_t kDeepestBody = 100;

class BodyParser {
 public:
  BodyParser(const Dialect& dialect, const IsDeclared& is_declared, bool of_tbox)
      : dialect_(dialect), is_declared_(is_declared), of_tbox_(of_tbox) {}

  Retrieval run(const Form& head, const Form& body) {
    if (!head.is_list() && !head.is_nil()) head.fail("expected the head: a list such as (?x ?y), or ()");
    std::vector<Body> conjuncts;
    conjuncts.push_back(parse(body, 0));
    const Variables mentioned = free_variables(conjuncts[0]);
    const auto add_entry = [&](const Form& form) {
      HeadEntry entry;
      const Form& name = read_entry(form, entry);
      const Variable v = variable(name);
      if (!evaluation::has(mentioned, v)) {
        if (name.is_variable()) name.fail("this variable is not free in the body");
        conjuncts.push_back({BodyKind::same_as, {v}, name});
      }
      entry.column = static_cast<size_t>(std::ranges::find(query_.columns, v) - query_.columns.begin());
      if (entry.column == query_.columns.size()) query_.columns.push_back(v);
      query_.head.push_back(std::move(entry));
      return query_.head.back();
    };
    query_.grouping = read_grouping(
        head.members(), [&](const std::string& key) { return is_declared_(key, 2); }, add_entry);
    if (!query_.grouping) std::ranges::for_each(head.members(), add_entry);
    query_.body = conjunction_of(std::move(conjuncts));
    return std::move(query_);
  }

 private:
  // An individual's variable is named after it.
  static std::string name_of(const Form& object) {
    if (object.is_variable()) return object.text;
    if (object.is_list() || object.is_value() || object.is_nil())
      object.fail("expected a variable or an individual");
    return "$?" + krss::name_of_key(object.name_key("an individual"));
  }

  // Returns the entry's variable or individual.
  const Form& read_entry(const Form& form, HeadEntry& entry) const {
    if (!form.is_list()) {
      krss::append_symbol(entry.label, name_of(form));
      return form;
    }
    refuse_unsupported_operator(form, [&](const std::string& key) { return is_declared_(key, 2); });
    const bool is_nested = form.items.size() == 2 && form[1].is_list();
    const Form& inner = is_nested ? form[1] : form;
    if (of_tbox_ || inner.items.size() != 2 || inner[0].is_list() ||
        (is_nested && !projection_kind(form.head())))
      form.fail("this head operator is not supported");
    entry.kind = is_nested ? *projection_kind(form.head()) : HeadEntry::Kind::fillers;
    entry.property = inner[0].name_key("an attribute or a property");
    entry.label = spell(inner.list({inner[0], inner.symbol(name_of(inner[1]))}));
    if (is_nested) {
      const bool exists = entry.kind == HeadEntry::Kind::existing_values;
      entry.label = fmt::format("(:TOLD-VALUE{} {})", exists ? "-IF-EXISTS" : "", entry.label);
    }
    return inner[1];
  }

  Variable fresh(const std::string& name) {
    const bool is_injective = name.starts_with(dialect_.plain_is_injective ? "?" : "$?");
    query_.variables.push_back({name, is_injective});
    return static_cast<Variable>(query_.variables.size() - 1);
  }

  Variable anonymous() {
    query_.variables.push_back({"anonymous", false});
    return static_cast<Variable>(query_.variables.size() - 1);
  }

  Variable variable(const Form& object) {
    const std::string name = name_of(object);
    const auto known = scope_.find(name);
    if (known != scope_.end()) return known->second;
    const Variable v = scope_[name] = fresh(name);
    if (!object.is_variable()) query_.variables[v].is_injective = false;
    return v;
  }

  // Puts `inner` beside what binds the variables of those objects that are individuals.
  Body with_individuals(std::span<const Form> objects, Body inner) {
    std::vector<Body> conjuncts;
    for (const Form& object : objects) {
      if (!object.is_variable() && !object.is_nil())
        conjuncts.push_back({BodyKind::same_as, {variable(object)}, object});
    }
    conjuncts.push_back(std::move(inner));
    return conjunction_of(std::move(conjuncts));
  }

  static Body projection_of(std::vector<Variable> variables, Body operand) {
    Body projection{BodyKind::projection, std::move(variables)};
    projection.operands.push_back(std::move(operand));
    return projection;
  }

  Body parse(const Form& form, size_t depth) {
    if (depth > kDeepestBody)
      form.fail(fmt::format("a body is nested more than {} levels deep", kDeepestBody), FaultKind::limit);
    if (++parts_ > limits::kNesting)
      form.fail(fmt::format("a body has more than {} parts", limits::kNesting), FaultKind::limit);
    if (form.word() == "TRUE-QUERY" || form.word() == "FALSE-QUERY")
      return {form.word() == "TRUE-QUERY" ? BodyKind::conjunction : BodyKind::disjunction};
    if (form.items.empty()) form.fail("expected a body, such as (?x woman)");
    const std::string_view head = form.head();
    if (head == "AND" || head == "UNION" || head == "OR") {
      Body all{BodyKind::disjunction};
      for (const Form& operand : form.from(1)) all.operands.push_back(parse(operand, depth + 1));
      if (head == "AND" || all.operands.size() == 1) return conjunction_of(std::move(all.operands));
      return all;
    }
    if (head == "NEG" || head == "NOT") {
      form.require_arguments(1, 1);
      return negation_of(parse(form[1], depth + 1));
    }
    if (head == "PROJECT-TO" || head == "PROJECT") return projection(form, depth);
    if (head == "SUBSTITUTE") {
      form.require_arguments(1, 1);
      if (form[1].items.empty()) form[1].fail("expected a defined query's name and arguments");
      return expansion(form[1][0], form[1].from(1), depth);
    }
    if (form.items.size() == 2 && (head == "TOP" || head == "BOTTOM" || head == "BIND-INDIVIDUAL") &&
        (form[1].is_variable() || head == "BIND-INDIVIDUAL")) {
      Body top = with_individuals(form.from(1), {BodyKind::top, {variable(form[1])}});
      return head == "BOTTOM" ? negation_of(std::move(top)) : std::move(top);
    }
    if (head == "SAME-AS" || head == "=") return same_as(form);
    return atom(form, depth);
  }

  Body same_as(const Form& form) {
    form.require_arguments(2, 2);
    const bool swapped = !form[1].is_variable();
    const Form& first = form[swapped ? 2 : 1];
    const Form& second = form[swapped ? 1 : 2];
    if (second.is_variable()) return {BodyKind::same_as, {variable(first), variable(second)}};
    name_of(second);
    return with_individuals({&first, 1}, {BodyKind::same_as, {variable(first)}, second});
  }

  Body projection(const Form& form, size_t depth) {
    form.require_arguments(2, 2);
    std::map<std::string, Variable> inner;
    std::vector<Variable> kept;
    for (const Form& object : form[1].members()) kept.push_back(inner[name_of(object)] = variable(object));
    std::map<std::string, Variable> outer = std::exchange(scope_, std::move(inner));
    Body operand = parse(form[2], depth + 1);
    scope_ = std::move(outer);
    for (size_t i = 0; i < kept.size(); ++i) {
      if (!evaluation::has(free_variables(operand), kept[i]))
        form[1].members()[i].fail("this is not free in the body");
    }
    return projection_of(evaluation::set_of(kept), std::move(operand));
  }

  // A defined query is a macro: its other variables, and those for which NIL is given, are new free ones.
  Body expansion(const Form& name, std::span<const Form> arguments, size_t depth) {
    const auto found = dialect_.definitions.find({name.name_key("a defined query"), arguments.size()});
    if (found == dialect_.definitions.end())
      name.fail(fmt::format("there is no defined query of this name with {} parameter(s)", arguments.size()));
    if (std::ranges::count(expanding_, &found->second) != 0)
      name.fail("this query is defined in terms of itself");
    std::map<std::string, Variable> inner;
    for (size_t i = 0; i < arguments.size(); ++i) {
      if (!arguments[i].is_nil()) inner[found->second.head.members()[i].text] = variable(arguments[i]);
    }
    std::map<std::string, Variable> outer = std::exchange(scope_, std::move(inner));
    expanding_.push_back(&found->second);
    Body expanded = parse(found->second.body, depth + 1);
    expanding_.pop_back();
    scope_ = std::move(outer);
    return with_individuals(arguments, std::move(expanded));
  }

  Body atom(const Form& form, size_t depth) {
    const Form& last = form.items.back();
    const std::span<const Form> objects = form.from(0).first(form.items.size() - 1);
    if (objects.size() > 1 && objects[0].is_symbol() && objects[1].is_list() && !objects[1].is_nil())
      form.fail(fmt::format("the operator {} is not supported in a body", printable(spell(form[0]))));
    if (last.is_symbol() || objects.empty() || objects.size() > 2) {
      const std::string key = last.name_key(objects.size() == 1 ? "a concept" : "a role or a defined query");
      const auto arity = static_cast<uint32_t>(objects.size());
      if (arity == 0 || arity > 2 ||
          (dialect_.definitions.contains({key, arity}) && !is_declared_(key, arity)))
        return expansion(last, objects, depth);
    }
    if (objects.size() == 1) {
      const Variable v = variable(objects[0]);
      if (last.head() != "HAS-KNOWN-SUCCESSOR") return with_individuals(objects, instance(v, last));
      last.require_arguments(1, 1);
      return with_individuals(objects, known_successor(v, last[1]));
    }
    if (objects[0].is_nil() || objects[1].is_nil()) {
      const bool backwards = objects[0].is_nil();
      const Body some =
          known_successor(variable(objects[backwards ? 1 : 0]), backwards ? last.call("INV", {last}) : last);
      return with_individuals(objects, negation_of(some));
    }
    const std::vector ends{variable(objects[0]), variable(objects[1])};
    return with_individuals(
        objects, last.head() == "CONSTRAINT" ? constraint(ends, last) : Body{BodyKind::role, ends, last});
  }

  Body instance(Variable v, const Form& what) const {
    if (of_tbox_) return {BodyKind::instance, {v}, what};
    if (krss::is_top(what) || (what.head() == "AND" && what.items.size() == 1)) return {BodyKind::top, {v}};
    if (what.head() != "AND") return {BodyKind::instance, {v}, what};
    std::vector<Body> conjuncts;
    for (const Form& part : what.from(1)) conjuncts.push_back(instance(v, part));
    return conjunction_of(std::move(conjuncts));
  }

  Body known_successor(Variable v, const Form& role) {
    return projection_of({v}, {BodyKind::role, {v, anonymous()}, role});
  }

  Body constraint(const std::vector<Variable>& ends, const Form& form) {
    form.require_arguments(3, 3);
    std::vector<Body> conjuncts;
    std::vector<Variable> holders = ends;
    std::vector<Form> attributes;
    for (const size_t side : {0U, 1U}) {
      const std::span<const Form> chain = form[side + 1].members();
      if (chain.empty() || !chain.back().is_symbol())
        form[side + 1].fail("expected an attribute, or roles and then one");
      for (const Form& role : chain.first(chain.size() - 1)) {
        const Variable from = std::exchange(holders[side], anonymous());
        conjuncts.push_back({BodyKind::role, {from, holders[side]}, role});
      }
      attributes.push_back(chain.back());
    }
    const Form predicate = form[3].is_symbol() ? form[3].list({form[3], form.symbol("?1"), form.symbol("?2")})
                                               : with_values(form[3], attributes);
    conjuncts.push_back(
        {BodyKind::comparison, holders, form.list({attributes[0], attributes[1], predicate})});
    Body all = conjunction_of(std::move(conjuncts));
    return holders == ends ? std::move(all) : projection_of(evaluation::set_of(ends), std::move(all));
  }

  static Form with_values(Form term, const std::vector<Form>& attributes) {
    for (size_t i = 1; i < term.items.size(); ++i)
      term.items[i] = with_values(std::move(term.items[i]), attributes);
    if (!term.is_symbol()) return term;
    for (const size_t side : {0U, 1U}) {
      const std::string& name = attributes[side].text;
      if (term.text == fmt::format("{}-{}", name, side + 1) ||
          (term.text == name && name != attributes[1 - side].text))
        return term.symbol(fmt::format("?{}", side + 1));
    }
    term.fail(printable(fmt::format("expected {} or {}", spell(term.symbol(attributes[0].text + "-1")),
                                    spell(term.symbol(attributes[1].text + "-2")))));
  }

  const Dialect& dialect_;
  const IsDeclared& is_declared_;
  bool of_tbox_;
  Retrieval query_;
  std::map<std::string, Variable> scope_;
  std::vector<const Dialect::Definition*> expanding_;
  size_t parts_ = 0;
};

}  // namespace

Retrieval parse_retrieval(const Form& head, const Form& body, const Dialect& dialect,
                          const IsDeclared& is_declared, bool of_tbox) {
  return BodyParser(dialect, is_declared, of_tbox).run(head, body);
}

}  // namespace stoa::nrql
