#include "query/evaluation/conjunctive.h"

#include <fmt/core.h>

#include <list>

#include "core/limits.h"
#include "query/evaluation/basic.h"
#include "query/evaluation/closure.h"
#include "query/evaluation/compiler.h"
#include "query/evaluation/joins.h"
#include "query/evaluation/streams.h"

namespace stoa::evaluation {
namespace {

using Kind = Pattern::Kind;

Pattern pattern_of(PathPattern path) {
  Pattern pattern;
  pattern.paths.push_back(std::move(path));
  return pattern;
}

// Whether it leads from a term that the graph lacks to that term. A sequence does not: its middle is a
// variable.
bool is_nullable(const Path& path) {
  if (path.kind == Path::Kind::zero_or_one || path.kind == Path::Kind::zero_or_more) return true;
  return path.kind != Path::Kind::sequence && std::ranges::any_of(path.operands, is_nullable);
}

// Requires a closure or a negated set.
Plan compile_path(const PathPattern& pattern, const Scope& scope, Context& context) {
  const auto& [subject, path, object] = pattern;
  if (path.kind == Path::Kind::negated)
    return Plan(make_negated_set(subject, path.properties, object, scope, context));
  const Variable from = context.new_variable();
  const Variable to = context.new_variable();
  Scope inner{scope.graph, {}, {from, to}, false, false, true};
  if (scope.graph && scope.graph->is_variable) inner.parameters = {scope.graph->value};
  Plan step = compile(pattern_of({{{}, from}, path.operands[0], {{}, to}}), inner, context);
  Plan plan(make_closure(
      {subject, object, is_nullable(path), path.kind != Path::Kind::zero_or_one, std::move(step), from, to},
      scope, context));
  if (scope.parameters != inner.parameters) {
    plan.add(make_parameter_join(unite(variables_in({subject, object, object}), inner.parameters), scope,
                                 context));
  }
  return plan;
}

// The operands of a join, flattened.
class Conjuncts {
 public:
  Conjuncts(const Pattern& pattern, const Scope& scope, Context& context) : scope_(scope), context_(context) {
    add(pattern);
  }

  Plan compile_all(Filters& filters) {
    if (others_.empty() && triples_.size() <= 1) return Plan(make_basic(triples_, scope_, context_));
    if (triples_.empty() && others_.size() == 1) {
      const Pattern& only = *others_[0];
      return only.kind == Kind::basic ? compile_path(only.paths[0], scope_, context_)
                                      : compile(only, scope_, context_, std::exchange(filters, {}));
    }
    set_triples_apart(filters);
    if (others_.empty()) return Plan(make_basic(triples_, scope_, context_));
    add_connected_triples();
    if (others_.size() > limits::kNesting)
      throw Fault(fmt::format("a group joins more than {} patterns", limits::kNesting), FaultKind::limit);
    return join(filters);
  }

 private:
  void add(const Pattern& pattern) {
    if (pattern.kind != Kind::basic && pattern.kind != Kind::join) return others_.push_back(&pattern);
    triples_.insert(triples_.end(), pattern.triples.begin(), pattern.triples.end());
    for (const PathPattern& path : pattern.paths) add(path.subject, path.path, path.object);
    for (const Pattern& operand : pattern.operands) add(operand);
  }

  void add(const QueryTerm& subject, const Path& path, const QueryTerm& object) {
    switch (path.kind) {
      case Path::Kind::link:
        return triples_.push_back({subject, {path.properties[0]}, object});
      case Path::Kind::inverse:
        return add(object, path.operands[0], subject);
      case Path::Kind::sequence: {
        QueryTerm from = subject;
        for (const Path& step : path.operands) {
          const QueryTerm to =
              &step == &path.operands.back() ? object : QueryTerm{{}, context_.new_variable()};
          add(std::exchange(from, to), step, to);
        }
        return;
      }
      case Path::Kind::alternative: {
        Pattern& alternatives = add_own({Kind::union_all});
        for (const Path& branch : path.operands)
          alternatives.operands.push_back(pattern_of({subject, branch, object}));
        return;
      }
      default:
        add_own(pattern_of({subject, path, object}));
    }
  }

  Pattern& add_own(Pattern pattern) {
    others_.push_back(&own_.emplace_back(std::move(pattern)));
    return own_.back();
  }

  // A triple becomes an operand of its own if a filter tests a value that it alone binds, so that the filter
  // can run before the rest. So does owl:sameAs, which should know the values that it is asked about.
  void set_triples_apart(const Filters& filters) {
    std::map<Variable, size_t> uses;
    for (const TriplePattern& triple : triples_) {
      for (const Variable v : variables_in(triple)) ++uses[v];
    }
    std::erase_if(triples_, [&](const TriplePattern& triple) {
      const Variables own = variables_in(triple);
      const auto tests_it = [&](const QueryExpression* filter) {
        const Variables read = mentioned(*filter);
        return without(read, own).empty() && can_push(*filter, own, {}) && !lists_values(*filter) &&
               std::ranges::any_of(read, [&](Variable v) { return uses[v] == 1; });
      };
      if (!context_.graphs.is_reflexive(scope_.graph, triple[1]) && std::ranges::none_of(filters, tests_it))
        return false;
      add_own({Kind::basic, {}, {triple}});
      return true;
    });
  }

  // Triples that only another operand connects must not be joined before it.
  void add_connected_triples() {
    while (!triples_.empty()) {
      Pattern& part = add_own({});
      Variables bound;
      const auto take = [&](const TriplePattern& triple) {
        if (!part.triples.empty() && !overlap(variables_in(triple), bound)) return false;
        bound = unite(bound, variables_in(triple));
        part.triples.push_back(triple);
        return true;
      };
      while (std::erase_if(triples_, take) != 0) {
      }
    }
  }

  Plan join(Filters& filters) {
    std::vector<Operand> operands;
    Variables seen;
    Variables shared;
    for (const Pattern* pattern : others_) {
      const Variables& own = operands.emplace_back(Operand{{}, possible(*pattern)}).variables;
      shared = unite(shared, intersect(seen, own));
      seen = unite(seen, own);
    }
    Scope scope = scope_;
    scope.needed = unite(scope.needed, shared);
    scope.repeated = true;
    Filters rest = filters;
    for (size_t i = 0; i < operands.size(); ++i) {
      const Variables elsewhere = unite(without(seen, operands[i].variables), shared);
      Filters pushed;
      for (const QueryExpression* filter : filters) {
        if (!overlap(mentioned(*filter), operands[i].variables) ||
            !can_push(*filter, certain(*others_[i]), elsewhere))
          continue;
        pushed.push_back(filter);
        std::erase(rest, filter);
      }
      operands[i].plan = compile(*others_[i], scope, context_, std::move(pushed));
    }
    filters = std::move(rest);
    return Plan(make_join(std::move(operands), scope, context_));
  }

  const Scope& scope_;
  Context& context_;
  std::vector<TriplePattern> triples_;
  std::vector<const Pattern*> others_;
  std::list<Pattern> own_;
};

}  // namespace

Plan compile_conjunctive(const Pattern& pattern, const Scope& scope, Context& context, Filters& filters) {
  return Conjuncts(pattern, scope, context).compile_all(filters);
}

}  // namespace stoa::evaluation
