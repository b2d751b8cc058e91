#pragma once

#include "storage/store.h"

namespace stoa {

// Pairs the blank nodes of a file's new version with those of its old one that have the same surroundings. A
// comment above them gives all the nodes of a Turtle file other keys, and so would else replace all their
// triples.
//
// Any pairing leaves the new version the same graph, so a poor one only makes a change larger than it need
// be. Returns rows of an old node and a new one, which differ.
RunPtr match_blank_nodes(const FactSet& old_facts, const FactSet& new_facts, const Store& store);

// With each new node of such rows replaced by its old one.
FactSet with_old_nodes(const FactSet& facts, const RunPtr& pairs, const Tuning& tuning);

}  // namespace stoa
