#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "cli/server/options.h"
#include "stoa/database.h"
#include "stoa/ontology.h"

namespace stoa::cli {

// The command line, checked for form. A field that the command does not take keeps its default.
struct Arguments {
  std::string command;
  std::string database;
  std::vector<std::string> paths;
  std::optional<std::string> text;  // of a query, an update or a fact

  bool quiet = false;
  bool profile = false;
  bool json = false;
  size_t threads = 0;
  uint64_t memory = 0;
  std::optional<double> timeout;  // in seconds; the server has its own
  std::string base;
  std::string output = "-";
  std::string format;
  bool no_formula_guard = false;

  std::optional<Reasoning> reasoning;
  std::optional<double> search_seconds;
  std::optional<ChaseVariant> chase;
  std::optional<uint64_t> max_facts;
  std::map<std::string, std::string> parameters;
  std::string graph;
  std::string import_folder;
  std::string export_folder = ".";
  std::optional<bool> union_graphs;
  std::map<std::string, std::string> contexts;
  bool shacl_rules = false;
  bool no_rules = false;
  bool allow_warnings = false;
  bool no_imports = false;
  bool consistent = false;
  bool strict = false;
  bool skip_invalid = false;
  bool racer2_variables = false;

  bool replace = false;
  std::string source;
  std::string in_place_of;
  std::vector<std::string> dropped;
  std::optional<std::string> changes;
  bool trial = false;

  bool one_name = false;
  bool sorted = false;
  std::string predicate;
  bool contents = false;
  bool as_void = false;
  bool with_ontology = false;
  bool explicit_only = false;
  bool inferred_only = false;
  bool plan = false;
  bool analyze = false;
  bool dry_run = false;
  std::vector<std::string> print;
  bool count = false;

  bool direct = false;
  bool properties = false;
  bool types = false;
  FindOptions::Wanted wanted = FindOptions::Wanted::instances;
  std::string conclusion;
  bool same_as = false;
  std::optional<uint64_t> max_rules;

  std::array<std::string, 2> sides;  // --source and --target
  std::array<std::string, 2> classes;
  std::vector<std::string> ontologies;
  std::vector<std::string> thesauri;
  std::string examples;
  std::string gold;
  std::string relation;
  std::string view;

  std::string benchmark;
  uint64_t scale = 1;
  uint64_t seed = 0;
  std::string ontology;

  ServerOptions server;
};

// The arguments; or the exit status, once help, the version or a usage error has been printed.
std::variant<Arguments, int> parse_arguments(int count, const char* const* words);

}  // namespace stoa::cli
