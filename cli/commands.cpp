#include "cli/commands.h"

#include <fmt/core.h>

#include <chrono>
#include <csignal>
#include <filesystem>

#include "cli/arguments.h"
#include "cli/check_report.h"
#include "cli/extensions.h"
#include "cli/integration_reports.h"
#include "cli/interrupt_watch.h"
#include "cli/json_reports.h"
#include "cli/listings.h"
#include "cli/ontology_reports.h"
#include "cli/output_choice.h"
#include "cli/prompt.h"
#include "cli/query_progress.h"
#include "cli/reports.h"
#include "cli/server/serve.h"
#include "cli/terminal.h"
#include "cli/validation_report.h"
#include "stoa/generate.h"

namespace stoa::cli {
namespace {

constexpr size_t kFewClasses = 10;

class Commands {
 public:
  Commands(const Arguments& arguments, Terminal& terminal)
      : a_(arguments),
        terminal_(terminal),
        settings_(terminal.settings(arguments.threads)),
        output_{arguments.output},
        choice_(arguments) {
    settings_.profile = arguments.profile || arguments.json;
    settings_.memory = arguments.memory;
    if (arguments.timeout) {
      const std::chrono::duration<double> allowed(*arguments.timeout);
      settings_.cancellation.deadline =
          std::chrono::steady_clock::now() + std::chrono::duration_cast<std::chrono::nanoseconds>(allowed);
    }
  }

  // Returns the exit status.
  int run() {
    using Handler = void (Commands::*)();
    const std::map<std::string, Handler> handlers{{"load", &Commands::change},
                                                  {"remove", &Commands::change},
                                                  {"sources", &Commands::sources},
                                                  {"rules", &Commands::rules},
                                                  {"query", &Commands::query},
                                                  {"export", &Commands::export_facts},
                                                  {"explain", &Commands::explain},
                                                  {"validate", &Commands::validate},
                                                  {"stats", &Commands::stats},
                                                  {"verify", &Commands::verify},
                                                  {"backup", &Commands::backup},
                                                  {"serve", &Commands::serve},
                                                  {"run", &Commands::run_rules},
                                                  {"generate", &Commands::generate_data},
                                                  {"check", &Commands::check},
                                                  {"update", &Commands::update},
                                                  {"nrql", &Commands::nrql},
                                                  {"map", &Commands::map},
                                                  {"link", &Commands::link},
                                                  {"classify", &Commands::classify_ontology},
                                                  {"entails", &Commands::check_entailment},
                                                  {"find", &Commands::find_by_expression},
                                                  {"rewrite", &Commands::rewrite_ontology}};
    check_compression(a_.output);
    (this->*handlers.at(a_.command))();
    return status_;
  }

 private:
  // A reader has nothing to write back, and the process ends sooner if it is never closed.
  Database& open() const { return *new Database(a_.database, Database::Access::read, settings_); }

  // --dry-run wants only the database's prefixes, and does without them.
  bool has_database() const {
    std::error_code missing;
    return !std::filesystem::is_empty(a_.database, missing) && !missing;
  }

  void show_profile(const Timing& timing) {
    if (a_.profile) terminal_.print(as_profile(timing));
  }

  void change() {
    const bool removal = a_.command == "remove";
    const ChangeOptions options{.reasoning = a_.reasoning,
                                .chase = a_.chase,
                                .consistent = a_.consistent,
                                .format = a_.format,
                                .base = a_.base,
                                .graph = a_.graph,
                                .strict = a_.strict,
                                .skip_invalid = a_.skip_invalid,
                                .import_folder = a_.import_folder,
                                .parameters = a_.parameters,
                                .max_facts = a_.max_facts,
                                .union_graphs = a_.union_graphs,
                                .follow_imports = !a_.no_imports,
                                .search_seconds = a_.search_seconds,
                                .replace = a_.replace,
                                .source = a_.source,
                                .in_place_of = a_.in_place_of,
                                .review = review(),
                                .contexts = a_.contexts,
                                .shacl_rules = a_.shacl_rules};
    Database database = open_to_change(removal ? Database::Access::write : Database::Access::create);
    const ChangeSummary summary =
        removal ? database.remove(a_.paths, options) : database.load(a_.paths, options);
    const bool replaces = a_.replace || !a_.in_place_of.empty();
    report(summary, as_text(summary, replaces  ? ChangeKind::replacement
                                     : removal ? ChangeKind::removal
                                               : ChangeKind::load));
  }

