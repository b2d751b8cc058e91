#pragma once

#include <vector>

#include "loaders/dsv/cells.h"

namespace stoa {

struct DsvOptions {
  char delimiter = ',';
  bool quoting = true;
  bool skip_header = false;
  bool normalise = false;
  std::optional<uint64_t> limit;
  std::vector<CellFormat> formats;  // one for each column of the file
};

// How many cells the first row has; 0 if there is no row.
size_t count_columns(const TextInput& input, const DsvOptions& options);

// Reads CSV, TSV and the like in parallel. Empty lines are passed over. A row with the wrong number of cells
// is a fault, and one whose cells do not fit their formats is left out with a warning.
void read_dsv(Reading& reading, const DsvOptions& options, Collector& rows);

}  // namespace stoa
