#include <fmt/core.h>

#include <random>

#include "stoa/generate.h"
#include "stoa/rules.h"
#include "tests/support/trial.h"

// The inputs are large enough to be cut into tasks at the default thresholds.
namespace stoa::testing {
namespace {

void expect_same_on_any_threads(size_t fewest_lines, const std::function<Lines(size_t threads)>& result) {
  const Lines expected = result(1);
  EXPECT_GE(expected.size(), fewest_lines);
  for (const size_t threads : {2, 7, 64}) EXPECT_TRUE(result(threads) == expected) << threads << " threads";
}

// A blank node's label is its id, which depends on the order in which threads met their terms.
std::string without_blank_labels(std::string_view text) {
  std::string rest;
  for (size_t at = 0; (at = text.find("_:b")) != std::string_view::npos;) {
    rest += text.substr(0, at + 2);
    text.remove_prefix(text.find_first_not_of("0123456789", at + 3));
  }
  return rest.append(text);
}

TEST(ThreadCounts, ARuleProgramDerivesTheSameFacts) {
  const Scratch scratch;
  std::mt19937 random(1);
  std::string edges;
  for (int i = 0; i < 450; ++i) edges += fmt::format("n{},n{}\n", random() % 250, random() % 250);
  std::string members;
  for (int i = 0; i < 140'000; ++i) members += fmt::format("hub,{}\n", i);
  scratch.write("edge.csv", edges);
  scratch.write("member.csv", members);
  const std::string program = scratch.write("program.rls", R"(
    @import edge :- csv { resource = "edge.csv" } .
    @import member :- csv { resource = "member.csv" } .
    reach(?x, ?y) :- edge(?x, ?y) .
    reach(?x, ?z) :- reach(?x, ?y), edge(?y, ?z) .
    oneWay(?x, ?y) :- reach(?x, ?y), ~reach(?y, ?x) .
    reached(?x, #count(?y)) :- reach(?x, ?y) .
    owns(n0, hub) .
    holds(?x, ?m) :- owns(?x, ?h), member(?h, ?m) .
    held(?x, #count(?m)) :- holds(?x, ?m) .
  )");
  expect_same_on_any_threads(20'000, [&](size_t threads) {
    std::string text;
    run_program(program, output_to(text), {.print = {"reach", "oneWay", "reached", "held"}},
                {.threads = threads});
    EXPECT_THAT(text, HasSubstr("140000"));
    return sorted_lines(text);
  });
}

TEST(ThreadCounts, AnOntologyLoadExportsAndAnswersTheSame) {
  const Scratch scratch;
  const std::vector<std::string> files{scratch.path("ontology.nt"), scratch.path("data.nt")};
  generate({.ontology = Output{files[0]}}, {files[1]});
  expect_same_on_any_threads(200'000, [&](size_t threads) {
    TrialDatabase db(threads);
    db.database.load(files);
    std::string text = db.exported();
    for (int number = 1; number <= 14; ++number)
      text += db.answer(read_text(fmt::format(STOA_SOURCE_DIR "/bench/queries/q{}.rq", number)));
    text += db.answer("SELECT ?p (COUNT(DISTINCT ?o) AS ?n) { ?s ?p ?o } GROUP BY ?p");
    return sorted_lines(without_blank_labels(text));
  });
}

}  // namespace
}  // namespace stoa::testing
