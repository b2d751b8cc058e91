#include "shacl/checks.h"

#include "core/assert.h"
#include "core/tasks.h"
#include "core/vocabulary.h"

namespace stoa::shacl {
namespace {

using Kind = Constraint::Kind;

// The values of the first `width` columns that at least `count` rows have.
RunPtr shared_by(uint64_t count, const Run& rows, uint32_t width, const Tuning& tuning) {
  STOA_ASSERT(count > 0 && width <= rows.arity());
  Collector found(width, tuning);
  const size_t starts = rows.size() >= count ? rows.size() - (count - 1) : 0;
  for_each_range(starts, tuning.task_rows, [&](size_t begin, size_t end) {
    Pins pins;
    const auto columns_after = [&](size_t distance) {
      return rows.columns_of({static_cast<Row>(begin + distance), static_cast<Row>(end + distance)}, pins);
    };
    const std::vector<const TermId*> first = columns_after(0);
    const std::vector<const TermId*> last = columns_after(count - 1);
    std::vector<std::vector<TermId>> kept(width);
    for (size_t i = 0; i < end - begin; ++i) {
      bool is_same = true;
      for (uint32_t c = 0; c < width; ++c) is_same = is_same && first[c][i] == last[c][i];
      for (uint32_t c = 0; is_same && c < width; ++c) kept[c].push_back(first[c][i]);
    }
    std::vector<const TermId*> columns;
    for (const std::vector<TermId>& column : kept) columns.push_back(column.data());
    found.add(columns, kept[0].size());
  });
  return found.finish();
}

}  // namespace

RunPtr first_column(const Run& rows, const Tuning& tuning) {
  return project_run(rows, std::array{0U}, tuning);
}

RunPtr join_on_value(const Relation& pairs, const RunPtr& rows, Store& store) {
  Conjunction both{.variable_count = rows->arity() + 1, .recurring = pairs.parts().size() > 1};
  for (Variable v = 0; v < both.variable_count; ++v) both.output.push_back(Term::variable(v));
  both.goals.emplace_back(pairs, std::vector{both.output[0], both.output[1]});
  both.goals.emplace_back(Relation(rows), std::vector(both.output.begin() + 1, both.output.end()));
  return Join(std::move(both), *store.dictionary, store.tuning).collect();
}

Checks::Checks(const Shape& shape, RunPtr focus, DataGraph& data, FailingNodes failing)
    : shape_(shape),
      focus_(std::move(focus)),
      data_(data),
      store_(data.store()),
      tuning_(store_.tuning),
      failing_(failing) {
  if (shape.path_node == kNoTerm) {
    pairs_ = project_run(*focus_, std::array{0U, 0U}, tuning_);
    values_ = focus_;
  } else {
    pairs_ = data.values(shape.path, focus_);
  }
}

const RunPtr& Checks::values() {
  if (!values_) values_ = project_run(*pairs_, std::array{1U}, tuning_);
  return values_;
}

RunPtr Checks::minus(const RunPtr& rows, const RunPtr& others) const {
  return subtract_known(*rows, Relation(others), tuning_);
}

RunPtr Checks::pairs_of(TermId property) const {
  return data_.values({.properties = {std::string(store_.dictionary->key(property))}}, focus_);
}

RunPtr Checks::conforming_values(ShapeId shape) { return minus(values(), failing_(shape, values())); }

RunPtr Checks::failing_logic(const Constraint& constraint) {
  if (constraint.kind == Kind::none) return conforming_values(constraint.shapes[0]);
  if (constraint.kind == Kind::any) {
    RunPtr open = values();
    for (const ShapeId shape : constraint.shapes) open = failing_(shape, open);
    return open;
  }
  std::vector<RunPtr> failed;
  RunPtr unmatched = values();
  for (const ShapeId shape : constraint.shapes) {
    if (constraint.kind != Kind::one) {
      failed.push_back(failing_(shape, values()));
      continue;
    }
    const RunPtr conforming = conforming_values(shape);
    failed.push_back(minus(conforming, unmatched));
    unmatched = minus(unmatched, conforming);
  }
  if (constraint.kind == Kind::one) failed.push_back(unmatched);
  return unite_runs(1, failed, tuning_);
}

RunPtr Checks::failing_values(const Constraint& constraint) {
  switch (constraint.kind) {
    case Kind::condition:
      return minus(values(), data_.passing(constraint.condition, values()));
    case Kind::instance:
      return minus(values(), data_.instances_among(constraint.terms[0], values()));
    case Kind::member:
      return minus(values(), make_run(1, constraint.terms.size(), constraint.terms, tuning_));
    default:
      return failing_logic(constraint);
  }
}

RunPtr Checks::counted_pairs(const Constraint& constraint) {
  if (constraint.shapes.empty()) return pairs_;
  RunPtr counted = conforming_values(constraint.shapes[0]);
  for (const ShapeId sibling : std::span(constraint.shapes).subspan(1)) counted = failing_(sibling, counted);
  return join_on_value(Relation(pairs_), counted, store_);
}

RunPtr Checks::repeated_languages() {
  const RunPtr tagged = join_on_value(Relation(pairs_), data_.languages(values()), store_);
  return shared_by(2, *project_run(*tagged, std::array{0U, 2U, 1U}, tuning_), 2, tuning_);
}

Violations Checks::select(const Constraint& constraint) const {
  const Query& query = constraint.query->query;
  Violations found{
      &shape_, &constraint, data_.solutions(query, {{constraint.query->focus}, focus_}), {"this"}};
  for (const Variable v : query.projection) found.names.push_back(query.variables[v]);
  const auto failure = static_cast<size_t>(std::ranges::find(found.names, "failure") - found.names.begin());
  if (failure == found.names.size()) return found;
  const TermId yes = store_.dictionary->intern(literal_key("true", xsd::kBoolean));
  Relation(found.rows).for_each_row([&](auto row) {
    if (row[failure] == yes)
      throw Fault("a query in a shape has reported a failure, by binding ?failure to true");
  });
  return found;
}

Violations Checks::check(const Constraint& constraint) {
  const auto of_focus = [&](RunPtr rows) {
    return Violations{&shape_, &constraint, std::move(rows), {"this"}};
  };
  const auto of_pairs = [&](RunPtr rows) {
    return Violations{&shape_, &constraint, std::move(rows), {"this", "value"}};
  };
  switch (constraint.kind) {
    case Kind::compared:
      return {&shape_,
              &constraint,
              data_.failed_comparisons(constraint.terms[0], constraint.condition, pairs_),
              {"this", "value", "other"}};
    case Kind::disjoint:
      return of_pairs(intersect_known(*pairs_, Relation(pairs_of(constraint.terms[0])), tuning_));
    case Kind::closed:
      return {&shape_,
              &constraint,
              join_on_value(Relation(pairs_), data_.other_triples(constraint.terms, values()), store_),
              {"this", "node", "path", "value"}};
    case Kind::ask: {
      const auto& [query, focus, value] = *constraint.query;
      return of_pairs(minus(pairs_, data_.solutions(query, {{focus, value}, pairs_})));
    }
    case Kind::equals: {
      const RunPtr others = pairs_of(constraint.terms[0]);
      return of_pairs(unite_runs(2, std::array{minus(pairs_, others), minus(others, pairs_)}, tuning_));
    }
    case Kind::has_value: {
      const RunPtr having =
          join_on_value(Relation(pairs_), make_run(1, 1, constraint.terms, tuning_), store_);
      return of_focus(minus(focus_, first_column(*having, tuning_)));
    }
    case Kind::min_count:
      return of_focus(minus(focus_, shared_by(constraint.count, *counted_pairs(constraint), 1, tuning_)));
    case Kind::max_count:
      return of_focus(shared_by(std::min<uint64_t>(constraint.count, pairs_->size()) + 1,
                                *counted_pairs(constraint), 1, tuning_));
    case Kind::unique_languages:
      return {&shape_, &constraint, repeated_languages(), {"this", "language"}};
    case Kind::select:
      return select(constraint);
    default:
      return of_pairs(join_on_value(Relation(pairs_), failing_values(constraint), store_));
  }
}

}  // namespace stoa::shacl
