#pragma once

#include "parallel/join/join.h"
#include "storage/store.h"

namespace stoa {

// Gathers triples and quads from any thread, as rows of four columns. The default graph is kNoTerm.
class QuadCollector {
 public:
  explicit QuadCollector(const Tuning& tuning) : rows_(4, tuning, Overflow::spill) {}

  // Takes what for_each_triple() and for_each_quad_of() give.
  bool add(Columns columns, size_t count);
  RunPtr finish() { return rows_.finish(); }

 private:
  Collector rows_;
};

// Gives rows on the calling thread, in the order in which their lines of terms, spelt as in N-Quads, sort by
// their bytes. All their terms must fit in memory.
void read_in_order_of_lines(const Run& run, const Store& store, RowSink sink);

}  // namespace stoa
