#pragma once

#include "loaders/reading.h"
#include "tests/support/trial.h"

namespace stoa::testing {

// What reading a file gives.
struct Parsed {
  Lines rows;  // sorted; each has its terms' keys, with spaces between them
  std::string warnings;
  std::string failure;  // with which there are no rows
};

// These read the file with tiny and default chunks on 1 and 8 threads, and record a test failure unless all
// four give the same. Messages name the file without its folder. The base is <http://b/>.
Parsed parse_rdf(const std::string& name, const std::string& content, ReadOptions options = {});
// `import` is what follows `@import t :-`, and can name the file "t".
Parsed parse_import(const std::string& import, const std::string& content, ReadOptions options = {});

}  // namespace stoa::testing
