#include "database/inputs.h"

#include <fmt/core.h>

#include <deque>

#include "core/iri.h"
#include "core/sorted_sets.h"
#include "core/unicode.h"
#include "database/blank_scopes.h"
#include "database/file_versions.h"
#include "database/import_closure.h"
#include "database/imported_sources.h"
#include "database/prefixes.h"
#include "database/source_lookup.h"
#include "loaders/rdf/readers.h"
#include "loaders/rls/imports.h"

namespace stoa {
namespace {

// 0 if it is not known.
uint64_t total_bytes(const std::vector<std::string>& paths) {
  uint64_t total = 0;
  for (const std::string& path : paths) {
    std::error_code error;
    total += std::filesystem::file_size(path, error);
    if (error) return 0;
  }
  return total;
}

std::vector<std::string> each_once(std::vector<std::string> paths) {
  HashSet<std::string> names;
  std::erase_if(paths, [&](const std::string& path) { return !names.insert(source_name_of(path)).second; });
  return paths;
}

void add_facts(const FactSet& more, FactSet& facts, const Tuning& tuning) {
  for (const auto& [predicate, rows] : more) {
    if (rows->size() == 0) continue;
    const auto [entry, is_new] = facts.try_emplace(predicate, rows);
    if (!is_new) entry->second = unite_runs(predicate.arity, std::array{entry->second, rows}, tuning);
  }
}

class InputReader {
 public:
  InputReader(const std::vector<std::string>& paths, const ChangeOptions& options, Direction direction,
              Catalog& catalog, SourceList& sources, Store& store, Monitor& monitor)
      : options_(options),
        direction_(direction),
        sources_(sources),
        store_(store),
        monitor_(monitor),
        chosen_(chosen_format(options.format)),
        dialect_{true, options.parameters},
        graph_(graph_for_triples(options, *store.dictionary)),
        scopes_(catalog, store, direction, options.graph, monitor),
        lookup_(options, sources, store, monitor),
        closure_(each_once(paths), options.base, store, monitor) {}

  Inputs read(const Slicing* slicing) {
    if (slicing != nullptr) gate_.emplace(slicing->is_due, [this, slicing] { end_slice(*slicing); });
    if (options_.replace) closure_.refresh(names_of_imported_sources(sources_, store_));
    do read_new_files();
    while (direction_ == Direction::load && options_.follow_imports && closure_.extend());
    warn_of_parameters();
    if (direction_ == Direction::load) {
      keep_prefixes();
      scopes_.remember(store_);
      closure_.finish_load();
    } else {
      closure_.finish_removal();
    }

    gate_.reset();
    // Sorting and reasoning need the room of the last terms' keys, and few of those keys.
    constexpr uint32_t kPagesWorthPacking = 256;
    Dictionary& dictionary = *store_.dictionary;
    if (slicing != nullptr && (dictionary.has_packed() || dictionary.unpacked_pages() > kPagesWorthPacking))
      dictionary.pack(Dictionary::KeyRoom::freed);
    monitor_.begin("sort");
    Inputs inputs;
    for_each_task(files_.size(), [&](size_t i) { sort_facts(files_[i]); });
    for (File& file : files_) inputs.sources.push_back(std::move(file.input));
    return inputs;
  }

 private:
  // The gate guards its input's facts and rules, and its collector.
  struct File {
    SourceInput input;
    std::unique_ptr<FactCollector> collector;  // of the facts that are not sorted yet
    Prefixes prefixes;
    std::set<std::string> parameters;
    std::map<size_t, std::shared_ptr<InputFile>> opened;  // its own, then by the numbers of its imports
  };

  SliceGate* gate() { return gate_ ? &*gate_ : nullptr; }

  void read_new_files() {
    const size_t first = files_.size();
    std::vector<SourceInput*> inputs;
    for (size_t i = first; i < closure_.size(); ++i) {
      using Kind = SourceSummary::Kind;
      inputs.push_back(&files_.emplace_back().input);
      inputs.back()->record =
          lookup_.record_for(closure_.path(i), closure_.is_imported(i) ? Kind::import : Kind::file);
    }
    if (options_.replace) monitor_.begin("compare");
    lookup_.compare(inputs);

    std::vector<size_t> wanted;
    std::vector<std::string> paths;
    for (size_t i = first; i < files_.size(); ++i) {
      const SourceRecord& record = files_[i].input.record;
      if (files_[i].input.extent == SourceInput::Extent::none) {
        const auto set = [](const std::vector<TermId>& terms) {
          return std::set(terms.begin(), terms.end());
        };
        closure_.recall(i, {set(record.ontologies), set(record.versions), set(record.imports)});
      } else {
        wanted.push_back(i);
        paths.push_back(closure_.path(i));
      }
    }
    monitor_.begin("read", total_bytes(paths));
    for_each_file(wanted.size(), [&](size_t i) {
      read_file(wanted[i]);
      // The last ones are left until all threads can help.
      if (i + thread_count() < wanted.size()) sort_facts(files_[wanted[i]]);
    });
  }

