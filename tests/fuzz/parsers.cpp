#include "tests/fuzz/parsers.h"

#include <absl/strings/match.h>
#include <absl/strings/str_split.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>

#include "api/operation.h"
#include "core/iri.h"
#include "core/value/arithmetic.h"
#include "core/value/datatypes.h"
#include "core/value/rule_values.h"
#include "core/xsd/regex.h"
#include "database/shape_inputs.h"
#include "link/specification/task.h"
#include "loaders/dsv/layout.h"
#include "loaders/dsv/whole_table.h"
#include "loaders/mapping/php_settings.h"
#include "loaders/mapping/readers.h"
#include "loaders/rdf/readers.h"
#include "loaders/rls/rule_file.h"
#include "loaders/text/input_file.h"
#include "parallel/fixpoint/program.h"
#include "query/answer.h"
#include "query/sparql/parser.h"
#include "shacl/report.h"
#include "shacl/rules.h"
#include "stoa/nrql.h"

namespace stoa::testing {
namespace {

constexpr const char* kBase = "http://example.org/base/";

struct Opened {
  explicit Opened(const std::string& path) : input(path) {
    // The length chooses among the ways to read, so that mutations try them all.
    const size_t choice = input.head().size();
    store.tuning.chunk_bytes = choice % 2 == 0 ? 97 : 4096;
    options.strict = choice % 5 == 0;
    options.skip_invalid = choice % 5 == 1;
  }

