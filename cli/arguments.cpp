#include "cli/arguments.h"

#include "cli/grammar_help.h"
#include "cli/integration_arguments.h"
#include "cli/server/arguments.h"
#include "cli/validators.h"
#include "stoa/ontology.h"

namespace stoa::cli {
namespace {

constexpr int kUsageStatus = static_cast<int>(Error::Kind::usage);

class Grammar {
 public:
  Grammar(Arguments& arguments, std::string_view first_word) : a_(arguments) {
    app_.set_version_flag("--version", "stoa " STOA_VERSION);
    app_.add_flag_callback(
        "--manual", [this] { print(manual_page(help_of(app_))); }, "Print the manual page, as roff");
    app_.add_flag_callback(
        "--completion", [this] { print(bash_completion(help_of(app_))); }, "Print the completion for bash");
    app_.require_subcommand(0, 1);
    app_.footer(
        "`stoa COMMAND --help` lists a command's options.\n"
        "Exit status: 0 done, 1 bad input or a failure, 2 wrong usage, 3 a contradiction, 4 a limit was "
        "reached.");
    using Builder = std::pair<std::string_view, void (Grammar::*)()>;
    const std::vector<Builder> commands{{"load", &Grammar::load},
                                        {"remove", &Grammar::remove},
                                        {"query", &Grammar::query},
                                        {"update", &Grammar::update},
                                        {"export", &Grammar::export_facts},
                                        {"explain", &Grammar::explain},
                                        {"stats", &Grammar::stats},
                                        {"verify", &Grammar::verify},
                                        {"backup", &Grammar::backup},
                                        {"serve", &Grammar::serve},
                                        {"run", &Grammar::run},
                                        {"check", &Grammar::check},
                                        {"classify", &Grammar::classify},
                                        {"rewrite", &Grammar::rewrite},
                                        {"nrql", &Grammar::nrql},
                                        {"map", &Grammar::map},
                                        {"link", &Grammar::link},
                                        {"generate", &Grammar::generate}};
    // Building every command's options is a measurable part of a short query.
    const bool named = std::ranges::count(commands, first_word, &Builder::first) != 0;
    for (const auto& [name, build] : commands) {
      if (!named || name == first_word) (this->*build)();
    }
  }

  CLI::App& app() { return app_; }

 private:
  [[noreturn]] static void print(const std::string& text) {
    std::cout << text;
    throw CLI::Success();
  }

  CLI::App* command(const std::string& name, const std::string& description) {
    constexpr uint64_t kMostThreads = 4096;
    CLI::App* sub = app_.add_subcommand(name, description)->callback([this, name] { a_.command = name; });
    const auto common = [](CLI::Option* option) { return option->group(kCommonGroup); };
    common(sub->add_flag("-q,--quiet", a_.quiet, "No progress and no summary"));
    common(sub->add_option("--threads", a_.threads, "Default: all cores that the process may use"))
        ->type_name("N")
        ->check(whole_number(1, kMostThreads));
    common(sub->add_option("--memory", a_.memory,
                           "Such as 512M or 2G. Default: most of what the process may use"))
        ->type_name("SIZE")
        ->transform(size_in_bytes());
    common(sub->add_option("--base", a_.base, "For relative IRIs. Default: each file's own"))
        ->type_name("IRI");
    common(sub->add_option("-o,--output", a_.output, "Default: -, standard output. .gz and .zst compress"))
        ->type_name("FILE");
    common(sub->add_flag("--profile", a_.profile, "Show time by phase and by rule"));
    return sub;
  }

  void database(CLI::App& sub) {
    sub.add_option("DB", a_.database, "The database's folder")->required()->type_name("");
  }

  void format(CLI::App& sub, const std::vector<std::string>& names, const std::string& description) {
    sub.add_option("--format", a_.format, description)->type_name("")->check(CLI::IsMember(names));
  }

  void chase(CLI::App& sub) {
    const auto set = [this](const std::string& name) {
      a_.chase = name == "skolem" ? ChaseVariant::skolem : ChaseVariant::restricted;
    };
    sub.add_option_function<std::string>("--chase", set, "For existential rules. Default: restricted")
        ->type_name("")
        ->check(CLI::IsMember({"restricted", "skolem"}));
  }

  void parameters(CLI::App& sub) {
    const auto set = [this](const std::vector<std::string>& settings) {
      for (const std::string& setting : settings) {
        const size_t equals = setting.find('=');
        if (equals == std::string::npos) throw CLI::ValidationError("--param", "expected NAME=VALUE");
        a_.parameters[setting.substr(0, equals)] = setting.substr(equals + 1);
      }
    };
    sub.add_option_function<std::vector<std::string>>("--param", set, "A value for an @parameter")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
  }

  void reading(CLI::App& sub) {
    sub.add_flag("--strict", a_.strict, "Refuse all that the format's standard refuses");
    sub.add_flag("--skip-invalid", a_.skip_invalid, "Pass over bad lines of N-Triples, N-Quads and tables");
    sub.add_option("--import-dir", a_.import_folder, "Where @import looks. Default: the rule file's folder")
        ->type_name("FOLDER");
    max_facts(sub);
    parameters(sub);
    chase(sub);
  }

