#include "parallel/join/equality.h"

#include "storage/relation/collector.h"
#include "storage/relation/cursor.h"

namespace stoa {

void Equality::canonicalise(std::span<TermId> names) const {
  Buffer<Match> matches;
  const TermId* keys = names.data();
  for (const Part& part : aliases_.parts()) {
    const Cursor cursor(part, {1, 0}, *tuning_);
    cursor.find({&keys, 1}, names.size(), matches);
    Pins pins;
    for (const Match& match : std::span(matches.data(), matches.size())) {
      pins.trim();
      cursor.run().load(match.rows, pins);
      names[match.key] = cursor.run().column(1)[match.rows.begin];
    }
  }
}

TermId Equality::canonical(TermId name) const {
  canonicalise({&name, 1});
  return name;
}

RunPtr Equality::canonical(RunPtr rows) const {
  if (trivial() || rows->size() == 0) return rows;
  Collector collector(rows->arity(), *tuning_);
  for_each_range(rows->size(), tuning_->task_rows, [&](size_t begin, size_t end) {
    Pins pins;
    std::vector<const TermId*> columns =
        rows->columns_of({static_cast<Row>(begin), static_cast<Row>(end)}, pins);
    std::vector<std::vector<TermId>> renamed(columns.size());
    for (size_t c = 0; c < columns.size(); ++c) {
      renamed[c].assign(columns[c], columns[c] + (end - begin));
      canonicalise(renamed[c]);
      columns[c] = renamed[c].data();
    }
    collector.add(columns, end - begin);
  });
  return collector.finish();
}

void Equality::answer_with_names(Conjunction& conjunction) const {
  if (trivial()) return;
  std::vector<Variable> variables;
  collect_variables(conjunction.output, variables);
  for (const Goal& goal : conjunction.goals) {
    if (conjunction.counted) collect_variables(goal, variables);
  }
  for (const BatchFilter& filter : conjunction.filters)
    variables.insert(variables.end(), filter.variables.begin(), filter.variables.end());
  // A literal may represent a class that has other names too.
  variables.insert(variables.end(), conjunction.resources.begin(), conjunction.resources.end());
  conjunction.aliases = aliases_;
  conjunction.chosen_names = chosen_;
  for (const Variable v : variables_of(as_terms(variables))) {
    const Variable name = conjunction.variable_count++;
    conjunction.namings.push_back({v, name});
    std::ranges::replace(conjunction.output, Term::variable(v), Term::variable(name));
    std::ranges::replace(conjunction.resources, v, name);
    for (BatchFilter& filter : conjunction.filters) std::ranges::replace(filter.variables, v, name);
  }
}

size_t Equality::class_size(TermId representative) const {
  size_t size = 1;
  for (const Part& part : aliases_.parts()) size += Cursor(part).count({&representative, 1});
  return size;
}

std::vector<TermId> Equality::names_of(TermId representative) const {
  std::vector<TermId> names{representative};
  aliases_.for_each_match({0, 1}, {&representative, 1}, *tuning_,
                          [&](std::span<const TermId> row) { names.push_back(row[1]); });
  return names;
}

std::vector<TermId> Equality::shown_names_of(TermId representative) const {
  if (chosen_.empty()) return names_of(representative);
  TermId name = representative;
  chosen_.for_each_match({0, 1}, {&representative, 1}, *tuning_,
                         [&](std::span<const TermId> row) { name = row[1]; });
  return {name};
}

}  // namespace stoa
