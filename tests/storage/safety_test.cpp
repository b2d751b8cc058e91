#include <fmt/core.h>
#include <unistd.h>

#include <fstream>
#include <random>

#include "storage/disk/block_keys.h"
#include "storage/disk/block_store.h"
#include "storage/disk/manifest.h"
#include "tests/support/programs.h"
#include "tests/support/trial.h"

namespace stoa::testing {
namespace {

namespace fs = std::filesystem;

class Safety : public ::testing::Test {
 protected:
  Database open(const std::string& name, Database::Access access = Database::Access::read) const {
    return {scratch_.path(name), access, {.threads = 1}};
  }

  static Lines quads_of(Database database) { return quads_in(database); }
  static Lines quads_in(Database& database) {
    std::string text;
    database.export_facts(output_to(text), {.format = "nq"});
    return sorted_lines(text);
  }

  static std::string insertion(int number) {
    return fmt::format("INSERT DATA {{ <e:s{0}> a <e:A> ; <e:p> {0} }}", number);
  }

  // Its last commits are in RocksDB's log alone, and the earlier ones in its tables.
  void create(const std::string& name) const {
    const std::string schema =
        scratch_.write("schema.ttl", "<e:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <e:B> .");
    open(name, Database::Access::create).load({schema});
    open(name, Database::Access::write).update(insertion(1));
    Database last = open(name, Database::Access::write);
    last.update(insertion(2));
    last.update(insertion(3));
  }

  void copy(const fs::path& from, const std::string& name) const {
    fs::remove_all(scratch_.path(name));
    fs::copy(from, scratch_.path(name), fs::copy_options::recursive);
  }

  // Overwrites one key, and commits the manifest as it was unless that is the key.
  void overwrite(const std::string& key, const std::string& value) const {
    BlockStore blocks(scratch_.path("db"), Folder::Access::write);
    std::string manifest = key == kManifestKey ? value : blocks.get(kManifestKey, "").value();
    blocks.apply({1,
                  [&](size_t, BlockStore::Put put) { put(key, value); },
                  false,
                  {},
                  kManifestKey,
                  [&] { return manifest; }});
  }

