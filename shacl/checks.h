#pragma once

#include <absl/functional/function_ref.h>

#include "shacl/data_graph.h"

namespace stoa::shacl {

// The results of one constraint, as a row each.
struct Violations {
  const Shape* shape;
  const Constraint* constraint;
  RunPtr rows;
  // The names of the last columns, which start with "this". "value", "path" and "message" are those of a
  // result. Columns before them have the focus nodes of the shapes that have this one as their sh:property.
  std::vector<std::string> names;
};

// Those of the nodes that do not conform to the shape.
using FailingNodes = absl::FunctionRef<RunPtr(ShapeId, const RunPtr& nodes)>;

// Checks the constraints of one shape for a set of focus nodes.
class Checks {
 public:
  Checks(const Shape& shape, RunPtr focus, DataGraph& data, FailingNodes failing);

  // Of a focus node and one of its value nodes.
  const RunPtr& pairs() const { return pairs_; }
  const RunPtr& values();

  // A sh:property counts as a sh:node here.
  Violations check(const Constraint& constraint);

 private:
  RunPtr failing_values(const Constraint& constraint);
  RunPtr conforming_values(ShapeId shape);
  RunPtr failing_logic(const Constraint& constraint);
  RunPtr counted_pairs(const Constraint& constraint);
  RunPtr pairs_of(TermId property) const;
  RunPtr minus(const RunPtr& rows, const RunPtr& others) const;
  RunPtr repeated_languages();
  Violations select(const Constraint& constraint) const;

  const Shape& shape_;
  RunPtr focus_;
  DataGraph& data_;
  Store& store_;
  const Tuning& tuning_;
  FailingNodes failing_;
  RunPtr pairs_;
  RunPtr values_;  // once they are needed
};

// Each pair with each row that starts with its second node. That column comes once.
RunPtr join_on_value(const Relation& pairs, const RunPtr& rows, Store& store);

RunPtr first_column(const Run& rows, const Tuning& tuning);

}  // namespace stoa::shacl