  void max_facts(CLI::App& sub) {
    sub.add_option_function<uint64_t>(
           "--max-facts", [this](const uint64_t& facts) { a_.max_facts = facts; },
           "Stop with status 4 after deriving more")
        ->type_name("N")
        ->check(whole_number(0, INT64_MAX));
  }

  void change(CLI::App& sub) {
    database(sub);
    sub.add_option("PATH", a_.paths, "Files, folders, or - for standard input")->required()->type_name("");
    sub.add_option("--format", a_.format,
                   "nt, nq, ttl, trig, rdfxml, ofn, owx or rls. Default: the content decides")
        ->type_name("NAME");
    sub.add_option("--graph", a_.graph, "The named graph for triples")->type_name("IRI");
    sub.add_flag("--json", a_.json, "Print the summary as JSON");
    reading(sub);
  }

  void reasoning(CLI::App& sub, const std::string& description) {
    const auto set = [this](const std::string& name) {
      for (const Reasoning mode : {Reasoning::none, Reasoning::rdfs, Reasoning::rl, Reasoning::horn}) {
        if (name == to_string(mode)) a_.reasoning = mode;
      }
      if (!a_.reasoning)
        throw CLI::ValidationError("--reasoning",
                                   "'" + name + "' is not supported; there are none, rdfs, rl and horn");
    };
    sub.add_option_function<std::string>("--reasoning", set, description)->type_name("MODE");
  }

  void load() {
    CLI::App& sub = *command("load", "Add data, ontologies and rule files, then reason; creates DB");
    change(sub);
    reasoning(sub, "none, rdfs, rl or horn; remembered. Default: horn");
    sub.add_flag("--consistent", a_.consistent,
                 "From now on, refuse any change that leads to a contradiction");
    sub.add_flag_function(
        "--union-graphs,!--no-union-graphs", [this](int64_t count) { a_.union_graphs = count > 0; },
        "Reason over the named graphs too, as part of the default graph; remembered");
  }

  void remove() { change(*command("remove", "Take facts, axioms or rules out again")); }

  void sparql(CLI::App& sub, const std::string& kind) {
    database(sub);
    CLI::Option* file = sub.add_option("FILE", a_.paths, "The " + kind + "'s file, or - for standard input")
                            ->expected(1)
                            ->type_name("");
    sub.add_option_function<std::string>(
           "-e", [this](const std::string& text) { a_.text = text; }, "The " + kind + " itself")
        ->excludes(file);
    sub.add_flag("--dry-run", a_.dry_run, "Only parse the " + kind);
  }

  void query() {
    CLI::App& sub = *command("query", "Answer a SPARQL query");
    sparql(sub, "query");
    format(sub, {"table", "tsv", "csv", "json", "xml", "nt", "nq", "ttl", "trig"},
           "Default: table on a terminal, else tsv; for a graph, ttl or nt");
    sub.add_flag("--explicit", a_.explicit_only, "Ask the loaded facts alone");
    sub.add_flag("--plan", a_.plan, "Show the plan instead of the answers");
  }

  void update() {
    CLI::App& sub = *command("update", "Change facts with SPARQL Update, then reason");
    sparql(sub, "update");
    sub.add_flag("--json", a_.json, "Print the summary as JSON");
    max_facts(sub);
  }

  void export_facts() {
    CLI::App& sub = *command("export", "Write out all facts");
    database(sub);
    format(sub, {"nt", "nq", "ttl", "trig"}, "Default: as the output's name says, else nt");
    CLI::Option* loaded = sub.add_flag("--explicit", a_.explicit_only, "Loaded facts only");
    sub.add_flag("--inferred", a_.inferred_only, "Derived facts only")->excludes(loaded);
  }

  void explain() {
    CLI::App& sub = *command("explain", "Show a proof of a fact, down to loaded facts");
    database(sub);
    sub.add_option_function<std::string>(
           "FACT", [this](const std::string& text) { a_.text = text; }, "A triple, 'S P O', or 'p(a, b, c)'")
        ->required()
        ->type_name("");
    format(sub, {"text", "json", "dot"}, "Default: as the output's name says, else text");
    sub.add_flag("--json", a_.json, "The same as --format json");
  }

  void stats() {
    CLI::App& sub = *command("stats", "Show sizes, settings, contradictions and axioms not fully covered");
    database(sub);
    sub.add_flag("--json", a_.json, "Print them as JSON");
  }

  void verify() { database(*command("verify", "Check every stored block for damage")); }

  void backup() {
    CLI::App& sub = *command("backup", "Copy one whole version of a database, even while it is written");
    database(sub);
    sub.add_option("COPY", a_.paths, "A new or empty folder")->required()->expected(1)->type_name("");
  }

  void serve() {
    CLI::App& sub = *command("serve", "Answer SPARQL over HTTP, and show the database in a browser");
    database(sub);
    add_server_options(sub, a_.server);
  }

