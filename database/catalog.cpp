#include "database/catalog.h"
#include "core/hash_tables.h"
#include "core/sorted_sets.h"

namespace stoa {

std::vector<UserRule> parse_stored_rules(const Catalog& catalog, Dictionary& dictionary) {
  std::vector<UserRule> rules;
  for (const auto& [source, place, stated_by] : catalog.rules) {
    UserRule& rule = rules.emplace_back(
        parse_rules(source, {place.file, place.line}, {.in_database = true}, dictionary).rules.at(0));
    rule.origin.place = place;
    for (Rule& part : rule.rules) part.origin.place = place;
  }
  return rules;
}

EditedRules edit_rules(const RuleEdit& edit, Catalog& catalog, Dictionary& dictionary) {
  std::vector<UserRule> rules = parse_stored_rules(catalog, dictionary);
  std::vector<Catalog::StoredRule> stored = std::exchange(catalog.rules, {});
  const size_t old_count = rules.size();
  HashMap<std::string, size_t> places;
  for (size_t i = 0; i < old_count; ++i) {
    places.emplace(rules[i].identity, i);
    std::erase_if(stored[i].stated_by, [&](SourceId source) { return edit.lapsed.contains(source); });
  }
  for (const auto& [source, rule] : edit.stated) {
    const auto [entry, is_new] = places.try_emplace(rule.identity, rules.size());
    const size_t i = entry->second;
    if (is_new) {
      rules.emplace_back();
      stored.push_back({.stated_by = {}});
    }
    // So a rule that has moved within its file gets its new line.
    if (stored[i].stated_by.empty()) {
      rules[i] = rule;
      stored[i].source = rule.source;
      stored[i].place = rule.origin.place;
    }
    stored[i].stated_by.push_back(source);
    make_set(stored[i].stated_by);
  }
  for (const UserRule& rule : edit.removed) {
    if (const auto found = places.find(rule.identity); found != places.end())
      stored[found->second].stated_by.clear();
  }

  EditedRules edited;
  for (size_t i = 0; i < rules.size(); ++i) {
    if (stored[i].stated_by.empty()) {
      if (i < old_count) edited.removed.push_back(std::move(rules[i]));
      continue;
    }
    (i < old_count ? edited.kept : edited.added).push_back(std::move(rules[i]));
    catalog.rules.push_back(std::move(stored[i]));
  }
  return edited;
}

std::map<SourceId, uint64_t> count_rules_by_source(const Catalog& catalog) {
  std::map<SourceId, uint64_t> counts;
  for (const Catalog::StoredRule& rule : catalog.rules) {
    for (const SourceId source : rule.stated_by) ++counts[source];
  }
  return counts;
}

std::vector<Rule> parts_of(const std::vector<UserRule>& rules) {
  std::vector<Rule> parts;
  for (const UserRule& rule : rules) append(parts, rule.rules);
  return parts;
}

}  // namespace stoa
