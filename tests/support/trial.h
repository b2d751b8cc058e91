#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <string>
#include <vector>

#include "stoa/database.h"
#include "tests/support/scratch.h"

namespace stoa::testing {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using Lines = std::vector<std::string>;

Lines sorted_lines(std::string_view text);
// The lines sorted and joined by " | ", with a space for each tab and `a` for <a> or <e:a>.
std::string in_brief(std::string_view text);
// Sorted lines of N-Quads, with each blank node named after its surroundings.
Lines without_labels(const Lines& lines);
// The message of what `work` throws, or "no failure".
std::string failure_of(const std::function<void()>& work);
Output output_to(std::string& text);

// A new database. Its Turtle and SPARQL know the prefixes rdf:, rdfs:, owl:, xsd:, and `:` for <e:>.
class TrialDatabase {
 public:
  explicit TrialDatabase(size_t threads = 2);

  ChangeSummary load(const std::string& turtle, const ChangeOptions& options = {});
  ChangeSummary remove(const std::string& turtle);
  std::string answer(const std::string& query, const QueryOptions& options = {});
  // The solutions without their header, in brief.
  std::string select(const std::string& query, const QueryOptions& options = {});
  std::string exported(const ExportOptions& options = {});

  Scratch scratch;
  Lines warnings;
  Database database;

 private:
  std::string file_of(const std::string& turtle) const;
};

}  // namespace stoa::testing
