#pragma once

#include <optional>
#include <vector>

#include "storage/relation/condensation.h"
#include "storage/relation/relation.h"

// Rules that move one column of a fact along edges, and keep the others, get an algorithm of their own. The
// general join takes a round for each step, and finds each fact once for every path's last step, or for a
// transitive rule once for every node in between.
namespace stoa {

struct Walk {
  // A relation in which the walk starts, and to which it adds. All have one arity.
  struct Place {
    Relation facts;
    Order order;  // the columns of the key, which is kept, and last the one that moves
  };

  // A fact of one place gives a fact of another, with the same key, for each edge from its moving term.
  struct Step {
    uint32_t from = 0;
    uint32_t to = 0;
    RunPtr edges;  // null if every term stays as it is
  };

  std::vector<Place> places;
  std::vector<Step> steps;
  TermId id_bound = 0;  // above every term
  // Edges that are partly closed already are mostly redundant. Others are not worth reducing, since the walks
  // may cover much less than the closure.
  Condensation::Edges kept_edges = Condensation::Edges::all;
};

// For each place, the rows that any number of steps lead to and that it lacks. None if they do not fit in
// memory, or if the steps have more than `most_edges` edges.
std::optional<std::vector<RunPtr>> walk_to_the_end(const Walk& walk, size_t most_edges, const Tuning& tuning);

}  // namespace stoa