  // A trial shows its patch, unless that has a file or the summary takes its place.
  Review review() const {
    Review asked{.is_trial = a_.trial};
    const bool is_output_taken = choice_.is_json_report() && a_.output == "-";
    if (a_.changes) {
      if (*a_.changes == a_.output && choice_.is_json_report())
        throw Error(Error::Kind::usage,
                    "the changes and the summary cannot go to one place; name a file for one");
      check_compression(*a_.changes);
      format_for(*a_.changes, "a patch", {"patch"}, "patch");
      asked.patch = Output{*a_.changes};
    } else if (a_.trial && !is_output_taken) {
      asked.patch = Output();
    }
    return asked;
  }

  void sources() {
    if (a_.dropped.empty()) {
      const std::vector<SourceSummary> all = open().sources();
      return write_text(choice_.is_json_report() ? as_json(all) : as_text(all), output_);
    }
    const ChangeOptions options{.graph = a_.graph, .review = review()};
    const ChangeSummary summary = open_to_change(Database::Access::write).drop_sources(a_.dropped, options);
    report(summary, as_text(summary, ChangeKind::drop));
  }

  void rules() {
    const bool is_json = choice_.is_json_report();
    const std::vector<RuleSummary> all =
        open().rules(a_.with_ontology ? Database::Rules::with_ontology : Database::Rules::of_files);
    write_text(is_json ? as_json(all) : as_text(all), output_);
  }

  void update() {
    const UpdateOptions options{
        .name = sparql_name(), .base = sparql_base(), .max_facts = a_.max_facts, .review = review()};
    const std::string text = sparql_text();
    if (a_.dry_run) return has_database() ? open().check_update(text, options) : check_update(text, options);
    const ChangeSummary summary = open_to_change(Database::Access::write).update(text, options);
    report(summary, as_text(summary, ChangeKind::update));
  }

  Database open_to_change(Database::Access access) {
    // This refuses an unfit name of the output while nothing has changed yet.
    if (choice_.is_json_report()) settings_.profile = true;
    // Once the change is committed, the status must be 0 whatever becomes of its report.
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    return {a_.database, access, settings_};
  }

  void report(const ChangeSummary& summary, const std::string& text) {
    if (!summary.database.contradictions.empty()) terminal_.warn(describe(summary.database.contradictions));
    if (!summary.database.unsatisfiable_classes.empty())
      terminal_.warn(unsatisfiable_text(summary.database.unsatisfiable_classes,
                                        summary.database.unsatisfiable_roots, kFewClasses));
    try {
      choice_.is_json_report()
          ? write_text(as_json(summary), output_)
          : terminal_.inform(text + (a_.trial ? line("trial", "nothing was committed") : ""));
    } catch (const Error& error) {
      terminal_.warn(std::string(error.what()) + "; the change itself is stored");
    }
    show_profile(summary.timing);
  }

  std::string sparql_name() const {
    return a_.text ? a_.command : a_.paths[0] == "-" ? "<stdin>" : a_.paths[0];
  }
  std::string sparql_text() const {
    return a_.text ? *a_.text : read_text_until(settings_.cancellation, a_.paths[0]);
  }
  std::string sparql_base() const {
    return a_.base.empty() ? iri_of_file(a_.text || a_.paths[0] == "-" ? "./" : a_.paths[0]) : a_.base;
  }

  void query() {
    QueryOptions options{.name = sparql_name(),
                         .base = sparql_base(),
                         .format = choice_.for_any_query(),
                         .explicit_only = a_.explicit_only,
                         .guard_formulas = !a_.no_formula_guard,
                         .parameters = a_.parameters,
                         .one_name = a_.one_name};
    const std::string text = sparql_text();
    if (a_.dry_run) return has_database() ? open().check_query(text, options) : check_query(text, options);
    if (a_.plan) {
      choice_.require("a plan", "text");
      return write_text(open().plan(text, options), output_);
    }
    if (a_.analyze) {
      choice_.require("a plan", "text");
      const InterruptWatch interrupt;
      settings_.cancellation.token = interrupt.token();
      const QueryProgress progress(terminal_, settings_, output_);
      return open().analyze(text, output_, options);
    }
    if (names_a_format(a_.output)) {
      options.choose_format = [&](QueryForm form) {
        const bool is_graph = form == QueryForm::construct || form == QueryForm::describe;
        return is_graph ? choice_.for_graph() : choice_.for_solutions("solutions");
      };
    }
    show_profile(answer(text, options));
  }