  void read_file(size_t number) {
    File& file = files_[number];
    {
      const SliceGate::Pass pass(gate());
      file.collector = std::make_unique<FactCollector>(store_.tuning);
    }
    size_t members = 0;
    for_each_input(closure_.path(number), monitor_, [&](std::unique_ptr<TextInput> input) {
      read_input({.file = number, .member = members++}, *input);
    });

    SourceRecord record = file.input.record;
    for (const auto& [import, opened] : std::exchange(file.opened, {})) {
      const std::optional<FileVersion> version = version_of(*opened);
      if (!version) {
        record.files.clear();
        break;
      }
      record.files.push_back(*version);
    }
    const OntologyHeader& header = closure_.header(number);
    record.ontologies.assign(header.names.begin(), header.names.end());
    record.versions.assign(header.versions.begin(), header.versions.end());
    record.imports.assign(header.imports.begin(), header.imports.end());
    make_set(record.blank_scopes);
    const SliceGate::Pass pass(gate());
    file.input.record = std::move(record);
  }

  // Returns what gives the scope of its blank nodes.
  std::function<uint64_t(const TextInput&)> note_opened(const TextInput& opened,
                                                        BlankScopes::Position position) {
    File& file = files_[position.file];
    const std::lock_guard lock(mutex_);
    const size_t place = position.import == 0 ? 0 : position.member << 32U | position.import;
    if (file.opened.emplace(place, opened.file()).second && opened.file()->size())
      opened.file()->start_fingerprint();
    return [this, &file, position](const TextInput& input) {
      const bool is_named = position.import == 0 && !closure_.is_imported(position.file);
      const uint64_t scope = scopes_.of(input, position, is_named ? options_.source : "");
      const std::lock_guard noting(mutex_);
      file.input.record.blank_scopes.push_back(scope);
      return scope;
    };
  }

  void read_input(BlankScopes::Position position, TextInput& input) {
    const size_t number = position.file;
    File& file = files_[number];
    const ReadOptions how{.base = options_.base,
                          .strict = options_.strict,
                          .skip_invalid = options_.skip_invalid,
                          .blank_scope = note_opened(input, position),
                          .gate = gate(),
                          .on_import =
                              [&](const TextInput& imported, size_t import) {
                                return note_opened(imported, {number, position.member, import + 1});
                              },
                          .contexts = options_.contexts};
    Reading reading(input, store_, how, monitor_);
    const Format format =
        chosen_ && !closure_.is_imported(number) ? *chosen_ : detect_format(input, options_.strict);
    closure_.require_ontology(number, format);
    if (format == Format::rules) return read_rules(number, reading);

    std::optional<SliceGate::Pass> pass(gate());
    const GraphSink graph(*store_.dictionary, *file.collector, graph_);
    pass.reset();
    read_rdf(reading, format, [&](std::span<const Statement> statements) {
      closure_.notice(number, statements);
      return graph(statements);
    });
    file.prefixes.insert(reading.prefixes().begin(), reading.prefixes().end());
    reading.finish();
  }

  void read_rules(size_t number, Reading& reading) {
    File& file = files_[number];
    const std::string& name = reading.input().name();
    const std::string text = reading.input().read_all();
    std::optional<SliceGate::Hold> hold(gate());
    RuleFile parsed =
        parse_rules(text, {name, 1}, dialect_, *store_.dictionary, {file.collector.get(), &reading});
    std::ranges::move(parsed.rules, std::back_inserter(file.input.rules));
    file.input.is_rule_file = true;
    hold.reset();
    reading.finish();
    file.parameters.merge(parsed.parameters);
    const std::filesystem::path own_folder =
        std::filesystem::path(closure_.path(number) == "-" ? "" : name).parent_path();
    run_imports(parsed,
                options_.import_folder.empty() ? own_folder : std::filesystem::path(options_.import_folder),
                dialect_, reading.options(), store_, *file.collector, monitor_);
    for (const Transfer& transfer : parsed.exports) {
      monitor_.warn(to_string(transfer.origin.place) +
                    ": @export applies to `stoa run` only, and is not carried out; use `stoa export`");
    }
    file.prefixes.merge(parsed.namespaces.prefixes);
  }

