#pragma once

#include "loaders/mapping/runner.h"
#include "loaders/text/text_output.h"

namespace stoa::mapping {

// N-Quads, or N-Triples without `with_graphs`. Counts the lines. Memory is constant, so a repeat is dropped
// only while the first is among the last few hundred thousand statements.
WriterFactory text_writers(TextOutput& output, bool with_graphs, std::atomic<uint64_t>& lines);

// Straight into the dictionary and columns. Blank nodes of the same text and `scope` are the same.
WriterFactory fact_writers(Dictionary& dictionary, FactCollector& facts, const std::string& scope);

}  // namespace stoa::mapping
