#include <bzlib.h>

#include "core/shared_library.h"
#include "core/unicode.h"
#include "loaders/formats.h"
#include "loaders/text/text_output.h"
#include "tests/support/parsed.h"

namespace stoa::testing {
namespace {

std::string triples(int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += "<e:s" + std::to_string(i * 7919) + "> <e:p> \"é😀\" .\n";
  return text;
}

std::string packed(std::string text, const std::string& extension) {
  if (extension == ".bz2") {
    std::string bytes(text.size() + 1000, '\0');
    auto size = static_cast<unsigned>(bytes.size());
    BZ2_bzBuffToBuffCompress(bytes.data(), &size, text.data(), static_cast<unsigned>(text.size()), 1, 0, 0);
    return bytes.substr(0, size);
  }
  const Scratch scratch;
  TextOutput output(scratch.path("f" + extension));
  output.write(text);
  output.close();
  return scratch.read("f" + extension);
}

std::string in_utf16(const std::string& text, bool big_endian) {
  std::string bytes;
  const auto put = [&](char32_t unit) {
    for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
      bytes += static_cast<char>(unit >> shift);
  };
  for (const char32_t c : U"\uFEFF" + to_characters(text)) {
    if (c > 0xFFFF) put(0xD800 + ((c - 0x10000) >> 10));
    put(c > 0xFFFF ? 0xDC00 + (c & 0x3FF) : c);
  }
  return bytes;
}

TEST(Archives, ReadAsTheirTextWhateverTheirNamesAndMembers) {
  const std::string text = triples(3000);
  const Lines expected = parse_rdf("f.nt", text).rows;
  ASSERT_EQ(expected.size(), 3000U);
  for (const std::string extension : {".gz", ".zst", ".bz2"}) {
    const std::string whole = packed(text, extension);
    EXPECT_LT(whole.size(), text.size() / 2);
    EXPECT_EQ(parse_rdf("f.nt", whole).rows, expected) << extension;
    const std::string members = packed(text.substr(0, 1001), extension) + packed("", extension) +
                                packed(text.substr(1001), extension);
    EXPECT_EQ(parse_rdf("f.nt" + extension, members).rows, expected) << extension;
  }
}

TEST(Archives, OneThatIsCutOffOrDamagedIsRefused) {
  for (const std::string extension : {".gz", ".zst", ".bz2"}) {
    const std::string whole = packed(triples(300), extension);
    for (const std::string& cut : {whole.substr(0, 12), whole.substr(0, whole.size() / 2),
                                   whole.substr(0, whole.size() - 1), whole + whole.substr(0, 20)})
      EXPECT_THAT(parse_rdf("f.nt" + extension, cut).failure, HasSubstr("cut off"))
          << extension << cut.size();
    std::string damaged = whole;
    damaged[whole.size() - 3] ^= 0x55;
    EXPECT_THAT(parse_rdf("f.nt" + extension, damaged).failure, HasSubstr("damaged")) << extension;
  }
}

TEST(Archives, AnErrorInsideHasItsLine) {
  EXPECT_THAT(parse_rdf("f.nt.gz", packed(triples(99) + "<e:s> oops\n" + triples(9), ".gz")).failure,
              HasSubstr("f.nt.gz:100:7: "));
}

TEST(Encodings, MarksUtf16AndLineEndsChangeNothing) {
  const std::string text = triples(500);
  const Lines expected = parse_rdf("f.nt", text).rows;
  std::string crlf;
  std::string cr;
  for (const char c : text) {
    crlf += c == '\n' ? "\r\n" : std::string(1, c);
    cr += c == '\n' ? '\r' : c;
  }
  int number = 0;
  for (const std::string& variant :
       {"\xEF\xBB\xBF" + text, crlf, cr, text.substr(0, text.size() - 1), in_utf16(crlf, false),
        in_utf16(text, true), packed(in_utf16(text, false), ".gz"), packed("\xEF\xBB\xBF" + text, ".zst")}) {
    for (const char* name : {"f.nt", "f.ttl"})
      EXPECT_EQ(parse_rdf(name, variant).rows, expected) << name << number;
    ++number;
  }
  EXPECT_THAT(parse_rdf("f.nt", crlf + "oops\r\n").failure, HasSubstr("f.nt:501:1: "));
}

TEST(Encodings, AnEmptyFileHasNoFacts) {
  for (const char* name : {"f.nt", "f.ttl", "f"}) {
    for (const char* content : {"", "\xEF\xBB\xBF", "\n\n", "# only a comment"}) {
      const Parsed parsed = parse_rdf(name, content);
      EXPECT_EQ(parsed.failure, "");
      EXPECT_THAT(parsed.rows, IsEmpty());
    }
  }
}

TEST(FormatDetection, TheExtensionSuggestsAndTheContentDecides) {
  const std::string triple = "<e:s> <e:p> <e:o> .\n";
  const std::vector<std::tuple<const char*, std::string, Format>> cases{
      {"f.nt", triple, Format::ntriples},
      {"F.NQ.GZ", triple, Format::nquads},
      {"f.ttl", triple, Format::turtle},
      {"f.nt", "# comment\n@prefix : <e:> .", Format::turtle},
      {"f.nq", "PREFIX : <e:>", Format::trig},
      {"f.owl", "@prefix : <e:> .\n:s :p :o .\n", Format::trig},
      {"f.ttl", "<?xml version='1.0'?><rdf:RDF/>", Format::rdfxml},
      {"f", "<rdf:RDF\n xmlns:rdf='r'/>", Format::rdfxml},
      {"f", triple + "_:a <e:p> \"b\"@en <e:g> .\n", Format::nquads},
      {"f", triple + "<e:s> <e:p> 1, 2 .\n", Format::trig},
      {"f", "@prefix : <e:> .\n:s :p (1 2) .\n", Format::trig},
      {"f", "@prefix e: <e:> .\ne:p(?x) :- e:q(?x) .\n", Format::rules},
      {"f", "% comment\n", Format::rules},
      {"f.rls", "", Format::rules}};
  const Scratch scratch;
  for (const auto& [name, content, format] : cases)
    EXPECT_EQ(detect_format(TextInput(scratch.write(name, content))), format) << name << ": " << content;
}

TEST(FormatDetection, NamesWhatItCannotRead) {
  for (const auto& [content, name] : {std::pair{"<!DOCTYPE html><html>", "an HTML page"},
                                      {"[ {\"name\": \"e:a\"} ]", "this is JSON, but not JSON-LD"},
                                      {"7z\xBC\xAF", "this kind of archive"}})
    EXPECT_THAT(parse_rdf("f.owl", content).failure, HasSubstr(name));
}

TEST(FormatDetection, NamesABareTable) {
  for (const auto& [name, content] : {std::pair{"f.csv", "name,age\nAda,36\n"},
                                      {"f.csv", "<e:a>,<e:b>\n"},
                                      {"f.CSV", "f(x),1.\n"},
                                      {"f.tsv", "<e:a>\t<e:b>\t<e:c>\n"},
                                      {"f.txt", "Größe;Preis\n"},
                                      {"f", "\"full name\",age\n"}})
    EXPECT_THAT(parse_rdf(name, content).failure, HasSubstr(":1: this is a CSV or TSV table")) << content;
  EXPECT_THAT(parse_rdf("f.tsv", "<e:s>\t<e:p>\t<e:o>\t.\n").rows, ElementsAre("<e:s> <e:p> <e:o>"));
}

TEST(FormatDetection, NamesSouffle) {
  TrialDatabase trial;
  const std::string path = trial.scratch.write("p.dl", "// Paths\n.decl edge(x: number, y: number)\n");
  EXPECT_THAT(failure_of([&] { trial.database.load({path}); }),
              HasSubstr("p.dl:2:1: this is Soufflé's syntax"));
}

TEST(Folders, GiveTheirReadableFilesInOrder) {
  const Scratch scratch;
  for (const char* name : {"d/b.ttl", "d/a/z.nt.gz", "d/notes.txt", "d/.hidden/x.nt", "d/db/stoa.lock",
                           "d/db/x.nt", "e/notes.txt"})
    scratch.write(name, "");
  Lines warnings;
  Monitor monitor([&](const std::string& warning) { warnings.push_back(warning); });
  EXPECT_THAT(expand_paths({scratch.path("d"), "-"}, monitor),
              ElementsAre(scratch.path("d/a/z.nt.gz"), scratch.path("d/b.ttl"), "-"));
  EXPECT_THAT(warnings, ElementsAre(HasSubstr("passed over 1 file")));
  EXPECT_THAT(failure_of([&] { expand_paths({scratch.path("e")}, monitor); }),
              HasSubstr("no file that Stoa reads"));
}

TEST(SharedLibraries, AreFoundUnderAnyOfTheirNames) {
  constexpr SharedLibrary kRenamed{{"libstoa-absent.so.0", "libexpat.so.1"}, "XML"};
  EXPECT_EQ(kRenamed.find("XML_Parse"), kExpat.find("XML_Parse"));
  constexpr SharedLibrary kAbsent{{"libstoa-absent.so.0", "libstoa-absent.so.1"}, "stems"};
  EXPECT_THAT(failure_of([&] { kAbsent.find("stem"); }),
              HasSubstr("needs the library libstoa-absent.so.0 or libstoa-absent.so.1: "));
}

TEST(OutputFiles, ReplaceAnOlderOneOnlyWhenClosed) {
  const Scratch scratch;
  const std::string path = scratch.write("d/f", "old");
  TextOutput(path).write("abandoned");
  EXPECT_EQ(scratch.read("d/f"), "old");
  EXPECT_EQ(std::ranges::distance(std::filesystem::directory_iterator(scratch.path("d"))), 1);
  TextOutput output(path);
  output.write("new");
  output.close();
  EXPECT_EQ(scratch.read("d/f"), "new");
}

}  // namespace
}  // namespace stoa::testing
