#include "database/shape_inputs.h"

#include <fmt/core.h>

#include "core/sorted_sets.h"
#include "core/unicode.h"
#include "database/prefixes.h"
#include "shacl/rules.h"

namespace stoa {
namespace {

std::string name_of(const SourceInput& input) {
  return input.record.name.empty() ? "text" : input.record.name;
}

std::vector<UserRule> shacl_rules_of(const SourceInput& input, const Store& store, Monitor& monitor) {
  if (input.extent == SourceInput::Extent::part)
    throw Fault(Place{name_of(input)},
                "this was read in slices, so its SHACL rules cannot be; load the shapes apart");
  const Store own = store_with(input.facts, store);
  const shacl::ShapesGraph graph(own, {name_of(input)}, stored_prefixes(store));
  return shacl::translate_rules(shacl::read_shapes(graph, monitor), graph);
}

}  // namespace

Store store_with(const FactSet& facts, const Store& store) {
  Store own{store.tuning, store.dictionary};
  for (const auto& [predicate, rows] : facts)
    own.table(predicate).told = own.table(predicate).all = Relation(rows);
  return own;
}

void notice_shapes(Inputs& inputs, const ChangeOptions& options, Direction direction, const Store& store,
                   Monitor& monitor) {
  const SourceInput* with_shapes = nullptr;
  bool has_rules = false;
  bool has_skipped_some = false;
  for (SourceInput& input : inputs.sources) {
    const auto uses = [&](const char* word) { return shacl::uses(input.facts, word, *store.dictionary); };
    has_skipped_some = has_skipped_some || input.extent == SourceInput::Extent::none;
    constexpr std::array kSigns{"sh:rule",       "sh:property",         "sh:sparql",         "sh:targetClass",
                                "sh:targetNode", "sh:targetSubjectsOf", "sh:targetObjectsOf"};
    if (std::ranges::none_of(kSigns, uses)) continue;
    if (with_shapes == nullptr) with_shapes = &input;
    has_rules = has_rules || uses("sh:rule");
    if (options.shacl_rules && uses("sh:rule")) append(input.rules, shacl_rules_of(input, store, monitor));
  }
  if (options.shacl_rules && !has_rules && !has_skipped_some)
    monitor.warn("there is no sh:rule in the default graph of these files");
  if (with_shapes == nullptr || direction == Direction::remove || options.shacl_rules) return;
  monitor.warn(fmt::format(
      "{}: its SHACL shapes are loaded as facts, and check nothing; `stoa validate` checks them{}",
      printable(name_of(*with_shapes)), has_rules ? ", and --shacl-rules has a load apply their rules" : ""));
}

}  // namespace stoa