  // A slice that ends meanwhile leaves these facts to the next.
  void sort_facts(File& file) {
    std::optional<SliceGate::Pass> pass(gate());
    const std::unique_ptr<FactCollector> collector = std::move(file.collector);
    pass.reset();
    if (collector == nullptr) return;
    FactSet facts;
    add_facts(collector->finish(), facts, store_.tuning);
    pass.emplace(gate());
    file.input.facts = std::move(facts);
  }

  void end_slice(const Slicing& slicing) {
    // What a source no longer says is known only at its end.
    const auto is_replaced = [](const File& file) { return file.input.old_facts.has_value(); };
    if (std::ranges::any_of(files_, is_replaced)) return slicing.end_slice({});
    slicing.end_slice([&] {
      Inputs slice;
      for (File& file : files_) {
        SourceInput taken{.extent = SourceInput::Extent::part, .rules = file.input.rules};
        taken.facts = std::exchange(file.input.facts, {});
        if (file.collector != nullptr) add_facts(file.collector->finish(), taken.facts, store_.tuning);
        if (taken.facts.empty() && taken.rules.empty()) continue;
        if (!taken.facts.empty()) file.input.extent = SourceInput::Extent::part;
        const std::lock_guard lock(mutex_);
        taken.record = file.input.record;
        slice.sources.push_back(std::move(taken));
      }
      return slice;
    });
  }

  void warn_of_parameters() {
    std::set<std::string> used;
    for (File& file : files_) {
      if (file.input.extent == SourceInput::Extent::none) return;
      used.merge(file.parameters);
    }
    warn_of_unused_parameters(dialect_, used, monitor_);
  }

  void keep_prefixes() {
    std::vector<Prefixes> declared;
    for (File& file : files_) {
      if (file.input.old_facts) {
        std::vector<std::string> own = sources_.find(file.input.record.id)->prefixes;
        std::erase_if(own, [&](const std::string& prefix) { return !file.prefixes.contains(prefix); });
        forget_prefixes(own, store_);
      }
      declared.push_back(std::move(file.prefixes));
    }
    const std::vector<std::vector<std::string>> brought = remember_prefixes(declared, store_);
    for (size_t i = 0; i < files_.size(); ++i) append(files_[i].input.record.prefixes, brought[i]);
  }

  const ChangeOptions& options_;
  Direction direction_;
  SourceList& sources_;
  Store& store_;
  Monitor& monitor_;
  std::optional<Format> chosen_;
  Dialect dialect_;
  TermId graph_;
  BlankScopes scopes_;
  SourceLookup lookup_;
  ImportClosure closure_;
  std::optional<SliceGate> gate_;
  std::deque<File> files_;  // as the closure numbers them
  std::mutex mutex_;        // for what the imports of one file note
};

}  // namespace

Inputs Inputs::of(FactSet facts, std::vector<UserRule> rules) {
  Inputs inputs;
  inputs.sources.push_back(
      {.record = {.id = kUpdatesSource}, .facts = std::move(facts), .rules = std::move(rules)});
  return inputs;
}

FactSet Inputs::all_facts(const Tuning& tuning) const {
  std::map<Predicate, std::vector<RunPtr>> runs;
  for (const SourceInput& source : sources) {
    for (const auto& [predicate, rows] : source.facts) runs[predicate].push_back(rows);
  }
  FactSet facts;
  for (const auto& [predicate, of_predicate] : runs)
    facts[predicate] = unite_runs(predicate.arity, of_predicate, tuning);
  return facts;
}

std::vector<UserRule> Inputs::all_rules() const {
  std::vector<UserRule> rules;
  for (const SourceInput& source : sources) append(rules, source.rules);
  return rules;
}

TermId graph_for_triples(const ChangeOptions& options, Dictionary& dictionary) {
  for (const std::string& iri : {options.graph, options.base}) {
    if (!iri.empty() && (!is_absolute_iri(iri) || !is_clean_iri(iri) || valid_utf8_prefix(iri) != iri.size()))
      throw Fault(fmt::format("'{}' is not an absolute IRI", printable(iri)), FaultKind::usage);
  }
  return options.graph.empty() ? kNoTerm : dictionary.intern(iri_key(options.graph));
}

Inputs read_inputs(const std::vector<std::string>& files, const ChangeOptions& options, Direction direction,
                   Catalog& catalog, SourceList& sources, Store& store, Monitor& monitor,
                   const Slicing* slicing) {
  if (!options.source.empty() && files.size() != 1)
    throw Fault("a source's name is for one file, but there are several", FaultKind::usage);
  return InputReader(files, options, direction, catalog, sources, store, monitor).read(slicing);
}

}  // namespace stoa
