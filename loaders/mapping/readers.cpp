#include "loaders/mapping/readers.h"

#include <re2/re2.h>

namespace stoa::mapping {

OpenMapping open_mapping(const std::string& path, const sql::Address& source, const std::string& base,
                         Monitor& monitor) {
  if (path.find("://") != std::string::npos)
    throw Fault("the mapping is a file; give the database with --source", FaultKind::usage);
  TextInput input(path);
  OpenMapping open;
  if (RE2::PartialMatch(std::string(input.head()),
                        RE2(R"((?m)^\s*(<\?php|\$?triplify\s*\[))", RE2::Latin1))) {
    read_triplify(input.read_all(), input.name(), source, base, open);
    return open;
  }
  Description description(input, base, monitor);
  const bool is_r2rml = description.use(kR2rml, "rr");
  if (is_r2rml) {
    open.mapping = read_r2rml(description);
  } else if (description.use("http://www.wiwiss.fu-berlin.de/suhl/bizer/D2RQ/0.1#", "d2rq")) {
    open.mapping = read_d2rq(description, source, monitor);
  }
  if (open.mapping.maps.empty())
    throw Fault(Place{input.name()},
                "this has no triples map of R2RML, class map of D2RQ or query of Triplify");
  open.prefixes = description.prefixes();
  open.connection = sql::Connection::open(source, is_r2rml);
  return open;
}

std::string bare_query(std::string query) {
  query.erase(query.find_last_not_of(" \t\r\n;") + 1);
  return query;
}

}  // namespace stoa::mapping
