#include "shacl/validator.h"

#include <set>

#include "core/sorted_sets.h"

namespace stoa::shacl {
namespace {

// Remembers which nodes conform to the shapes that others refer to, so that each is checked once. Within a
// recursion a node is taken to conform until it fails, and then the nodes that lead to it are checked again.
class Conformance {
 public:
  Conformance(const Shapes& shapes, DataGraph& data)
      : shapes_(shapes.all), data_(data), tuning_(data.store().tuning), tables_(shapes.all.size()) {
    for (ShapeId id = 0; id < shapes_.size(); ++id) {
      for (const Constraint& constraint : shapes_[id].constraints) {
        for (const ShapeId other : constraint.shapes) {
          if (shapes_[other].component == shapes_[id].component) tables_[other].referrers.insert(id);
        }
      }
    }
  }

  RunPtr failing(ShapeId shape, const RunPtr& nodes) {
    Table& table = tables_[shape];
    const uint32_t component = shapes_[shape].component;
    const bool is_being_solved = agendas_.contains(component);
    schedule(shape, add_new(nodes, table.seen));
    if (!is_being_solved) solve(component);
    return intersect_known(*nodes, table.failed, tuning_);
  }

 private:
  struct Table {
    Relation seen{1};
    Relation failed{1};
    Relation pairs{2};            // of a recursive shape
    std::set<ShapeId> referrers;  // within its recursion
  };

  // The nodes that each shape has yet to check.
  using Agenda = std::map<ShapeId, std::vector<RunPtr>>;

  // Returns those that were new.
  RunPtr add_new(const RunPtr& rows, Relation& known) const {
    RunPtr fresh = subtract_known(*rows, known, tuning_);
    known.append(fresh);
    known.compact(tuning_);
    return fresh;
  }

  void schedule(ShapeId shape, RunPtr nodes) {
    if (nodes->size() != 0) agendas_[shapes_[shape].component][shape].push_back(std::move(nodes));
  }

  void solve(uint32_t component) {
    for (Agenda& agenda = agendas_[component]; !agenda.empty();) {
      const auto next = agenda.extract(agenda.begin());
      check(next.key(),
            subtract_known(*unite_runs(1, next.mapped(), tuning_), tables_[next.key()].failed, tuning_));
    }
    agendas_.erase(component);
  }

  void check(ShapeId id, const RunPtr& nodes) {
    const Shape& shape = shapes_[id];
    Table& table = tables_[id];
    const auto ask = [this](ShapeId other, const RunPtr& some) { return failing(other, some); };
    Checks checks(shape, nodes, data_, ask);
    if (shape.is_recursive) add_new(checks.pairs(), table.pairs);
    std::vector<RunPtr> failed;
    for (const Constraint& constraint : shape.constraints)
      failed.push_back(first_column(*checks.check(constraint).rows, tuning_));
    const RunPtr fresh = add_new(unite_runs(1, failed, tuning_), table.failed);
    for (const ShapeId referrer : table.referrers)
      schedule(referrer,
               first_column(*join_on_value(tables_[referrer].pairs, fresh, data_.store()), tuning_));
  }

  const std::deque<Shape>& shapes_;
  DataGraph& data_;
  const Tuning& tuning_;
  std::vector<Table> tables_;
  std::map<uint32_t, Agenda> agendas_;  // of the components that are being solved
};

class Validator {
 public:
  Validator(const Shapes& shapes, DataGraph& data)
      : shapes_(shapes), data_(data), conformance_(shapes, data) {}

  std::vector<Violations> violations_of(const Shape& shape, const RunPtr& focus) {
    std::vector<Violations> all;
    if (focus->size() == 0 || shape.constraints.empty()) return all;
    const auto ask = [this](ShapeId other, const RunPtr& nodes) {
      return conformance_.failing(other, nodes);
    };
    Checks checks(shape, focus, data_, ask);
    for (const Constraint& constraint : shape.constraints) {
      if (constraint.kind != Constraint::Kind::property) {
        if (Violations found = checks.check(constraint); found.rows->size() != 0)
          all.push_back(std::move(found));
        continue;
      }
      // A nested result is reported once for each focus node that leads to it.
      for (Violations& nested : violations_of(shapes_.all[constraint.shapes[0]], checks.values())) {
        if (shape.path_node != kNoTerm)
          nested.rows = join_on_value(Relation(checks.pairs()), nested.rows, data_.store());
        all.push_back(std::move(nested));
      }
    }
    return all;
  }

 private:
  const Shapes& shapes_;
  DataGraph& data_;
  Conformance conformance_;
};

}  // namespace

Validation validate(const Shapes& shapes, DataGraph& data, Monitor& monitor) {
  Validation validation;
  Validator validator(shapes, data);
  monitor.begin("validate", shapes.all.size());
  for (const Shape& shape : shapes.all) {
    monitor.advance(1);
    if (shape.targets.empty()) continue;
    const RunPtr focus = data.focus_nodes(shape.targets);
    ++validation.targeted_shapes;
    validation.focus_nodes += focus->size();
    append(validation.violations, validator.violations_of(shape, focus));
  }
  return validation;
}

}  // namespace stoa::shacl
