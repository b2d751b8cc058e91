#include <sys/wait.h>

#include <nlohmann/json.hpp>

#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

namespace fs = std::filesystem;

class CommandLine : public ::testing::Test {
 protected:
  CommandLine() {
    scratch_.write("schema.ttl",
                   "<e:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <e:B> . <e:a> a <e:A> .");
    scratch_.write("more.nt", "<e:b> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <e:A> .\n");
    scratch_.write("bad.nt", "<e:s> <e:p> <e:o> .\n<e:s> <e:p> oops .\n");
    scratch_.write("members.rq", "SELECT ?x { ?x a <e:B> }");
  }

  // Runs the program in the scratch folder, with `input` from a pipe. Returns its exit status.
  int stoa(const std::string& arguments, const std::string& input = "") {
    scratch_.write("stdin", input);
    const std::string command =
        "cd '" + scratch_.path("") + "' && cat stdin | '" STOA_PROGRAM "' " + arguments + " >stdout 2>stderr";
    const int status = std::system(command.c_str());
    out_ = scratch_.read("stdout");
    err_ = scratch_.read("stderr");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  std::string members() {
    EXPECT_EQ(stoa("query db members.rq"), 0) << err_;
    return in_brief(out_);
  }

  std::string facts() {
    EXPECT_EQ(stoa("export db"), 0) << err_;
    return in_brief(out_);
  }

  void expect_refusal(const std::string& arguments, int status, const std::string& message) {
    const std::string before = facts();
    EXPECT_EQ(stoa(arguments), status) << arguments;
    EXPECT_THAT(err_, HasSubstr(message)) << arguments;
    EXPECT_EQ(out_, "") << arguments;
    EXPECT_EQ(facts(), before) << arguments;
  }

  Scratch scratch_;
  std::string out_;
  std::string err_;
};

TEST_F(CommandLine, LoadsReasonsAndAnswersFromANewProcess) {
  ASSERT_EQ(stoa("load db schema.ttl"), 0) << err_;
  EXPECT_EQ(out_, "");
  EXPECT_THAT(err_, HasSubstr("2 facts from 1 file"));
  EXPECT_EQ(members(), "?x | a");
  ASSERT_EQ(stoa("load db more.nt --quiet --threads 8"), 0);
  EXPECT_EQ(err_, "");
  EXPECT_EQ(members(), "?x | a | b");
  ASSERT_EQ(stoa("remove db more.nt"), 0);
  EXPECT_EQ(members(), "?x | a");
  EXPECT_EQ(stoa("query db members.rq -o answers.csv"), 0);
  EXPECT_EQ(scratch_.read("answers.csv"), "x\r\ne:a\r\n");
  EXPECT_EQ(stoa("export db --inferred"), 0);
  EXPECT_EQ(in_brief(out_), "a type B .");
}

TEST_F(CommandLine, UpdatesWholeOrNotAtAll) {
  scratch_.write("prefixed.ttl", "@prefix e: <e:> .");
  scratch_.write("constraint.rls", "false :- <e:B>(<e:bad>) .");
  scratch_.write("in/load.ru", "LOAD <../more.nt>");
  ASSERT_EQ(stoa("load db schema.ttl prefixed.ttl constraint.rls --consistent"), 0) << err_;
  EXPECT_EQ(stoa("update db -e 'CLEAR GRAPH e:g ; CLEAR ALL' --dry-run"), 0) << err_;
  ASSERT_EQ(
      stoa("update db -e 'INSERT DATA { e:c a e:A . <d> a e:A } ; DELETE DATA { e:a a e:A }' --base e:"), 0);
  EXPECT_THAT(err_, HasSubstr("2 inserted, 1 deleted"));
  ASSERT_EQ(stoa("update db in/load.ru --json"), 0) << err_;
  EXPECT_EQ(nlohmann::json::parse(out_)["change"]["facts_added"], 1);
  EXPECT_EQ(members(), "?x | b | c | d");
  expect_refusal("update db -e 'CLEAR ALL ; INSERT DATA { e:bad a e:B }'", 3, "constraint.rls:1");
  expect_refusal("update db -e 'CLEAR ALL ; INSERT { oops }'", 1, "update:1:22: ");
  expect_refusal("update db", 2, "-e TEXT");
  EXPECT_EQ(stoa("update absent -e 'CLEAR ALL'"), 1);
}

TEST_F(CommandLine, ReasonsOverNamedGraphsOnRequest) {
  ASSERT_EQ(stoa("load db schema.ttl --graph e:g --union-graphs"), 0) << err_;
  ASSERT_EQ(stoa("load db more.nt --graph e:h"), 0) << err_;
  EXPECT_EQ(members(), "?x | a | b");
  ASSERT_EQ(stoa("query db -e 'CONSTRUCT { ?x a ?g } { GRAPH ?g { ?x a <e:A> } }'"), 0) << err_;
  EXPECT_EQ(in_brief(out_), "a type g . | b type h .");
  ASSERT_EQ(stoa("load db more.nt --graph e:h --no-union-graphs"), 0) << err_;
  EXPECT_THAT(err_, HasSubstr("the default graph only"));
  EXPECT_EQ(members(), "?x");
}

TEST_F(CommandLine, BadInputExitsWithOneAndChangesNothing) {
  ASSERT_EQ(stoa("load db schema.ttl"), 0);
  ASSERT_EQ(stoa("export db -o whole.nt.gz"), 0);
  const std::string archive = scratch_.read("whole.nt.gz");
  scratch_.write("cut.nt.gz", archive.substr(0, archive.size() - 5));
  scratch_.write("unsafe.rls", "p(?x) :- q(?y) .");
  expect_refusal("load db more.nt bad.nt", 1, "bad.nt:2:13: expected an IRI");
  expect_refusal("remove db schema.ttl bad.nt", 1, "bad.nt:2:13: ");
  expect_refusal("load db more.nt absent.nt", 1, "absent.nt: cannot open");
  expect_refusal("load db more.nt cut.nt.gz", 1, "cut off");
  expect_refusal("load db more.nt unsafe.rls", 1, "unsafe.rls:1:3: unsafe rule");
  expect_refusal("query db -e 'SELECT ?x { ?x }'", 1, "query:1:16: ");
  const Database writer(scratch_.path("db"), Database::Access::write);
  expect_refusal("load db more.nt", 1, "locked by another writer");
}

TEST_F(CommandLine, LeavesAloneWhatIsNoDatabase) {
  scratch_.write("papers/thesis.txt", "precious");
  for (const char* arguments : {"load papers more.nt", "remove papers more.nt", "stats papers",
                                "query papers members.rq", "load more.nt schema.ttl"}) {
    EXPECT_EQ(stoa(arguments), 1) << arguments;
    EXPECT_THAT(err_, HasSubstr("not a Stoa database")) << arguments;
  }
  EXPECT_EQ(std::ranges::distance(fs::directory_iterator(scratch_.path("papers"))), 1);
  for (const char* arguments : {"load db bad.nt", "load db absent.nt", "remove db more.nt", "export db"}) {
    EXPECT_EQ(stoa(arguments), 1) << arguments;
    EXPECT_FALSE(fs::exists(scratch_.path("db"))) << arguments;
  }
}

TEST_F(CommandLine, WrongUsageExitsWithTwo) {
  for (const char* arguments :
       {"", "frobnicate", "load db", "load db more.nt --unknown", "load db more.nt --threads 0",
        "load db more.nt --reasoning magic", "load db more.nt --format yaml",
        "load db more.nt --graph relative", "query db", "query db members.rq -e 'ASK {}'",
        "export db --explicit --inferred", "generate nothing", "generate lubm --scale -1"}) {
    EXPECT_EQ(stoa(arguments), 2) << arguments;
    EXPECT_NE(err_, "") << arguments;
    EXPECT_FALSE(fs::exists(scratch_.path("db"))) << arguments;
  }
  EXPECT_EQ(stoa("--help"), 0);
  EXPECT_THAT(out_, HasSubstr("Exit status"));
  EXPECT_EQ(stoa("query db members.rq --dry-run"), 0);
}

TEST_F(CommandLine, ARefusedContradictionExitsWithThree) {
  scratch_.write("constraint.rls", "false :- <e:B>(<e:b>) .");
  ASSERT_EQ(stoa("load db schema.ttl constraint.rls --consistent"), 0);
  expect_refusal("load db more.nt", 3, "constraint.rls:1");
  ASSERT_EQ(stoa("load lenient schema.ttl constraint.rls more.nt --json"), 0);
  EXPECT_EQ(nlohmann::json::parse(out_)["consistent"], false);
  EXPECT_THAT(err_, HasSubstr("contradiction"));
  EXPECT_EQ(stoa("run -", "p(a). false :- p(?x)."), 3);
}

TEST_F(CommandLine, ALimitExitsWithFour) {
  scratch_.write("endless.rls", "n(0). n(?x + 1) :- n(?x).");
  ASSERT_EQ(stoa("load db schema.ttl"), 0);
  expect_refusal("load db endless.rls --max-facts 100", 4, "100");
  EXPECT_EQ(stoa("run endless.rls --max-facts 100"), 4);
}

TEST_F(CommandLine, ReadsStandardInput) {
  ASSERT_EQ(stoa("load db -", scratch_.read("schema.ttl")), 0) << err_;
  ASSERT_EQ(stoa("load db - --format nt", scratch_.read("more.nt")), 0) << err_;
  EXPECT_EQ(stoa("query db -", "ASK { <e:b> a <e:B> }"), 0);
  EXPECT_EQ(out_, "true\n");
  ASSERT_EQ(stoa("export db -o all.nt.zst"), 0);
  ASSERT_EQ(stoa("load copy - --json", scratch_.read("all.nt.zst")), 0) << err_;
  EXPECT_EQ(nlohmann::json::parse(out_)["loaded_facts"], 5);
  EXPECT_EQ(stoa("load db -", scratch_.read("bad.nt")), 1);
  EXPECT_THAT(err_, HasSubstr("<stdin>:2:"));
  EXPECT_EQ(stoa("run - --print q", "p(a, 1). q(?n, ?x) :- p(?x, ?n)."), 0);
  EXPECT_EQ(out_, "1\t<a>\n");
}

TEST_F(CommandLine, ClassifiesAndRewritesAnOntology) {
  ASSERT_EQ(stoa("classify schema.ttl --direct"), 0) << err_;
  EXPECT_EQ(out_, "?class\t?superclass\n<e:A>\t<e:B>\n");
  ASSERT_EQ(stoa("classify schema.ttl -o pairs.csv"), 0) << err_;
  EXPECT_EQ(scratch_.read("pairs.csv"), "class,superclass\r\ne:A,e:B\r\n");
  const std::string empty = "<e:B> <http://www.w3.org/2002/07/owl#disjointWith> <e:B> .";
  EXPECT_EQ(stoa("classify - --quiet", empty), 0);
  EXPECT_THAT(err_, HasSubstr("unsatisfiable classes:\n  <e:B>"));
  EXPECT_EQ(stoa("classify schema.ttl -", empty), 3);

  EXPECT_EQ(stoa("rewrite schema.ttl -o rules.rls --max-rules 0"), 4);
  EXPECT_FALSE(fs::exists(scratch_.path("rules.rls")));
  ASSERT_EQ(stoa("rewrite schema.ttl -o rules.rls"), 0) << err_;
  ASSERT_EQ(stoa("load db rules.rls more.nt --reasoning none"), 0) << err_;
  EXPECT_EQ(members(), "?x | a | b");
}

TEST_F(CommandLine, ChecksAnOntologyUnderTheModeNamed) {
  const std::string ontology =
      "PREFIX owl: <http://www.w3.org/2002/07/owl#> <e:A> owl:equivalentClass [ owl:onProperty <e:r>; "
      "owl:someValuesFrom <e:B> ] .";
  ASSERT_EQ(stoa("check - --json", ontology), 0) << err_;
  EXPECT_EQ(nlohmann::json::parse(out_)["complete"], true);
  ASSERT_EQ(stoa("check - --json --reasoning rl", ontology), 0) << err_;
  EXPECT_EQ(nlohmann::json::parse(out_)["complete"], false);
}

TEST_F(CommandLine, LoadsAFolderAndReportsAsJson) {
  scratch_.write("in/schema.ttl", scratch_.read("schema.ttl"));
  scratch_.write("in/deeper/more.nt", scratch_.read("more.nt"));
  scratch_.write("in/deeper/rule.rls", "<e:C>(?x) :- <e:B>(?x) .");
  ASSERT_EQ(stoa("load db in --json"), 0) << err_;
  nlohmann::json loaded = nlohmann::json::parse(out_);
  EXPECT_EQ(loaded["change"]["files"], 3);
  EXPECT_EQ(loaded["change"]["facts_added"], 3);
  EXPECT_EQ(loaded["change"]["rules_added"], 1);
  EXPECT_EQ(loaded["derived_facts"], 4);
  EXPECT_EQ(loaded["consistent"], true);
  ASSERT_EQ(stoa("stats db --json"), 0);
  const nlohmann::json statistics = nlohmann::json::parse(out_);
  for (const char* name : {"loaded_facts", "derived_facts", "terms", "user_rules", "reasoning"})
    EXPECT_EQ(statistics.at(name), loaded[name]) << name;
}

TEST_F(CommandLine, TakesSizesOfMemoryAndStopsWorkThatCannotFit) {
  for (const char* size : {"64G", "0.5t", "65536MiB", "70000000000", "64gb"})
    EXPECT_EQ(stoa(std::string("load db schema.ttl --memory ") + size), 0) << size << err_;
  for (const char* size : {"0", "G", "2X", "1e9", "nan", "2GG"})
    expect_refusal(std::string("load db more.nt --memory ") + size, 2, "is not a size");
  std::string program = "all(?x, ?y, ?z) :- n(?x), n(?y), n(?z) .\n";
  for (int i = 0; i < 2000; ++i) program += "n(" + std::to_string(i) + ") .\n";
  scratch_.write("large.rls", program);
  expect_refusal("run large.rls --memory 64M", 4, "the budget is 64 MiB");
  expect_refusal("load db large.rls --memory 64M", 4, "needs at least");
}

TEST_F(CommandLine, AnNrqlFileStopsAtAnErrorAndThePromptGoesOn) {
  const std::string forms = "(instance a c) (retrieve (?x)\n  (?x c)) (oops)\n(retrieve () (a c)) (retrieve";
  scratch_.write("forms.racer", forms);
  EXPECT_EQ(stoa("nrql forms.racer"), 1);
  EXPECT_EQ(out_, "(((?X A)))\n");
  EXPECT_THAT(err_, HasSubstr("forms.racer:2:12: the form oops is not supported"));
  EXPECT_EQ(stoa("nrql", forms), 1);
  EXPECT_EQ(out_, "(((?X A)))\nT\n");
  EXPECT_THAT(err_, HasSubstr("<stdin>:2:12: the form oops is not supported"));
  EXPECT_THAT(err_, HasSubstr("<stdin>:3:21: this is never closed"));
  ASSERT_EQ(stoa("load db schema.ttl"), 0);
  EXPECT_EQ(stoa("nrql --db db -o answers.txt", "(retrieve (?x) (?x |e:B|))"), 0) << err_;
  EXPECT_EQ(scratch_.read("answers.txt"), "(((?X |e:a|)))\n");
}

TEST_F(CommandLine, AMisplacedSourceShowsNoPassword) {
  for (const std::string arguments : {"map m.ttl mysql://me:hush@127.0.0.1/db --source sqlite:x",
                                      "map mysql://me:hush@127.0.0.1/db --source sqlite:x",
                                      "map m.ttl --source sqlite:x --format mysql://me:hush@127.0.0.1/db"}) {
    EXPECT_EQ(stoa(arguments), 2) << arguments;
    EXPECT_THAT(err_, ::testing::Not(HasSubstr("hush")));
  }
}

}  // namespace
}  // namespace stoa::testing
