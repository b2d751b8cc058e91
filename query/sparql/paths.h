#pragma once

#include "query/sparql/reader.h"

namespace stoa::sparql {

Path read_path(Reader& in);

// Links, inverses and sequences become triples of `basic`, and the rest its paths (section 18.2.2.4).
void add_path(Reader& in, const QueryTerm& subject, const Path& path, const QueryTerm& object,
              Pattern& basic);

}  // namespace stoa::sparql
