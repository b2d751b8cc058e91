#pragma once

#include "link/comparison.h"

// Chooses a specification from the data. docs/linking.md has the method.
namespace stoa::link {

// The task, once for each kind of the source's entities with the kind of the target's that fits it.
std::vector<Task> split_by_kind(const Task& task, const Sides& sides, Monitor& monitor);

// Right links: a source's entity, and a target's.
using Examples = std::vector<std::pair<Item, Item>>;

// Fills in the task's rule, threshold and limits. Warns if the choice is doubtful.
void choose_rule(Task& task, const Sides& sides, const Examples& examples, Monitor& monitor);

}  // namespace stoa::link
