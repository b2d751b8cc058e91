// D2RQ and Triplify. The report is LDBC's D4.4.1, whose examples are in MySQL's dialect; these have the same
// shapes.

#include "tests/support/sql_servers.h"

namespace stoa::testing {
namespace {

using ::testing::IsSupersetOf;
using ::testing::UnorderedElementsAre;

constexpr const char* kReportTables = R"(
  CREATE TABLE structures (id INT PRIMARY KEY); INSERT INTO structures VALUES (2707183);
  CREATE TABLE autogen (id INT PRIMARY KEY, structure_id INT); INSERT INTO autogen VALUES (2680136, 2707183);
  CREATE TABLE docs (doc_id INT PRIMARY KEY, journal TEXT, year INT, volume TEXT, issue TEXT, first_page TEXT, last_page TEXT, doi TEXT);
  INSERT INTO docs VALUES (1, 'J. Med. Chem.', 2004, '47', '1', '1', '9', NULL);
  CREATE TABLE molecules (molregno INT PRIMARY KEY, chebi_par_id INT); INSERT INTO molecules VALUES (97, 8364);
  CREATE TABLE synonyms (molregno INT, name TEXT, kind TEXT, stem TEXT);
  INSERT INTO synonyms VALUES (1620, 'Brumetadina', 'TRADE_NAME', NULL), (1620, 'Cimetidine', 'BAN', NULL))";

TEST(OtherMappingLanguages, TheReportsExamples) {
  const SqlDatabase server(SqlDatabase::Product::mariadb);
  server.run(kReportTables);
  // Tables 6.1 to 6.8.
  EXPECT_THAT(
      sorted_lines(server.map(R"m(
    :Autogen a d2rq:ClassMap ; d2rq:dataStorage :db ; d2rq:uriPattern "autogen/@@autogen.id@@" ; d2rq:class :autogen ; d2rq:classDefinitionLabel "generated" .
    :Id a d2rq:PropertyBridge ; d2rq:belongsToClassMap :Autogen ; d2rq:property :id ; d2rq:column "autogen.id" ; d2rq:datatype xsd:integer .
    :Ref a d2rq:PropertyBridge ; d2rq:belongsToClassMap :Autogen ; d2rq:property :structure ; d2rq:refersToClassMap :Structures ;
      d2rq:join "autogen.structure_id => structures.id" .
    :Structures a d2rq:ClassMap ; d2rq:uriPattern "structures/@@structures.id@@" .
    :Docs a d2rq:ClassMap ; d2rq:uriPattern "docs/@@docs.doc_id@@" .
    :Info d2rq:belongsToClassMap :Docs ; d2rq:property :info ;
      d2rq:sqlExpression "CONCAT(docs.journal, ' ', docs.year, ', ', docs.volume, '(', docs.issue, ') ', docs.first_page, '-', docs.last_page)" .
    :Molecules a d2rq:ClassMap ; d2rq:uriPattern "chembl/@@molecules.molregno@@" .
    :Match d2rq:belongsToClassMap :Molecules ; d2rq:property :exactMatch ; d2rq:uriPattern "chebi/@@molecules.chebi_par_id@@" .)m")),
      UnorderedElementsAre(
          "autogen type Class", "autogen label \"generated\"", "id type Property", "structure type Property",
          "info type Property", "exactMatch type Property", "autogen/2680136 type autogen",
          "autogen/2680136 id \"2680136\"^^integer", "autogen/2680136 structure structures/2707183",
          "docs/1 info \"J. Med. Chem. 2004, 47(1) 1-9\"", "chembl/97 exactMatch chebi/8364"));
  // Tables 6.9 to 6.15.
  EXPECT_THAT(
      sorted_lines(server.map(R"m(<?php
    $triplify['db'] = new PDO('mysql:host=elsewhere', 'user', 'password');  // never opened
    $triplify['namespaces'] = array('v' => 'e:');
    $triplify['queries'] = array(
      'autogen' => "SELECT id, id AS 'v:id^^xsd:integer', structure_id AS 'v:structure' FROM autogen",
      'docs' => "SELECT doc_id AS id, CONCAT(journal, ' ', year, ', ', volume, '(', issue, ') ', first_page, '-', last_page) AS 'v:info',
                        doi AS 'v:doi' FROM docs",
      'synonyms' => "SELECT molregno AS id, GROUP_CONCAT(name, ' (', kind, ')' ORDER BY name SEPARATOR ', ') AS 'v:names', stem AS 'v:stem'
                     FROM synonyms GROUP BY molregno");
    $triplify['objectProperties'] = array('v:structure' => 'structures');)m")),
      UnorderedElementsAre("autogen type Class", "docs type Class", "synonyms type Class", "id type Property",
                           "structure type Property", "info type Property", "doi type Property",
                           "names type Property", "stem type Property", "autogen/2680136 type autogen",
                           "autogen/2680136 id \"2680136\"^^integer",
                           "autogen/2680136 structure structures/2707183", "docs/1 type docs",
                           "docs/1 info \"J. Med. Chem. 2004, 47(1) 1-9\"", "synonyms/1620 type synonyms",
                           "synonyms/1620 names \"Brumetadina (TRADE_NAME), Cimetidine (BAN)\""));
  // Table 6.16.
  server.run("CREATE VIEW grouped AS SELECT molregno, COUNT(*) AS names FROM synonyms GROUP BY molregno");
  EXPECT_EQ(
      server.map(
          "<#V> rr:logicalTable [ rr:tableName 'grouped' ] ; rr:subjectMap [ rr:template 'm/{molregno}' ] ; "
          "rr:predicateObjectMap [ rr:predicate :names ; rr:objectMap [ rr:column 'names' ] ] ."),
      "m/1620 names \"2\"^^integer\n");
}

class Staff : public ::testing::Test, public SqlDatabase {
 protected:
  Staff() {
    run(R"(CREATE TABLE staff (id INTEGER PRIMARY KEY, name TEXT, boss INTEGER, grade TEXT, gone INTEGER);
           INSERT INTO staff VALUES (1, 'Ann B_', NULL, 'A', 0), (2, 'Bo/b', 1, 'B', 0), (3, 'Cy', 4, 'C', 0), (4, 'Di', 1, 'A', 1))");
  }

  static std::string with_bridge(const std::string& bridge) {
    return R"([] d2rq:serveVocabulary false . :db a d2rq:Database ; d2rq:password "hush" .
      :Staff a d2rq:ClassMap ; d2rq:dataStorage :db ; d2rq:uriPattern "s/@@staff.id@@" ; d2rq:condition "staff.gone = 0 AND staff.name <> 'x.y'" .
      :Bridge d2rq:belongsToClassMap :Staff ; d2rq:property :p ; )" +
           bridge + " .";
  }
  Lines bridged(const std::string& bridge) const { return sorted_lines(map(with_bridge(bridge))); }
};

TEST_F(Staff, D2rqAliasesApplyToTheReferredMapAndItsCondition) {
  EXPECT_THAT(
      bridged(
          R"(d2rq:refersToClassMap :Staff ; d2rq:alias "staff AS chief" ; d2rq:join "staff.boss => chief.id")"),
      ElementsAre("s/2 p s/1"));
}

TEST_F(Staff, D2rqPatternsEncodeAsTheySay) {
  EXPECT_THAT(
      bridged(
          R"(d2rq:uriPattern "@@staff.name@@;@@staff.name|urlify@@;@@staff.name|urlencode@@" ; d2rq:condition "staff.id < 3")"),
      ElementsAre("s/1 p Ann%20B_;Ann_B%5F;Ann+B_", "s/2 p Bo/b;Bo%2Fb;Bo%2Fb"));
  EXPECT_THAT(bridged("d2rq:pattern '@@staff.name@@ (@@staff.id@@)' ; d2rq:lang 'en'"),
              IsSupersetOf({"s/3 p \"Cy (3)\"@en"}));
}

TEST_F(Staff, D2rqTranslationTablesDropWhatTheyLack) {
  scratch.write("grades.csv", "B,e:good\n");
  EXPECT_THAT(bridged(R"(d2rq:uriColumn "staff.grade" ; d2rq:translateWith [ d2rq:href <grades.csv> ;
                         d2rq:translation [ d2rq:databaseValue "A" ; d2rq:rdfValue :best ] ])"),
              ElementsAre("s/1 p best", "s/2 p good"));
}

TEST_F(Staff, D2rqErrorsNameTheMapAndNoPassword) {
  const auto failure = [&](const std::string& bridge) { return failure_of([&] { bridged(bridge); }); };
  EXPECT_THAT(failure("d2rq:column 'staff.nmae'"),
              HasSubstr("the map <e:Staff>: no such column: staff.nmae"));
  EXPECT_THAT(failure("d2rq:column 'name'"),
              HasSubstr("the map <e:Bridge>: expected a column as table.column"));
  EXPECT_THAT(failure("d2rq:column 'staff.name' ; d2rq:limit 3"), HasSubstr("d2rq:limit is not supported"));
  EXPECT_THAT(failure("d2rq:password 'hush' 'oops'"),
              ::testing::AllOf(HasSubstr("mapping.ttl:5"), ::testing::Not(HasSubstr("hush"))));
}

TEST_F(Staff, TriplifyHasListsLanguagesReferencesAndClasses) {
  EXPECT_THAT(sorted_lines(map(R"(<?php /* $triplify['queries'] = 1; */
      $triplify['queries'] = ['s' => ['SELECT id, name AS "name@en" FROM staff ' . 'WHERE id = 2', "SELECT id, boss AS \"boss->s\" FROM staff WHERE id = 2"]];
      $triplify['classMap'] = ['s' => 'Person'];)")),
              IsSupersetOf({"s/2 name \"Bo/b\"@en", "s/2 boss s/1", "s/2 type Person"}));
  EXPECT_THAT(
      failure_of([&] { map("<?php\n$triplify['queries'] = array('s' => \"SELECT id FROM $table\");"); }),
      HasSubstr("config.php:2: a variable in a string is not supported"));
  EXPECT_THAT(failure_of([&] {
                map("<?php\n$triplify['queries'] = array('s' => 'SELECT id, name AS \"q:n\" FROM staff');");
              }),
              HasSubstr("config.php:2: the query s: the prefix of q:n is not among the namespaces"));
}

}  // namespace
}  // namespace stoa::testing