  void run() {
    CLI::App& sub = *command("run", "Run a rule program in memory, with no database");
    sub.add_option("PROGRAM", a_.paths, "A .rls file")->required()->expected(1)->type_name("");
    sub.add_option("--print", a_.print, "Print this predicate's facts")
        ->type_name("PREDICATE")
        ->allow_extra_args(false);
    sub.add_option_function<std::string>(
           "--explain", [this](const std::string& text) { a_.text = text; }, "Show a proof of this fact")
        ->type_name("FACT");
    format(sub, {"text", "json", "dot"}, "Of the proof. Default: text");
    sub.add_flag("--count", a_.count, "Print every predicate's number of facts");
    sub.add_option("--export-dir", a_.export_folder, "Where @export writes. Default: the current folder")
        ->type_name("FOLDER");
    reading(sub);
  }

  void check() {
    CLI::App& sub =
        *command("check", "Tell whether rules terminate, and whether an ontology is fully covered");
    sub.add_option("PATH", a_.paths, "Rule files, ontologies, folders, or -")->required()->type_name("");
    sub.add_flag("--json", a_.json, "Print the report as JSON");
    reasoning(sub, "For an ontology: none, rdfs, rl or horn. Default: horn");
    parameters(sub);
    chase(sub);
  }

  void classify() {
    CLI::App& sub = *command("classify", "List the subclass pairs that an ontology entails");
    sub.add_option("PATH", a_.paths, "Ontologies, folders, or -")->required()->type_name("");
    sub.add_flag("--direct", a_.direct, "Only the hierarchy: equivalent classes and direct superclasses");
    format(sub, {"table", "tsv", "csv", "json", "xml"}, "Default: table on a terminal, else tsv");
  }

  void rewrite() {
    CLI::App& sub = *command("rewrite", "Write an ontology as a plain Datalog program");
    sub.add_option("PATH", a_.paths, "Ontologies, folders, or -")->required()->type_name("");
    sub.add_option_function<uint64_t>(
           "--max-rules", [this](const uint64_t& rules) { a_.max_rules = rules; },
           "Stop with status 4 if it takes more. Default: " + std::to_string(RewriteOptions().max_rules))
        ->type_name("N")
        ->check(whole_number(0, INT64_MAX));
    sub.add_flag(
        "--same-as", a_.same_as,
        "Add rules for owl:sameAs and owl:differentFrom in data, even if nothing else needs equality");
  }

  void nrql() {
    CLI::App& sub = *command("nrql", "Run Racer's KRSS and nRQL forms, from a file or at a prompt");
    sub.add_option("FILE", a_.paths, "The forms, or - for standard input. Default: a prompt")
        ->expected(1)
        ->type_name("");
    sub.add_option("--db", a_.database, "Start with this database's facts; it is only read")->type_name("DB");
  }

  void map() { add_map_options(*command("map", "Turn a relational database into RDF"), a_); }
  void link() { add_link_options(*command("link", "Find the entities that two data sets share"), a_); }

  void generate() {
    CLI::App& sub = *command("generate", "Write benchmark data as N-Triples");
    sub.add_option("BENCHMARK", a_.benchmark, "lubm, uobm, reactome or uniprot")->required()->type_name("");
    sub.add_option("--scale", a_.scale, "Universities, pathways or protein entries. Default: 1")
        ->type_name("N")
        ->check(whole_number(1, UINT32_MAX));
    sub.add_option("--seed", a_.seed, "Default: 0")->type_name("N")->check(whole_number(0, UINT64_MAX));
    sub.add_option("--ontology", a_.ontology, "Write the ontology here")->type_name("FILE");
  }

  Arguments& a_;
  CLI::App app_{"Stoa, a column-oriented parallel reasoner for knowledge graphs", "stoa"};
};

}  // namespace

std::variant<Arguments, int> parse_arguments(int count, const char* const* words) {
  Arguments arguments;
  Grammar grammar(arguments, count > 1 ? words[1] : "");
  if (count > 1 && words[1][0] != '-' &&
      grammar.app().get_subcommands([&](const CLI::App* sub) { return sub->check_name(words[1]); }).empty()) {
    std::cerr << "error: there is no command '" << words[1] << "'; `stoa --help` lists them\n";
    return kUsageStatus;
  }
  try {
    grammar.app().parse(count, words);
    const bool takes_sparql = arguments.command == "query" || arguments.command == "update";
    if (takes_sparql && arguments.paths.empty() && !arguments.text)
      throw CLI::RequiredError("the " + arguments.command + "'s FILE, or -e TEXT,");
  } catch (const CLI::ParseError& error) {
    std::ostringstream message;
    const int status = grammar.app().exit(error, std::cout, message);
    std::cerr << without_passwords(message.str(), {words, static_cast<size_t>(count)});
    return status == 0 ? 0 : kUsageStatus;
  }
  if (!arguments.command.empty()) return arguments;
  std::cerr << grammar.app().help();
  return kUsageStatus;
}

}  // namespace stoa::cli
