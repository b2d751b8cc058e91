#include "tests/support/nrql.h"

namespace stoa::testing {
namespace {

class NrqlQueryReasoning : public ::testing::Test, public TrialSession {
 protected:
  NrqlQueryReasoning()
      : TrialSession(
            R"((implies cat pet) (implies dog pet) (disjoint cat dog) (range owns pet) (implies-role owns knows)
                        (functional best) (define-concrete-domain-attribute age :type integer)
                        (instance tom cat) (instance rex dog) (related ann tom owns))") {}

  std::string consistent(const std::string& body) {
    return lines("(prepare-abox-query () " + body + ") (query-consistent-p :last)")[1];
  }

  std::string entails(const std::string& lower, const std::string& upper) {
    return lines("(prepare-abox-query " + lower + " :id one) (prepare-abox-query " + upper +
                 " :id two) (query-entails-p one two)")[2];
  }
};

TEST_F(NrqlQueryReasoning, Consistency) {
  EXPECT_EQ(consistent("(and (?x cat) (?y dog))"), "T");
  EXPECT_EQ(consistent("(and (?x cat) (?x dog))"), "NIL");
  EXPECT_EQ(consistent("(and (?x cat) (union (?x dog) (?x pet)))"), "T");
  EXPECT_EQ(consistent("(and (?x ?y best) (?x ?z best) (?y cat) (?z dog))"), "NIL");
  EXPECT_EQ(consistent("(and (?x ?y owns) (neg (?y pet)))"), "NIL");
  EXPECT_EQ(consistent("(and (?x pet) (neg (?x cat)))"), "T");
  EXPECT_EQ(consistent("(same-as ?x ?y)"), "NIL");
  EXPECT_EQ(consistent("(and (?x ?y (constraint age age <)) (?y ?x (constraint age age <)))"), "NIL");
  EXPECT_EQ(consistent("(and (?x ?y best) (?x ?z best))"), "T");
  ask("(set-unique-name-assumption t)");
  EXPECT_EQ(consistent("(and (?x ?y best) (?x ?z best))"), "NIL");
  EXPECT_THAT(warnings, IsEmpty());
  EXPECT_EQ(ask("(all-individuals)"), "(TOM REX ANN)");
}

TEST_F(NrqlQueryReasoning, EntailmentHoldsInEveryAbox) {
  EXPECT_EQ(entails("(?x ?y) (?x ?y owns)", "(?a ?b) (and (?a ?b knows) (?b pet))"), "T");
  EXPECT_EQ(entails("(?x ?y) (?x ?y owns)", "(?b ?a) (?a ?b knows)"), "NIL");
  EXPECT_EQ(entails("(?x) (union (?x cat) (?x dog))", "(?x) (?x pet)"), "T");
  EXPECT_EQ(entails("(?x) (?x pet)", "(?x) (union (?x cat) (?x dog))"), "NIL");
  EXPECT_EQ(entails("(?x) (?x cat)", "(?x) (and (?x cat) (?y dog))"), "NIL");
  EXPECT_EQ(entails("(?x) (?x ?y owns)", "(?x) (?x (some knows pet))"), "T");
  EXPECT_EQ(entails("(?x ?z) (and (?x ?y (constraint age age <)) (?y ?z (constraint age age <)))",
                    "(?x ?z) (?x ?z (constraint age age <))"),
            "T");
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(NrqlQueryReasoning, EntailmentMindsWhichVariablesMayBeTheSame) {
  EXPECT_EQ(entails("(?x) (?x ?y owns)", "($?x) ($?x $?y owns)"), "T");
  EXPECT_EQ(entails("($?x) ($?x $?y owns)", "(?x) (?x ?y owns)"), "NIL");
  EXPECT_EQ(entails("(?x) (?x tom owns)", "(?x) (?x ?y owns)"), "NIL");
  EXPECT_EQ(entails("($?x) (and ($?x $?y owns) ($?x dog) ($?y cat))", "(?x) (?x ?y owns)"), "T");
  EXPECT_THAT(warnings, IsEmpty());
}

TEST_F(NrqlQueryReasoning, AnUndecidedCaseSaysSo) {
  EXPECT_EQ(entails("(?x) (?x cat)", "(?x) (neg (?x small))"), "NIL");
  EXPECT_THAT(warnings, ::testing::Contains(HasSubstr("the answer is not certain")));
}

TEST_F(NrqlQueryReasoning, TheRepositoryReusesAnswersUntilTheDataChanges) {
  EXPECT_EQ(ask(R"((enable-query-repository) (retrieve (?x) (?x pet)) (retrieve (?x) (?x cat))
                   (retrieve (?y) (and (?y cat) (?y pet))) (retrieve (?x) (and (?x cat) (?y ?x owns))))"),
            "(((?X REX)) ((?X TOM))) | (((?X TOM))) | (((?Y TOM))) | (((?X TOM)))");
  EXPECT_EQ(ask("(query-parents :query-1) (query-children :query-1) (query-equivalents :query-2) "
                "(query-ancestors :query-4)"),
            "(:MASTER-TOP-QUERY) | (:QUERY-2 :QUERY-3) | (:QUERY-3) | (:QUERY-1 :QUERY-2 :QUERY-3)");
  const std::string lattice = ask("(show-qbox-for-abox)");
  EXPECT_THAT(lattice, HasSubstr("(:QUERY-2 (:EQUIVALENTS (:QUERY-3)) (:PARENTS (:QUERY-1)) (:CACHED-TUPLES "
                                 "1) (:ANSWERED-FROM :QUERY-1))"));
  EXPECT_THAT(lattice, HasSubstr("(:QUERY-3 (:EQUIVALENTS (:QUERY-2)) (:PARENTS (:QUERY-1)) (:CACHED-TUPLES "
                                 "1) (:ANSWERED-FROM :QUERY-2))"));
  EXPECT_EQ(ask("(instance kit cat) (get-nodes-in-qbox-for-abox) (retrieve (?x) (?x cat))"),
            "NIL | (((?X KIT)) ((?X TOM)))");
}

}  // namespace
}  // namespace stoa::testing