  TextInput input;
  Store store;
  Monitor monitor;
  ReadOptions options{.base = kBase, .blank_scope = [](const TextInput&) { return uint64_t{1}; }};
  Reading reading{input, store, options, monitor};
  FactCollector facts{store.tuning};
};

template <Format Plain, Format WithGraphs = Plain>
void parse_rdf(const std::string& path) {
  Opened file(path);
  read_rdf(file.reading, file.input.head().size() % 3 == 0 && Plain != WithGraphs ? Plain : WithGraphs,
           [](std::span<const Statement>) { return true; });
  file.reading.finish();
  detect_format(file.input);
}

// From memory, so that it can name no file as its context.
void parse_jsonld(const std::string& path) {
  Opened file(path);
  const std::string text = file.input.read_all_unchecked();
  TextInput input(content_of_text(text, "input"));
  Reading reading(input, file.store, file.options, file.monitor);
  read_rdf(reading, Format::jsonld, [](std::span<const Statement>) { return true; });
  reading.finish();
}

void parse_shapes(const std::string& path) {
  Opened file(path);
  read_rdf(file.reading, Format::turtle, GraphSink(*file.store.dictionary, file.facts, kNoTerm));
  Store store = store_with(file.facts.finish(), file.store);
  const shacl::ShapesGraph graph(store, {"shapes"}, file.reading.prefixes());
  const shacl::Shapes shapes = shacl::read_shapes(graph, file.monitor);
  shacl::DataGraph data(store, shacl::Facts::told);
  TextOutput nowhere([](std::string_view) {});
  shacl::write_report(shacl::validate(shapes, data, file.monitor), graph, Format::jsonld, graph.prefixes(),
                      nowhere);
  shacl::translate_rules(shapes, graph);
}

void parse_rule_file(const std::string& path) {
  Opened file(path);
  const std::string text = file.input.read_all();
  const RuleFile rules = parse_rules(text, {"rules", 1}, {text.size() % 2 == 0}, *file.store.dictionary,
                                     {&file.facts, &file.reading});
  Program program(*file.store.dictionary);
  for (const UserRule& user_rule : rules.rules) {
    for (const Rule& rule : user_rule.rules) program.add(rule, 0);
  }
  program.stratify();
}

void parse_table(const std::string& path) {
  Opened file(path);
  TextInput again(path);
  DsvOptions options{.skip_header = file.input.head().size() % 3 == 0, .normalise = true};
  const Layout layout = find_layout(file.input, options, {});
  options.delimiter = layout.delimiter;
  options.skipped_rows = layout.rows_above;
  constexpr std::array kFormats{CellFormat::any, CellFormat::string, CellFormat::integer, CellFormat::any};
  for (size_t c = 0; c < std::clamp<size_t>(layout.columns, 1, 8); ++c)
    options.formats.push_back(kFormats[c % kFormats.size()]);
  read_whole_table(again, file.monitor, [](std::span<const std::string_view>) { return ""; });
  read_dsv(file.reading, options, file.facts.of({1, static_cast<uint32_t>(options.formats.size())}));
  file.reading.finish();
}

void parse_request(const std::string& path) {
  const std::string text = TextInput(path).read_all();
  Store store;
  try {
    describe_plan(parse_sparql(text, {"query", 1}, kBase), store, false);
  } catch (const Fault&) {
    try {
      parse_triple(text, {"fact", 1}, kBase);
    } catch (const Fault&) {
      parse_update(text, {"update", 1}, kBase);
    }
  }
}

void parse_forms(const std::string& path) {
  const std::string text = TextInput(path).read_all();
  std::string letters = text;
  std::erase_if(letters, [](char c) { return c == '|' || c == '\\'; });
  if (absl::StrContains(absl::AsciiStrToLower(letters), "read-file") ||
      absl::StrContains(absl::AsciiStrToLower(letters), "include-kb"))
    return;
  NrqlSession::whole_forms_length(text);
  std::optional<Error> first;
  NrqlSession({.write = [](std::string_view) {}}, {}, {.threads = 1}).run(text, {}, [&](const Error& error) {
    if (!first) first = error;
  });
  if (first) throw Fault(first->what());
}

void parse_mapping(const std::string& path) {
  Opened file(path);
  mapping::Description description(file.input, kBase, file.monitor);
  if (description.use("http://www.w3.org/ns/r2rml#", "rr")) {
    mapping::read_r2rml(description);
  } else if (description.use("http://www.wiwiss.fu-berlin.de/suhl/bizer/D2RQ/0.1#", "d2rq") &&
             description.nodes_with({"href"}).empty()) {
    mapping::read_d2rq(description, {}, file.monitor);
  }
}

void parse_php(const std::string& path) {
  mapping::read_php_settings(TextInput(path).read_all(), "php", "triplify", {"namespaces", "queries"});
}

void parse_specification(const std::string& path) {
  Monitor monitor;
  link::read_specification(path, monitor);
}

// A line of two tab-separated parts, read as each of the small languages that strings hold.
void parse_values(const std::string& path) {
  const std::string text = TextInput(path).read_all();
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    const std::pair<std::string, std::string> parts = absl::StrSplit(line, '\t');
    const auto& [first, second] = parts;
    const std::string datatype = "http://www.w3.org/2001/XMLSchema#" + percent_encode(second);
    const std::string key = literal_key(first, datatype);
    data_value_of(key);
    meets_facet(key, "http://www.w3.org/2001/XMLSchema#minInclusive", key);
    ScratchTexts scratch;
    const Value value = rule_value(Value::of_key(key));
    value.key(ValueDialect::rules);
    calculate('-', value, value, ValueDialect::rules, scratch);
    local_path(resolve_iri(first, second));
    for (const xsd::Regex& regex :
         {xsd::Regex(first, second.size() < 3 ? second : ""), xsd::Regex::of_facet(first)}) {
      if (regex.ok() && regex.matches(second)) regex.replace(second, second);
    }
    if (first.find("sql") != std::string::npos) sql::Address::parse(first).shown();
  }
}

constexpr auto kParsers = std::to_array<Parser>({
    {"ntriples", parse_rdf<Format::ntriples, Format::nquads>},
    {"turtle", parse_rdf<Format::turtle, Format::trig>},
    {"rdfxml", parse_rdf<Format::rdfxml>},
    {"functional", parse_rdf<Format::owl_functional>},
    {"owlxml", parse_rdf<Format::owl_xml>},
    {"manchester", parse_rdf<Format::manchester>},
    {"obo", parse_rdf<Format::obo>},
    {"jsonld", parse_jsonld},
    {"shacl", parse_shapes},
    {"rules", parse_rule_file},
    {"table", parse_table},
    {"sparql", parse_request},
    {"nrql", parse_forms},
    {"mapping", parse_mapping},
    {"php", parse_php},
    {"link", parse_specification},
    {"values", parse_values},
});

}  // namespace

std::span<const Parser> parsers() { return kParsers; }

std::string refusal_of(const Parser& parser, std::string_view bytes) {
  static const int kFile = ::memfd_create("input", MFD_CLOEXEC);
  if (::ftruncate(kFile, 0) != 0 || ::pwrite(kFile, bytes.data(), bytes.size(), 0) != std::ssize(bytes))
    throw system_fault("cannot hold the input");
  try {
    run_operation({.threads = 1}, [&](Monitor&) { parser.parse(fmt::format("/proc/self/fd/{}", kFile)); });
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

}  // namespace stoa::testing
