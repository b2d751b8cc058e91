#pragma once

#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "query/algebra/algebra.h"
#include "shacl/shapes_graph.h"

// Shapes, with their paths, conditions and queries compiled to the algebra.
namespace stoa::shacl {

using ShapeId = uint32_t;

// The name under which a query finds the shapes.
inline constexpr std::string_view kShapesGraphName = "<urn:stoa:shapes>";

// The variables of a condition.
inline constexpr Variable kThis = 0;
inline constexpr Variable kValue = 1;
inline constexpr Variable kOther = 2;

// A query of the user's. Parameters are in it already, and these two variables are substituted.
struct ShapeQuery {
  Query query;
  Variable focus = 0;
  Variable value = 0;  // of an ASK
};

struct Constraint {
  enum class Kind {
    // Each value node...
    condition,  // passes the `condition`
    instance,   // is an instance of terms[0]
    member,     // is one of the `terms`
    all,        // conforms to all `shapes`
    any,        // ...to one or more
    one,        // ...to just one
    none,       // ...to none
    property,   // conforms to shapes[0], whose own results are reported
    compared,   // passes the `condition` with each of the focus node's values of terms[0]
    disjoint,   // is no value of terms[0]
    closed,     // has no property but the `terms`
    ask,        // makes the `query` true
    // The value nodes together...
    equals,     // are the values of terms[0]
    has_value,  // include terms[0]
    min_count,  // are at least `count`. Given `shapes`, those count that conform to the first and to no other
    max_count,  // likewise
    unique_languages,
    select,  // The `query` gives the results
  };

  Kind kind;
  TermId component;
  Terms terms{};
  uint64_t count = 0;
  std::vector<ShapeId> shapes{};
  QueryExpression condition{};
  std::optional<ShapeQuery> query{};
  TermId source = kNoTerm;  // for sh:sourceConstraint
  // Keys of literals, in which {?name} stands for a variable or a parameter.
  std::vector<std::string> messages{};
  std::map<std::string, TermId> parameters{};
};

struct Targets {
  bool empty() const {
    return nodes.empty() && classes.empty() && subjects_of.empty() && objects_of.empty() && queries.empty();
  }

  Terms nodes;
  Terms classes;
  Terms subjects_of;
  Terms objects_of;
  std::vector<Query> queries;  // each selects ?this alone
};

struct ShapeRule {
  TermId node;
  std::vector<ShapeId> conditions;
};

// One that is deactivated has neither targets nor constraints nor rules.
struct Shape {
  TermId node = kNoTerm;
  TermId path_node = kNoTerm;  // none for a node shape
  Path path;
  TermId severity = kNoTerm;
  Targets targets;
  std::vector<Constraint> constraints;
  std::vector<ShapeRule> rules;
  // Shapes that refer to one another have the same number, and only ever refer to lower ones besides.
  uint32_t component = 0;
  bool is_recursive = false;
};

struct Shapes {
  std::deque<Shape> all;  // by their ids
  bool reads_shapes_graph = false;
};

// Those with targets, and all that they refer to. Throws for one that is ill-formed or not supported.
Shapes read_shapes(const ShapesGraph& graph, Monitor& monitor);

}  // namespace stoa::shacl
