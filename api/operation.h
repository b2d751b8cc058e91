#pragma once

#include <absl/functional/function_ref.h>

#include <memory>

#include "core/monitor.h"
#include "loaders/text/text_output.h"
#include "parallel/engine.h"
#include "stoa/common.h"

// What every call of the public interface has in common.
namespace stoa {

// Runs `work` on the settings' threads, and turns whatever it throws into an Error.
void run_operation(const Settings& settings, absl::FunctionRef<void(Monitor&)> work);

std::unique_ptr<TextOutput> open_output(const Output& output);
// Opens the output, and closes it if `write` returns.
void write_output(const Output& output, absl::FunctionRef<void(TextOutput&)> write);

EngineOptions engine_options(ChaseVariant chase, std::optional<uint64_t> max_facts);

std::vector<PhaseTime> phase_times(Monitor& monitor);
std::vector<RuleTime> rule_times(const Program& program, const Dictionary& dictionary);

struct FactCounts {
  uint64_t loaded = 0;
  uint64_t derived = 0;
};

// Leaves out the reasoner's own predicates, and the facts of individuals that have no name.
FactCounts count_facts(const Store& store);

// The size of these files, if it is known.
uint64_t total_bytes(const std::vector<std::string>& paths);

}  // namespace stoa
