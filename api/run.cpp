#include <fmt/core.h>

#include "api/operation.h"
#include "database/explain.h"
#include "database/findings.h"
#include "database/summaries.h"
#include "database/transaction.h"
#include "database/undefined_predicates.h"
#include "loaders/rls/exports.h"
#include "loaders/rls/imports.h"
#include "loaders/rls/spelling.h"
#include "stoa/rules.h"

namespace stoa {
namespace {

// As the program would write it; an IRI may also come without its brackets.
std::optional<Predicate> predicate_named(const std::string& name, const RuleFile& file,
                                         Dictionary& dictionary) {
  const size_t colon = name.find(':');
  const auto prefix = colon == std::string::npos ? file.namespaces.prefixes.end()
                                                 : file.namespaces.prefixes.find(name.substr(0, colon));
  const std::string expanded = prefix != file.namespaces.prefixes.end()
                                   ? prefix->second + name.substr(colon + 1)
                                   : file.namespaces.base + name;
  for (const std::string& key : {name, iri_key(expanded), iri_key(name)}) {
    const TermId id = dictionary.find(key);
    if (const std::optional<uint32_t> arity = file.arities.of(id)) return Predicate{id, *arity};
    if (std::ranges::count(file.imports, id, &Transfer::name) != 0) return Predicate{id, 0};
  }
  return std::nullopt;
}

std::vector<Predicate> printed_predicates(const std::string& path, const RunOptions& options,
                                          const RuleFile& file, Dictionary& dictionary) {
  std::vector<Predicate> printed;
  for (const std::string& name : options.print) {
    const std::optional<Predicate> predicate = predicate_named(name, file, dictionary);
    if (!predicate)
      throw Fault(Place{path}, fmt::format("no rule, fact or import has the predicate '{}'", name));
    printed.push_back(*predicate);
  }
  if (!printed.empty() || options.count || !options.explain.empty() || !file.exports.empty()) return printed;
  for (const TermId name : file.outputs) printed.push_back({name, file.arities.of(name).value_or(0)});
  return printed;
}

void print_counts(const RuleFile& file, Store& store, TextOutput& output) {
  std::map<std::string, uint64_t> counts;
  for (const Transfer& import : file.imports) counts[spell(import.name, *store.dictionary)] = 0;
  for (const Predicate predicate : file.arities.all())
    counts[spell(predicate.name, *store.dictionary)] = count_named_facts(predicate, store);
  for (const auto& [name, count] : counts) output.write(fmt::format("{}\t{}\n", name, count));
}

}  // namespace

RunSummary run_program(const std::string& path, const Output& output, const RunOptions& options,
                       const Settings& settings) {
  RunSummary summary;
  run_operation(settings, [&](Monitor& monitor) {
    monitor.begin("read");
    Store store;
    const auto in_scope = [](uint64_t scope) { return [scope](const TextInput&) { return scope; }; };
    const ReadOptions how{.base = options.base,
                          .strict = options.strict,
                          .skip_invalid = options.skip_invalid,
                          .blank_scope = in_scope(1),
                          .on_import = [&](const TextInput&, size_t number) { return in_scope(2 + number); }};
    const Dialect dialect{false, options.parameters};
    FactCollector facts(store.tuning);
    TextInput input(path);
    Reading reading(input, store, how, monitor);
    RuleFile file =
        parse_rules(input.read_all(), {input.name(), 1}, dialect, *store.dictionary, {&facts, &reading});
    reading.finish();
    warn_of_unused_parameters(dialect, file.parameters, monitor);
    EngineOptions reasoning = engine_options(options.chase, options.max_facts);
    reasoning.spare_orders = SpareOrders::freed;
    Engine engine(store, parts_of(file.rules), {}, reasoning, monitor);
    Spill spill(store);
    SliceGate gate([&](uint64_t batches) { return spill.is_due(batches); },
                   [&] { spill.checkpoint(monitor); });
    ReadOptions in_slices = how;
    in_slices.gate = &gate;
    run_imports(file,
                options.import_folder.empty() ? std::filesystem::path(path).parent_path()
                                              : std::filesystem::path(options.import_folder),
                dialect, in_slices, store, facts, monitor);
    if (spill.is_crowded()) spill.checkpoint(monitor);
    check_exports(file, *store.dictionary);
    const std::vector<Predicate> printed = printed_predicates(input.name(), options, file, *store.dictionary);

    std::optional<Atom> asked;
    if (!options.explain.empty())
      asked = parse_fact(options.explain, {"fact", 1}, file.namespaces, dialect, *store.dictionary);

    monitor.begin("sort");
    const Change change{facts.finish()};
    monitor.begin("reason");
    engine.apply(change);
    std::set<TermId> imported;
    for (const Transfer& import : file.imports) imported.insert(import.name);
    warn_of_undefined_predicates(file.rules, imported, engine.program(), store, monitor);
    const std::vector<Contradiction> contradictions = find_contradictions(store, engine.program());
    if (!contradictions.empty()) throw Fault(describe(contradictions), FaultKind::contradiction);

    monitor.begin("write");
    run_exports(file, options.export_folder, store, monitor);
    write_output(output, [&](TextOutput& out) {
      for (const Predicate predicate : printed) print_facts(predicate, store, out);
      if (options.count) print_counts(file, store, out);
      if (asked) explain_derived(*asked, options.proof_format, store, engine.program(), out);
    });
    const FactCounts counts = count_facts(store);
    summary = {counts.loaded,
               counts.derived,
               file.rules.size(),
               file.exports.size(),
               {phase_times(monitor), rule_times(engine.program(), *store.dictionary), engine.rounds()}};
  });
  return summary;
}

}  // namespace stoa
