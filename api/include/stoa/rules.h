#pragma once

#include <map>
#include <optional>

#include "stoa/common.h"

namespace stoa {

struct RunOptions {
  std::vector<std::string> print;  // predicates, as the program would write them
  bool count = false;              // a line for every predicate
  std::string import_folder;       // by default, the program's
  std::string export_folder = ".";
  std::string base;  // for imported RDF
  std::map<std::string, std::string> parameters;
  ChaseVariant chase = ChaseVariant::restricted;
  std::optional<uint64_t> max_facts;
  bool strict = false;
  bool skip_invalid = false;
  std::string explain;                // a fact to prove, as the program would write it
  std::string proof_format = "text";  // text, json or dot
};

struct RunSummary {
  uint64_t loaded_facts = 0;
  uint64_t derived_facts = 0;
  uint64_t rules = 0;
  uint64_t exports = 0;
  Timing timing;
};

// Runs a rule program in memory. After a contradiction it throws, and has written nothing.
RunSummary run_program(const std::string& path, const Output& output, const RunOptions& options = {},
                       const Settings& settings = {});

}  // namespace stoa