  Scratch scratch_;
};

TEST_F(Safety, AFlippedByteOrACutFileNeverChangesAnAnswerSilently) {
  create("sound");
  const Lines before = quads_of(open("sound"));
  copy(scratch_.path("sound"), "db");
  open("db", Database::Access::write).update(insertion(4));
  const Lines after = quads_of(open("db"));
  std::mt19937 random(1);
  size_t refusals = 0;
  for (const fs::directory_entry& file : fs::recursive_directory_iterator(scratch_.path("sound"))) {
    if (file.is_directory() || file.file_size() == 0) continue;
    const std::string name = "db" / file.path().lexically_relative(scratch_.path("sound"));
    for (unsigned trial = 0; trial < seeds(12); ++trial) {
      copy(scratch_.path("sound"), "db");
      std::string bytes = scratch_.read(name);
      const size_t at = random() % bytes.size();
      SCOPED_TRACE(fmt::format("{}, byte {}, trial {}", name, at, trial));
      trial % 6 == 5 ? bytes.resize(at)
                     : void(bytes[at] = static_cast<char>(bytes[at] ^ (1 + random() % 255)));
      scratch_.write(name, bytes);
      bool is_verified = false;
      try {
        is_verified = open("db").verify().damage.empty();
        EXPECT_EQ(quads_of(open("db")), before);
      } catch (const Error& error) {
        EXPECT_FALSE(is_verified) << error.what();
        ++refusals;
      }
      // Nor may a writer cover the damage up.
      const bool is_updated =
          failure_of([&] { open("db", Database::Access::write).update(insertion(4)); }) == "no failure";
      failure_of([&] { EXPECT_EQ(quads_of(open("db")), is_updated ? after : before); });
    }
  }
  EXPECT_GT(refusals, 20U);
}

TEST_F(Safety, VerifyAndBackupNameADamagedBlock) {
  create("db");
  EXPECT_THAT(open("db").verify().damage, IsEmpty());
  EXPECT_GT(open("db").verify().blocks, 5U);
  overwrite(page_key(0), "no page");
  EXPECT_THAT(open("db").verify().damage, ElementsAre(HasSubstr("the database is damaged: term page 0: ")));
  EXPECT_THAT(failure_of([&] { open("db").backup(scratch_.path("copy")); }), HasSubstr("term page 0"));
  EXPECT_FALSE(fs::exists(scratch_.path("copy")));
}

TEST_F(Safety, ABackupIsTheReadersVersionWhateverTheWriterDoes) {
  create("db");
  Database reader = open("db");
  const Lines before = quads_in(reader);
  for (int number = 4; number < 24; ++number) open("db", Database::Access::write).update(insertion(number));
  const Database writer = open("db", Database::Access::write);
  reader.backup(scratch_.path("copy"));
  EXPECT_THAT(reader.verify().damage, IsEmpty());
  EXPECT_EQ(quads_of(open("copy")), before);
  EXPECT_THAT(failure_of([&] { reader.backup(scratch_.path("copy")); }), HasSubstr("is a database already"));
  EXPECT_EQ(open("copy", Database::Access::write).update(insertion(4)).derived_change, 1);

  EXPECT_EQ(quads_in(reader), before);
  reader.refresh();
  EXPECT_EQ(quads_in(reader).size(), before.size() + 3 * 20);
}

TEST_F(Safety, ASecondWriterIsToldWhoHoldsTheLock) {
  create("db");
  const Database writer = open("db", Database::Access::write);
  EXPECT_THAT(failure_of([&] { open("db", Database::Access::write); }),
              HasSubstr(fmt::format("locked by another writer (process {}, stoa_tests)", ::getpid())));
}

TEST_F(Safety, ANewerFormatIsRefusedByName) {
  create("db");
  overwrite(kManifestKey, std::string("STOA") + static_cast<char>(kFormatVersion + 1));
  for (const auto access : {Database::Access::read, Database::Access::create})
    EXPECT_THAT(failure_of([&] { open("db", access); }),
                HasSubstr(fmt::format("has storage format {}", kFormatVersion + 1)));
}

// formats/README.md says how they were made.
TEST_F(Safety, ADatabaseOfEachFormatOpensWholeAndTakesChanges) {
  for (uint64_t version = 1; version <= kFormatVersion; ++version) {
    const fs::path kept = fmt::format(STOA_SOURCE_DIR "/tests/storage/formats/{}", version);
    copy(kept, "kept");
    Database database = open("kept/db", Database::Access::write);
    EXPECT_EQ(database.statistics().format_version, version);
    EXPECT_THAT(database.verify().damage, IsEmpty());
    const Lines written = sorted_lines(scratch_.read("kept/export.nq"));
    EXPECT_EQ(without_labels(quads_in(database)), without_labels(written));
    std::string text;
    for (const std::string& line : written) {
      if (line.starts_with("_:"))
        EXPECT_NO_THROW(database.explain(line, output_to(text))) << "by its old label";
    }
    text.clear();
    database.explain(":tourer :waitsFor :ballworks", output_to(text));
    EXPECT_THAT(text, HasSubstr("rules.rls"));
    text.clear();
    database.query("SELECT ?g ?s { GRAPH ?g { ?s ?p 'Vélo'@fr } }", output_to(text), {.format = "csv"});
    EXPECT_THAT(text, HasSubstr("#prices,http://example.org/workshop#tourer"));
    database.update(
        "DELETE DATA { :ballworks :status 'closed' } ; INSERT DATA { :leatherworks :status 'closed' }");
    EXPECT_EQ(database.statistics().format_version, kFormatVersion);
    EXPECT_THAT(database.verify().damage, IsEmpty());
    text.clear();
    open("kept/db").query("SELECT ?x ?y { ?x a :Product ; :waitsFor ?y ; :hasPart [ a :Frame ] }",
                          output_to(text), {.format = "csv"});
    EXPECT_THAT(sorted_lines(text),
                ElementsAre(HasSubstr("#folder,http://example.org/workshop#leatherworks"),
                            HasSubstr("#tourer,http://example.org/workshop#leatherworks"), "x,y\r"));
  }
}

}  // namespace
}  // namespace stoa::testing
