#include "tests/support/parsed.h"

#include <absl/strings/str_replace.h>

#include "loaders/rdf/readers.h"
#include "loaders/rls/imports.h"

namespace stoa::testing {
namespace {

using Reader = std::function<void(Store&, const ReadOptions&, FactCollector&, Monitor&)>;

Parsed parse_once(const Scratch& scratch, const Tuning& tuning, const ReadOptions& options,
                  const Reader& read) {
  Parsed parsed;
  Store store{tuning};
  Monitor monitor([&](const std::string& warning) { parsed.warnings += warning + '\n'; });
  FactCollector facts(store.tuning);
  try {
    read(store, options, facts, monitor);
    for (const auto& [predicate, rows] : facts.finish()) {
      Relation(rows).for_each_row([&](std::span<const TermId> row) {
        std::string& line = parsed.rows.emplace_back();
        for (const TermId id : row) {
          if (id != kNoTerm) line.append(line.empty() ? "" : " ").append(store.dictionary->key(id));
        }
      });
    }
  } catch (const Fault& fault) {
    parsed.failure = fault.what();
  }
  std::ranges::sort(parsed.rows);
  for (std::string* message : {&parsed.warnings, &parsed.failure})
    absl::StrReplaceAll({{scratch.path(""), ""}}, message);
  return parsed;
}

Parsed parse_every_way(const Scratch& scratch, ReadOptions options, const Reader& read) {
  options.base = "http://b/";
  options.blank_scope = [](const TextInput&) { return 1; };
  std::vector<Parsed> all;
  for (const size_t threads : {1, 8}) {
    for (const Tuning& tuning : {kDefaultTuning, kTinyTuning}) {
      SCOPED_TRACE(std::to_string(threads) + " threads, chunks of " + std::to_string(tuning.chunk_bytes));
      with_threads(threads, [&] { all.push_back(parse_once(scratch, tuning, options, read)); });
      EXPECT_EQ(all.back().rows, all[0].rows);
      EXPECT_EQ(all.back().warnings, all[0].warnings);
      EXPECT_EQ(all.back().failure, all[0].failure);
    }
  }
  return all[0];
}

}  // namespace

Parsed parse_rdf(const std::string& name, const std::string& content, ReadOptions options) {
  const Scratch scratch;
  const std::string path = scratch.write(name, content);
  const auto read = [&](Store& store, const ReadOptions& how, FactCollector& facts, Monitor& monitor) {
    TextInput input(path);
    Reading reading(input, store, how, monitor);
    Collector& rows = facts.of({store.dictionary->intern("<t>"), 4});
    read_rdf(reading, detect_format(input, how.strict), [&](std::span<const Statement> statements) {
      for (const Statement& s : statements)
        rows.add_row(std::array{s.subject, s.predicate, s.object, s.graph});
      return true;
    });
    reading.finish();
  };
  return parse_every_way(scratch, std::move(options), read);
}

Parsed parse_import(const std::string& import, const std::string& content, ReadOptions options) {
  const Scratch scratch;
  scratch.write("t", content);
  const auto read = [&](Store& store, const ReadOptions& how, FactCollector& facts, Monitor& monitor) {
    RuleFile file = parse_rules("@import t :- " + import + " .", {"p.rls", 1}, {}, *store.dictionary);
    run_imports(file, scratch.path(""), {}, how, store, facts, monitor);
  };
  return parse_every_way(scratch, std::move(options), read);
}

}  // namespace stoa::testing
