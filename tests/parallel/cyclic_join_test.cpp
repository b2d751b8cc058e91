#include <gtest/gtest.h>

#include <algorithm>
#include <mutex>
#include <random>
#include <set>

#include "parallel/join/hubs.h"
#include "parallel/join/join.h"
#include "parallel/join/narrowing.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"

namespace stoa::testing {
namespace {

using Tuple = std::vector<TermId>;
using Tuples = std::set<Tuple>;

constexpr TermId kNodes = 24;

RunPtr run_of(const Tuples& tuples, size_t arity) {
  std::vector<TermId> values;
  for (const Tuple& tuple : tuples) values.insert(values.end(), tuple.begin(), tuple.end());
  return make_run(static_cast<uint32_t>(arity), tuples.size(), values, kTinyTuning);
}

// Node 1 is a hub. The relation has several parts, with rows that are erased and some that came back.
Relation scarred_relation(std::mt19937& random, size_t arity, Tuples& live) {
  Relation relation(static_cast<uint32_t>(arity));
  for (size_t parts = 1 + random() % 3; parts != 0; --parts) {
    Tuples fresh;
    for (size_t rows = 5 + random() % 120; rows != 0; --rows) {
      Tuple tuple(arity);
      for (TermId& node : tuple) node = random() % 3 == 0 ? 1 : 1 + random() % kNodes;
      if (live.insert(tuple).second) fresh.insert(tuple);
    }
    relation.append(run_of(fresh, arity));
    Tuples erased;
    std::ranges::copy_if(live, std::inserter(erased, erased.end()),
                         [&](const Tuple&) { return random() % 12 == 0; });
    if (random() % 2 == 0) continue;
    relation.erase(*run_of(erased, arity), kTinyTuning);
    for (const Tuple& tuple : erased) live.erase(tuple);
  }
  return relation;
}

// Digits are variables, and 'h' is the hub.
std::vector<Term> terms_of(std::string_view atom) {
  std::vector<Term> terms;
  for (const char c : atom)
    terms.push_back(c == 'h' ? Term::constant(1) : Term::variable(static_cast<Variable>(c - '0')));
  return terms;
}

void match_by_trying_all(std::span<const Goal> goals, std::span<const Tuples> rows, const Tuple& bound,
                         std::vector<Tuple>& matches) {
  if (goals.empty()) return matches.push_back(bound);
  Tuple more;
  for (const Tuple& row : rows.front()) {
    more = bound;
    bool fits = true;
    for (size_t c = 0; c < row.size(); ++c) {
      const Term term = goals.front().sources.front().terms[c];
      if (term.is_variable && more[term.value] == kNoTerm) more[term.value] = row[c];
      fits = fits && row[c] == (term.is_variable ? more[term.value] : term.value);
    }
    if (fits) match_by_trying_all(goals.subspan(1), rows.subspan(1), more, matches);
  }
}

std::vector<Tuple> joined(const Conjunction& body, size_t threads, const Tuning& tuning) {
  std::vector<Tuple> found;
  std::mutex mutex;
  with_threads(threads, [&] {
    Dictionary dictionary;
    Join(body, dictionary, tuning).run([&](Columns columns, size_t count) {
      const std::lock_guard lock(mutex);
      for (size_t i = 0; i < count; ++i) {
        Tuple& row = found.emplace_back();
        for (const TermId* column : columns) row.push_back(column[i]);
      }
      return true;
    });
  });
  std::ranges::sort(found);
  return found;
}

TEST(CyclicJoins, FindEachMatchOnce) {
  const std::vector<std::vector<std::string_view>> shapes{
      {"01", "12", "02"},        {"01", "12", "20"},
      {"01", "12", "23", "30"},  {"01", "12", "02", "03", "13", "23"},
      {"01", "123", "02", "30"}, {"01", "12", "032"},
      {"01", "1h2", "220"}};
  constexpr Tuning kLargeBatches{.task_rows = 64, .buffer_rows = 40, .wide_rows = 3};
  size_t with_matches = 0;
  for (unsigned seed = 0; seed < seeds(70); ++seed) {
    std::mt19937 random(seed);
    Conjunction body;
    body.counted = true;
    std::vector<Tuples> rows;
    for (const std::string_view atom : shapes[seed % shapes.size()]) {
      body.goals.emplace_back(scarred_relation(random, atom.size(), rows.emplace_back()), terms_of(atom));
      for (const Variable v : variables_of(body.goals.back()))
        body.variable_count = std::max(body.variable_count, v + 1);
    }
    for (Variable v = 0; v < body.variable_count; ++v) body.output.push_back(Term::variable(v));
    std::vector<Tuple> expected;
    match_by_trying_all(body.goals, rows, Tuple(body.variable_count), expected);
    std::ranges::sort(expected);
    with_matches += expected.empty() ? 0 : 1;
    ASSERT_EQ(joined(body, 1, kLargeBatches), expected) << "seed " << seed;
    for (const size_t threads : {1, 7})
      ASSERT_EQ(joined(body, threads, kTinyTuning), expected) << "seed " << seed;

    body.counted = false;
    body.output.resize(1);
    Tuples firsts;
    for (const Tuple& match : expected) firsts.insert({match[0]});
    const std::vector<Tuple> found = joined(body, 2, kTinyTuning);
    ASSERT_EQ(Tuples(found.begin(), found.end()), firsts) << "seed " << seed;
  }
  EXPECT_GT(with_matches, seeds(70) * 9 / 10);
}

TEST(CyclicJoins, TheCasesOfASplitOnHubsHaveAllMatches) {
  const std::vector<std::vector<std::string_view>> shapes{{"01", "12", "23", "30"},
                                                          {"01", "12", "23", "34", "40"},
                                                          {"01", "12", "02", "23", "30"},
                                                          {"01", "12", "23", "30", "24"},
                                                          {"01", "124", "23", "30"}};
  for (unsigned seed = 0; seed < seeds(30); ++seed) {
    std::mt19937 random(seed);
    Conjunction body{.variable_count = 5};
    std::vector<Tuples> rows;
    for (const std::string_view atom : shapes[seed % shapes.size()])
      body.goals.emplace_back(scarred_relation(random, atom.size(), rows.emplace_back()), terms_of(atom));
    body.output = terms_of(std::array{"0", "02", "31"}[seed % 3]);
    std::vector<Tuple> matches;
    match_by_trying_all(body.goals, rows, Tuple(body.variable_count), matches);
    if (seed % 2 == 0) {
      body.conditions.push_back(
          {Condition::Kind::differs, Term::variable(1), Expression::of(Term::variable(3))});
      std::erase_if(matches, [](const Tuple& match) { return match[1] == match[3]; });
    }
    Tuples expected;
    for (const Tuple& match : matches) {
      Tuple row;
      for (const Term term : body.output) row.push_back(match[term.value]);
      expected.insert(row);
    }

    const std::vector<Conjunction> cases = split_on_hubs(body, 1e12, kTinyTuning);
    ASSERT_GT(cases.size(), 1U) << "seed " << seed;
    Tuples found;
    Dictionary dictionary;
    for (const Conjunction& one : cases) {
      const std::vector<Tuple> own = joined(without_loose_ends(one, dictionary, kTinyTuning), 2, kTinyTuning);
      found.insert(own.begin(), own.end());
    }
    ASSERT_EQ(found, expected) << "seed " << seed;
  }
}

TEST(CyclicJoins, AHubsNeighboursAreNarrowedToThoseThatCloseTheCycle) {
  Tuples spokes;
  for (TermId node = 10; node < 1010; ++node) spokes.insert({2, node});
  const Relation hub(run_of(spokes, 2));
  Conjunction body;
  body.variable_count = 3;
  body.output = terms_of("012");
  body.goals = {{Relation(run_of({{1, 2}}, 2)), terms_of("01")},
                {hub, terms_of("12")},
                {Relation(run_of({{1, 5}, {1, 17}, {1, 900}, {3, 20}}, 2)), terms_of("02")}};
  Step step{Step::Kind::extend, &body.goals[1]};
  step.carries = {0, 1};
  step.rivals = {&body.goals[2].sources.front()};
  Dictionary dictionary;
  JoinContext context{body, dictionary, kDefaultTuning};
  const std::array<TermId, 2> bound{1, 2};
  const stoa::Run& run = *hub.parts().front().rows->natural();
  Tuple kept;
  Narrowing(step, 2, context)
      .apply({{bound.data(), &bound[1], nullptr}, 1}, run, 1, std::array{Match{0, run.rows()}},
             [&](std::span<const Match> matches) {
               for (const Match& match : matches)
                 kept.insert(kept.end(), run.column(1) + match.rows.begin, run.column(1) + match.rows.end);
             });
  EXPECT_EQ(kept, (Tuple{17, 900}));
}

TEST(CyclicJoins, OnlyACycleHasRivals) {
  const Relation edges(run_of({{1, 2}, {2, 3}, {1, 3}}, 2));
  const auto rivals = [&](std::string_view last) {
    Conjunction body;
    body.variable_count = 4;
    body.output = terms_of(std::string("012") += last);
    body.goals = {{edges, terms_of("01")}, {edges, terms_of("12")}, {edges, terms_of(last)}};
    size_t count = 0;
    for (const Step& step : make_plan(body, kDefaultTuning)) count += step.rivals.size();
    return count;
  };
  EXPECT_EQ(rivals("02"), 1U);
  EXPECT_EQ(rivals("23"), 0U);
}

}  // namespace
}  // namespace stoa::testing
