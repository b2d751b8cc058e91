#include <algorithm>
#include <array>
#include <random>
#include <set>

#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

using Triple = std::array<std::string, 3>;
using Binding = std::map<std::string, std::string>;

const std::string kType = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
// Some terms serve as individuals, classes and properties alike.
const Lines kSubjects{"<e:a>", "<e:b>", "<e:c>", "<e:d>", "<e:p>", "<e:C>", kType};
const Lines kPredicates{"<e:p>", "<e:q>", "<e:a>", kType, kType};
const Lines kObjects{"<e:a>", "<e:b>", "<e:c>", "<e:d>", "<e:p>", "<e:C>", "<e:C>", kType, "1", "\"s\""};

const std::string& one_of(const Lines& terms, std::mt19937& random) { return terms[random() % terms.size()]; }

Triple random_triple(std::mt19937& random) {
  return {one_of(kSubjects, random), one_of(kPredicates, random), one_of(kObjects, random)};
}

std::string text_of(const std::vector<Triple>& triples) {
  std::string text;
  for (const Triple& triple : triples) text += triple[0] + ' ' + triple[1] + ' ' + triple[2] + " .\n";
  return text;
}

std::vector<Triple> random_pattern(std::mt19937& random) {
  std::vector<Triple> pattern(1 + random() % 3);
  for (Triple& triple : pattern) {
    triple = random_triple(random);
    for (size_t i = 0; i < 3; ++i) {
      if (random() % 10 < (i == 1 ? 3U : 7U))
        triple[i] = one_of({"?x", "?y", "?z", i == 1 ? "?w" : "_:n"}, random);
      if (random() % 60 == 0) triple[i] = "<e:unknown>";
    }
  }
  return pattern;
}

std::vector<Binding> match_naively(const std::vector<Triple>& pattern, const std::set<Triple>& graph) {
  std::vector<Binding> solutions(1);
  for (const Triple& wanted : pattern) {
    std::vector<Binding> extended;
    for (const Binding& solution : solutions) {
      for (const Triple& triple : graph) {
        Binding binding = solution;
        bool matches = true;
        for (size_t i = 0; matches && i < 3; ++i) {
          const bool variable = wanted[i][0] == '?' || wanted[i][0] == '_';
          matches =
              (variable ? binding.try_emplace(wanted[i], triple[i]).first->second : wanted[i]) == triple[i];
        }
        if (matches) extended.push_back(std::move(binding));
      }
    }
    solutions = std::move(extended);
  }
  return solutions;
}

Lines rows_of(const std::string& tsv) { return sorted_lines(tsv.substr(tsv.find('\n') + 1)); }

void expect_a_random_query(TrialDatabase& db, const std::set<Triple>& graph, std::mt19937& random) {
  const std::vector<Triple> pattern = random_pattern(random);
  Lines projection{"?x", "?y", "?z", "?w"};
  std::ranges::shuffle(projection, random);
  projection.resize(1 + random() % 4);
  const bool distinct = random() % 2 == 0;

  Lines expected;
  for (Binding& solution : match_naively(pattern, graph)) {
    std::string& row = expected.emplace_back();
    for (const std::string& variable : projection) row += solution[variable] + '\t';
    row.pop_back();
  }
  std::ranges::sort(expected);
  if (distinct) expected.erase(std::unique(expected.begin(), expected.end()), expected.end());

  std::string query = distinct ? "SELECT DISTINCT" : "SELECT";
  for (const std::string& variable : projection) query += ' ' + variable;
  query += " {\n" + text_of(pattern) + "}";
  SCOPED_TRACE(query);
  ASSERT_EQ(rows_of(db.answer(query)), expected);
  EXPECT_EQ(db.answer("ASK {" + text_of(pattern) + "}"), expected.empty() ? "false\n" : "true\n");

  const size_t limit = random() % 6;
  const size_t offset = random() % 4;
  const Lines slice =
      rows_of(db.answer(query + " LIMIT " + std::to_string(limit) + " OFFSET " + std::to_string(offset)));
  EXPECT_EQ(slice.size(), std::min(limit, expected.size() - std::min(offset, expected.size())));
  EXPECT_TRUE(std::ranges::includes(expected, slice));
}

// Several loads and a removal, so that relations have several parts and dead rows.
std::set<Triple> load_a_random_graph(TrialDatabase& db, std::mt19937& random) {
  std::set<Triple> graph;
  for (const size_t size : {45, 8, 12}) {
    std::vector<Triple> triples(size);
    for (Triple& triple : triples) triple = random_triple(random);
    if (size == 12) {
      db.remove(text_of(triples));
      for (const Triple& triple : triples) graph.erase(triple);
    } else {
      db.load(text_of(triples));
      graph.insert(triples.begin(), triples.end());
    }
  }
  return graph;
}

TEST(GraphPatterns, AgreeWithANaiveMatcher) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    TrialDatabase db(seed % 2 == 0 ? 1 : 8);
    const std::set<Triple> graph = load_a_random_graph(db, random);
    for (int query = 0; query < 80 && !HasFailure(); ++query) expect_a_random_query(db, graph, random);
  }
}

TEST(GraphPatterns, AgreeWithANaiveMatcherWhereNamesAreEqual) {
  const Lines equal{"<e:b>", "<e:c>", "<e:C>"};
  const auto names_of = [&](const std::string& term) {
    return std::ranges::count(equal, term) != 0 ? equal : Lines{term};
  };
  for (unsigned seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    TrialDatabase db(seed % 2 == 0 ? 1 : 8);
    std::set<Triple> told = load_a_random_graph(db, random);
    db.load(":b owl:sameAs :c . :C owl:sameAs :c .");
    told.insert({"<e:b>", "<http://www.w3.org/2002/07/owl#sameAs>", "<e:c>"});
    std::set<Triple> graph;
    for (const Triple& triple : told) {
      for (const std::string& subject : names_of(triple[0])) {
        for (const std::string& object : names_of(triple[2])) graph.insert({subject, triple[1], object});
      }
    }
    for (int query = 0; query < 50 && !HasFailure(); ++query) expect_a_random_query(db, graph, random);
  }
}

}  // namespace
}  // namespace stoa::testing
