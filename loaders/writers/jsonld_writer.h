#pragma once

#include <map>
#include <mutex>
#include <string>

#include "core/prefixes.h"
#include "loaders/text/text_output.h"
#include "storage/dictionary/key_reader.h"

namespace stoa {

// Writes JSON-LD that can stream: a context of prefixes, and one graph of nodes that are not nested. A
// subject, and a named graph, may come several times.
//
//   {"@id": "ex:a", "@type": "ex:C", "ex:name": ["A", {"@value": "Ä", "@language": "de"}], "ex:next": {"@id":
//   "ex:b"}}
class JsonLdWriter {
 public:
  // Passes over the prefixes that a context cannot have.
  JsonLdWriter(const Prefixes& prefixes, TextOutput& output);

  // From any thread. The columns are as for GraphWriter.
  void write(Columns columns, size_t count, KeyReader& keys);
  void end() { output_.write("\n]}\n"); }

 private:
  class Node;

  Prefixes prefixes_;
  std::map<std::string, std::string, std::less<>> prefix_of_;  // by namespace
  TextOutput& output_;
  std::mutex mutex_;
  bool has_nodes_ = false;
};

}  // namespace stoa