  Timing answer(const std::string& text, const QueryOptions& options) {
    const QueryProgress progress(terminal_, settings_, output_);
    return open().query(text, output_, options);
  }

  void export_facts() {
    using Facts = ExportOptions::Facts;
    const Facts facts = a_.explicit_only ? Facts::loaded : a_.inferred_only ? Facts::inferred : Facts::all;
    const ExportOptions options{
        .facts = facts,
        .format = a_.predicate.empty() ? choice_.for_graph() : choice_.for_solutions("a predicate"),
        .sorted = a_.sorted,
        .predicate = a_.predicate,
        .guard_formulas = !a_.no_formula_guard};
    show_profile(open().export_facts(output_, options));
  }

  void explain() {
    open().explain(a_.text.value_or(""), output_,
                   {a_.base.empty() ? iri_of_file("./") : a_.base, choice_.for_proof()});
  }

  void validate() {
    const ValidateOptions options{.format = choice_.for_validation(),
                                  .base = a_.base,
                                  .explicit_only = a_.explicit_only,
                                  .apply_rules = !a_.no_rules,
                                  .guard_formulas = !a_.no_formula_guard,
                                  .contexts = a_.contexts};
    const ValidationSummary summary = open().validate(a_.paths, output_, options);
    terminal_.inform(as_text(summary));
    show_profile(summary.timing);
    if (!summary.conforms && !(a_.allow_warnings && has_only_warnings(summary)))
      status_ = static_cast<int>(Error::Kind::contradiction);
  }

  void stats() {
    if (a_.as_void)
      return open().write_void(output_, choice_.among("VoID", {"ttl", "nt", "rdfxml", "jsonld"}, "ttl"));
    const bool is_json = choice_.is_json_report();
    Database& database = open();
    const Statistics statistics = database.statistics();
    if (!a_.contents) return write_text(is_json ? as_json(statistics) : as_text(statistics), output_);
    const Contents contents = database.contents();
    write_text(is_json ? as_json(statistics, contents) : as_text(statistics) + as_text(contents), output_);
  }

  void verify() {
    choice_.require("a report", "text");
    const auto [blocks, damage] = open().verify();
    for (const std::string& message : damage) terminal_.print(message + '\n');
    terminal_.inform(
        line("checked", counted(blocks, "block") + (damage.empty() ? "; no damage" : "; restore a backup")));
    if (!damage.empty()) status_ = static_cast<int>(Error::Kind::input);
  }

  void backup() {
    choice_.require("a report", "text");
    terminal_.inform(line("copied", in_bytes(open().backup(a_.paths[0]))));
  }

  void serve() {
    choice_.require("the address", "text");
    serve_database(a_, settings_, terminal_);
  }

  void run_rules() {
    const RunOptions options{a_.print,
                             a_.count,
                             a_.import_folder,
                             a_.export_folder,
                             a_.base,
                             a_.parameters,
                             a_.chase.value_or(ChaseVariant::restricted),
                             a_.max_facts,
                             a_.strict,
                             a_.skip_invalid,
                             a_.text.value_or(""),
                             choice_.for_run()};
    const RunSummary summary = run_program(a_.paths[0], output_, options, settings_);
    terminal_.inform(as_text(summary));
    show_profile(summary.timing);
  }

  void check() {
    const bool is_json = choice_.is_json_report();
    const CheckReport report =
        check_program(a_.paths,
                      {a_.chase.value_or(ChaseVariant::restricted), a_.base, a_.parameters,
                       a_.reasoning.value_or(Reasoning::horn), a_.search_seconds},
                      settings_);
    write_text(is_json ? as_json(report) : as_text(report), output_);
    show_profile(report.timing);
  }

  template <class Report>
  void show(const Report& report) {
    for (const std::string& warning : warnings_of(report)) terminal_.warn(warning);
    terminal_.inform(as_text(report));
    show_profile(report.timing);
  }

  void classify_ontology() {
    const ClassifyOptions options{
        .direct = a_.direct,
        .format =
            choice_.among("subclass pairs", {"tsv", "csv", "json", "xml", "nt", "ttl", "rdfxml", "jsonld"},
                          choice_.for_any_query()),
        .base = a_.base,
        .guard_formulas = !a_.no_formula_guard,
        .properties = a_.properties,
        .search_seconds = a_.search_seconds};
    show(classify(a_.paths, output_, options, settings_));
  }

