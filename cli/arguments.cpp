#include "cli/arguments.h"

#include "cli/database_arguments.h"
#include "cli/file_arguments.h"
#include "cli/integration_arguments.h"

namespace stoa::cli {
namespace {

constexpr int kUsageStatus = static_cast<int>(Error::Kind::usage);

struct Command {
  const char* name;
  const char* description;
  void (*add_options)(CLI::App&, Arguments&);
};

void add_link_and_guard_options(CLI::App& sub, Arguments& a) {
  add_link_options(sub, a);
  add_formula_guard(sub, a);
}

constexpr auto kCommands = std::to_array<Command>({
    {"load", "Add data, ontologies and rule files, then reason; creates DB", add_load_options},
    {"remove", "Take facts, axioms or rules out again", add_change},
    {"sources", "List what has been loaded from where, or drop all that a source has brought",
     add_sources_options},
    {"rules", "List the rules, with each one's matches, new facts and time", add_rules_options},
    {"query", "Answer a SPARQL query", add_query_options},
    {"update", "Change facts with SPARQL Update, then reason", add_update_options},
    {"export", "Write out all facts", add_export_options},
    {"explain", "Show a proof of a fact, down to loaded facts", add_explain_options},
    {"validate", "Check the facts against SHACL shapes", add_validate_options},
    {"stats", "Show sizes, settings, contradictions and axioms not fully covered", add_stats_options},
    {"verify", "Check every stored block for damage", add_database},
    {"backup", "Copy one whole version of a database, even while it is written", add_backup_options},
    {"serve", "Answer SPARQL over HTTP, and show the database in a browser", add_serve_options},
    {"run", "Run a rule program in memory, with no database", add_run_options},
    {"check", "Tell whether rules terminate, and whether an ontology is consistent and covered",
     add_check_options},
    {"classify", "List the subclass pairs that an ontology entails", add_classify_options},
    {"entails", "Tell whether an ontology entails some axioms", add_entails_options},
    {"find", "List the instances, subclasses or superclasses of a class expression", add_find_options},
    {"rewrite", "Write an ontology as a plain Datalog program", add_rewrite_options},
    {"nrql", "Run Racer's KRSS and nRQL forms, from a file or at a prompt", add_nrql_options},
    {"map", "Turn a relational database into RDF", add_map_options},
    {"link", "Find the entities that two data sets share", add_link_and_guard_options},
    {"generate", "Write benchmark data as N-Triples", add_generate_options},
});

bool is_command(std::string_view word) { return std::ranges::count(kCommands, word, &Command::name) != 0; }

[[noreturn]] void print_and_stop(const std::string& text) {
  std::cout << text;
  throw CLI::Success();
}

void build_grammar(CLI::App& app, Arguments& arguments, std::string_view first_word) {
  app.set_version_flag("--version", "stoa " STOA_VERSION);
  app.add_flag_callback(
      "--manual", [&app] { print_and_stop(manual_page(help_of(app))); }, "Print the manual page, as roff");
  app.add_flag_callback(
      "--completion", [&app] { print_and_stop(bash_completion(help_of(app))); },
      "Print the completion for bash");
  app.require_subcommand(0, 1);
  app.footer(
      "`stoa COMMAND --help` lists a command's options.\n"
      "Exit status: 0 done, 1 bad input or a failure, 2 wrong usage, 3 a contradiction or data that does not "
      "conform, 4 a limit was reached.");
  for (const Command& command : kCommands) {
    // Building every command's options is a measurable part of a short query.
    if (is_command(first_word) && command.name != first_word) continue;
    CLI::App& sub = *app.add_subcommand(command.name, command.description);
    sub.callback([&arguments, &command] { arguments.command = command.name; });
    add_common_options(sub, arguments);
    command.add_options(sub, arguments);
    // The server has one of its own, for each request.
    if (sub.get_option_no_throw("--timeout") == nullptr) add_timeout(sub, arguments);
  }
}

using Words = std::span<const char* const>;

// The first option that a parse has left over, without its value. What follows `--` is none.
std::optional<std::string> unknown_option(const CLI::App& app, Words words) {
  const auto operands = std::ranges::find(words, std::string_view("--"));
  for (const std::string& word : app.remaining()) {
    if (word.size() > 1 && word[0] == '-' && std::find(words.begin(), operands, word) != operands)
      return word.substr(0, word.find('='));
  }
  return std::nullopt;
}

// CLI11 takes an unknown option's value for an operand, and reports what follows from that first.
std::optional<std::string> unknown_option_message(const CLI::App& app, Words words) {
  if (const std::optional<std::string> option = unknown_option(app, words))
    return "error: unknown option '" + *option + "'; a command's options come after its name\n";
  for (const CLI::App* sub : app.get_subcommands()) {
    if (const std::optional<std::string> option = unknown_option(*sub, words))
      return "error: unknown option '" + *option + "'; `stoa " + sub->get_name() +
             " --help` lists the options\n";
  }
  return std::nullopt;
}

}  // namespace

std::variant<Arguments, int> parse_arguments(int count, const char* const* words) {
  if (count > 1 && words[1][0] != '-' && !is_command(words[1])) {
    std::cerr << "error: there is no command '" << words[1] << "'; `stoa --help` lists them\n";
    return kUsageStatus;
  }
  Arguments arguments;
  CLI::App app{"Stoa, a column-oriented parallel reasoner for knowledge graphs", "stoa"};
  build_grammar(app, arguments, count > 1 ? words[1] : "");
  try {
    app.parse(count, words);
    const bool takes_sparql = arguments.command == "query" || arguments.command == "update";
    if (takes_sparql && arguments.paths.empty() && !arguments.text)
      throw CLI::RequiredError("the " + arguments.command + "'s FILE, or -e TEXT,");
  } catch (const CLI::ParseError& error) {
    std::ostringstream message;
    if (app.exit(error, std::cout, message) == 0) return 0;
    const Words all(words, static_cast<size_t>(count));
    std::cerr << without_passwords(unknown_option_message(app, all).value_or(message.str()), all);
    return kUsageStatus;
  }
  if (!arguments.command.empty()) return arguments;
  std::cerr << app.help();
  return kUsageStatus;
}

}  // namespace stoa::cli
