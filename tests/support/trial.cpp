#include "tests/support/trial.h"

#include <re2/re2.h>

#include <algorithm>
#include <map>
#include <sstream>

namespace stoa::testing {
namespace {

constexpr const char* kPrefixes =
    "PREFIX : <e:> PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> "
    "PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> PREFIX owl: <http://www.w3.org/2002/07/owl#> "
    "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

}  // namespace

Lines sorted_lines(std::string_view text) {
  Lines lines;
  while (!text.empty()) {
    lines.emplace_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  std::ranges::sort(lines);
  return lines;
}

std::string in_brief(std::string_view text) {
  std::string plain(text);
  RE2::GlobalReplace(&plain, R"(<(?:e:|http://www.w3.org/[^#>]*#)?(\w+)>)", R"(\1)");
  std::ranges::replace(plain, '\t', ' ');
  std::string brief;
  const char* separator = "";
  for (const std::string& line : sorted_lines(plain)) {
    brief += separator + line;
    separator = " | ";
  }
  return brief;
}

Lines without_labels(const Lines& lines) {
  std::map<std::string, size_t> colours;
  Lines named;
  for (int round = 0; round < 5; ++round) {
    std::map<std::string, size_t> next;
    named.clear();
    for (const std::string& line : lines) {
      std::vector<std::string> nodes;
      std::string seen;
      std::istringstream words(line);
      for (std::string word; words >> word; seen += ' ')
        seen += word.starts_with("_:") ? '_' + std::to_string(colours[nodes.emplace_back(word)]) : word;
      for (size_t i = 0; i < nodes.size(); ++i)
        next[nodes[i]] += std::hash<std::string>()(std::to_string(i) + seen);
      named.push_back(seen);
    }
    colours = next;
  }
  std::ranges::sort(named);
  return named;
}

std::string failure_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const std::exception& failure) {
    return failure.what();
  }
  return "no failure";
}

Output output_to(std::string& text) {
  return {.write = [&text](std::string_view piece) { text += piece; }};
}

TrialDatabase::TrialDatabase(size_t threads)
    : database(scratch.path("db"), Database::Access::create,
               {threads, [this](const std::string& warning) { warnings.push_back(warning); }}) {}

// The same text is the same file, so that removing it finds its blank nodes.
std::string TrialDatabase::file_of(const std::string& turtle) const {
  return scratch.write(std::to_string(std::hash<std::string>()(turtle)) + ".trig", kPrefixes + turtle);
}

ChangeSummary TrialDatabase::load(const std::string& turtle, const ChangeOptions& options) {
  return database.load({file_of(turtle)}, options);
}

ChangeSummary TrialDatabase::remove(const std::string& turtle) { return database.remove({file_of(turtle)}); }

std::string TrialDatabase::answer(const std::string& query, const QueryOptions& options) {
  std::string text;
  database.query(kPrefixes + query, output_to(text), options);
  return text;
}

std::string TrialDatabase::select(const std::string& query, const QueryOptions& options) {
  const std::string text = answer(query, options);
  return in_brief(text.substr(text.find('\n') + 1));
}

std::string TrialDatabase::exported(const ExportOptions& options) {
  std::string text;
  database.export_facts(output_to(text), options);
  return text;
}

}  // namespace stoa::testing