  void check_entailment() {
    choice_.require("an answer", "text");
    const EntailsReport report = entails(a_.paths, a_.conclusion, {a_.base, a_.search_seconds}, settings_);
    show_profile(report.timing);
    if (report.answer == Entailed::undecided) throw Error(Error::Kind::limit, why_undecided(report));
    write_text(report.answer == Entailed::yes ? "true\n" : "false\n", output_);
  }

  void find_by_expression() {
    const FindOptions options{.wanted = a_.wanted,
                              .direct = a_.direct,
                              .types = a_.types,
                              .format = choice_.for_solutions("solutions"),
                              .base = a_.base,
                              .guard_formulas = !a_.no_formula_guard,
                              .search_seconds = a_.search_seconds};
    show(find({a_.paths.begin(), a_.paths.end() - 1}, a_.paths.back(), output_, options, settings_));
  }

  void rewrite_ontology() {
    choice_.require("rules", "rls");
    const RewriteOptions options{a_.max_rules.value_or(RewriteOptions().max_rules), a_.same_as, a_.base};
    show(rewrite(a_.paths, output_, options, settings_));
  }

  void nrql() {
    choice_.require("nRQL's answers", "text");
    // As for open(), the process ends sooner if it is never destroyed.
    NrqlSession& session = *new NrqlSession(output_, {a_.database, a_.base, a_.racer2_variables}, settings_);
    a_.paths.empty() ? void(status_ = run_prompt(session, terminal_, settings_.cancellation))
                     : show_profile(session.run_file(a_.paths[0]));
    session.close();
  }

  void map() {
    MapOptions options{.source = a_.sides[0], .base = a_.base, .view = a_.view};
    if (a_.direct) {
      choice_.require("a mapping", "ttl");
      return write_direct_mapping(output_, options, settings_);
    }
    if (!a_.database.empty()) {
      const ChangeOptions how{.review = review()};
      const ChangeSummary summary = open_to_change(Database::Access::create).map(a_.paths[0], options, how);
      return report(summary, as_text(summary, ChangeKind::update));
    }
    options.format = choice_.among("mapped rows", {"nt", "nq"}, "nq");
    const MapSummary summary = map_to_text(a_.paths[0], output_, options, settings_);
    terminal_.inform(as_text(summary));
    show_profile(summary.timing);
  }

  void link() {
    const LinkOptions options{a_.paths.empty() ? "" : a_.paths[0],
                              {a_.sides[0], a_.classes[0]},
                              {a_.sides[1], a_.classes[1]},
                              a_.ontologies,
                              a_.thesauri,
                              a_.gold,
                              choice_.among("links", {"tsv", "nt"}, "tsv"),
                              a_.relation,
                              a_.base,
                              !a_.no_formula_guard,
                              a_.examples,
                              a_.skip_invalid};
    const LinkSummary summary = link_entities(output_, options, settings_);
    terminal_.inform(as_text(summary));
    if (summary.quality) terminal_.print(as_text(*summary.quality));
    show_profile(summary.timing);
  }

  void generate_data() {
    choice_.require("generated data", "nt");
    check_compression(a_.ontology);
    format_for(a_.ontology, "a generated ontology", {"nt"}, "nt");
    generate({a_.benchmark, a_.scale, a_.seed,
              a_.ontology.empty() ? std::nullopt : std::optional(Output{a_.ontology})},
             output_, settings_);
  }

  const Arguments& a_;
  Terminal& terminal_;
  Settings settings_;
  Output output_;
  OutputChoice choice_;
  int status_ = 0;
};

std::string message_for(const Error& error, const Arguments& arguments) {
  if (error.reason() != Error::Reason::timed_out || !arguments.timeout) return error.what();
  const std::string_view message = error.what();
  return fmt::format("timed out after {} s; allow more with --timeout{}", *arguments.timeout,
                     message.substr(std::min(message.find('\n'), message.size())));
}

}  // namespace

int run_command_line(int count, const char* const* words) {
  const std::variant<Arguments, int> parsed = parse_arguments(count, words);
  const auto* arguments = std::get_if<Arguments>(&parsed);
  if (arguments == nullptr) return std::get<int>(parsed);
  Terminal terminal(arguments->quiet);
  try {
    return Commands(*arguments, terminal).run();
  } catch (const Error& error) {
    terminal.print(message_for(error, *arguments) + '\n');
    return static_cast<int>(error.kind());
  } catch (const std::exception& error) {
    terminal.print(std::string("internal error: ") + error.what() + '\n');
    return static_cast<int>(Error::Kind::input);
  }
}

}  // namespace stoa::cli
