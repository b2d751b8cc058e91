// Racer's questions about the taxonomy, and about an individual's place in it.

#include <absl/strings/str_join.h>

#include "core/sorted_sets.h"
#include "nrql/ontology/concept_terms.h"
#include "nrql/session/taxonomy.h"
#include "nrql/session/workspace.h"
#include "nrql/syntax/names.h"
#include "owl/model/schema.h"
#include "parallel/join/equality.h"

namespace stoa::nrql {
namespace {

using Names = std::vector<TermId>;

// Stands for a concept term that is asked about, in a copy of the knowledge base.
constexpr const char* kAsked = "*ASKED*";

enum class Towards { top, bottom };

std::string listed(const std::vector<std::string>& items) {
  return items.empty() ? "NIL" : '(' + absl::StrJoin(items, " ") + ')';
}

std::string spelt(TermId term, const Store& store) {
  std::string text;
  krss::append_term(text, store.dictionary->key(term), term);
  return text;
}

// A taxonomy, and Racer's ways to print its nodes.
class Nodes {
 public:
  Nodes(KnowledgeBase& base, Workspace& workspace)
      : version_(workspace.version(base)), taxonomy_(Taxonomy::of(*version_)) {
    if (!taxonomy_.is_complete)
      workspace.warn("an answer may be incomplete: the classification is incomplete");
  }

  const Taxonomy& taxonomy() const { return taxonomy_; }
  TermId id(std::string_view name) const {
    return version_->store.dictionary->intern(krss::key_of_name(name));
  }

  // Fails if the TBox lacks it.
  TermId named(const Form& name) const {
    const std::string key = name.name_key("a concept");
    if (krss::is_top(name)) return id("*TOP*");
    if (name.word() == "BOTTOM" || key == vocabulary_key("owl:Nothing")) return id("*BOTTOM*");
    const TermId term = version_->store.dictionary->find(key);
    if (!taxonomy_.names.contains({&term, 1})) name.fail("the TBox has no such concept");
    return term;
  }

  Names related(const Relation& pairs, TermId name, Towards end) const {
    Names found;
    pairs.for_each_match(
        end == Towards::bottom ? Order{0, 1} : Order{1, 0}, {&name, 1}, version_->store.tuning,
        [&](std::span<const TermId> row) { found.push_back(row[end == Towards::bottom ? 1 : 0]); });
    return found;
  }

  std::vector<std::string> synonyms(TermId name) const {
    std::vector<std::string> names;
    for (const TermId same : related(taxonomy_.synonyms, name, Towards::bottom)) {
      if (same != id(kAsked)) names.push_back(spelt(same, version_->store));
      if (same == id("*TOP*") || same == id("*BOTTOM*"))
        names.emplace_back(same == id("*TOP*") ? "TOP" : "BOTTOM");
    }
    std::ranges::sort(names);
    return names;
  }

  // A list of the nodes' sets of names.
  std::string name_sets(const Names& names) const {
    std::vector<std::string> sets;
    for (const TermId name : names) sets.push_back(listed(synonyms(name)));
    make_set(sets);
    return listed(sets);
  }

  // As `taxonomy` has it: one name stands bare, and the two ends have no stars.
  std::string brief(TermId name) const {
    std::vector<std::string> names = synonyms(name);
    std::erase_if(names, [](const std::string& one) { return one == "*TOP*" || one == "*BOTTOM*"; });
    return names.size() == 1 ? names[0] : listed(names);
  }

 private:
  std::shared_ptr<Version> version_;
  const Taxonomy& taxonomy_;
};

struct Kinship {
  std::string_view word;
  Relation Taxonomy::*pairs;
  Towards end;
};

constexpr auto kKinships = std::to_array<Kinship>({
    {"CONCEPT-ANCESTORS", &Taxonomy::descendants, Towards::top},
    {"CONCEPT-DESCENDANTS", &Taxonomy::descendants, Towards::bottom},
    {"CONCEPT-PARENTS", &Taxonomy::children, Towards::top},
    {"CONCEPT-CHILDREN", &Taxonomy::children, Towards::bottom},
    {"CONCEPT-SYNONYMS", &Taxonomy::synonyms, Towards::bottom},
});

void print_kin(const Form& form, const Kinship& kinship, Workspace& workspace) {
  form.require_arguments(1, 2);
  std::optional<KnowledgeBase> extended;
  if (form[1].is_list()) {
    workspace.base.version(*workspace.monitor);
    extended.emplace(workspace.base).tell(form.call("EQUIVALENT", {form.symbol(kAsked), form[1]}));
  }
  const Nodes nodes(extended ? *extended : workspace.base, workspace);
  const TermId name = extended ? nodes.id(kAsked) : nodes.named(form[1]);
  workspace.print(kinship.pairs == &Taxonomy::synonyms
                      ? listed(nodes.synonyms(name))
                      : nodes.name_sets(nodes.related(nodes.taxonomy().*kinship.pairs, name, kinship.end)));
}

void print_types(const Form& form, Workspace& workspace) {
  form.require_arguments(1, 2);
  const std::shared_ptr<Version> version = workspace.version(workspace.base);
  if (!version->contradiction.empty()) return workspace.print(std::string_view(":ABOX-INCONSISTENT"));
  const Equality equality(version->store);
  const TermId individual =
      equality.canonical(version->store.dictionary->intern(form[1].name_key("an individual")));
  if (!version->individuals(/*told_only=*/false).contains({&individual, 1}))
    form[1].fail("the ABox has no such individual");
  const Nodes nodes(workspace.base, workspace);
  Names types = nodes.related(nodes.taxonomy().synonyms, nodes.id("*TOP*"), Towards::bottom);
  nodes.taxonomy().names.for_each_row([&](std::span<const TermId> name) {
    if (version->store.facts({equality.canonical(name[0]), 1}).contains({&individual, 1}))
      types.push_back(name[0]);
  });
  if (form.head() == "INDIVIDUAL-DIRECT-TYPES") {
    HashSet<TermId> above;
    for (const TermId type : types) {
      for (const TermId ancestor : nodes.related(nodes.taxonomy().descendants, type, Towards::top))
        above.insert(ancestor);
    }
    std::erase_if(types, [&](TermId type) { return above.contains(type); });
  }
  workspace.print(nodes.name_sets(types));
}

// Each node with its parents and its children, from the top, in the order of their names, to the bottom.
std::string whole_taxonomy(const Nodes& nodes) {
  const auto entry = [&](TermId name) {
    std::vector<std::string> parts{nodes.brief(name)};
    for (const Towards end : {Towards::top, Towards::bottom}) {
      std::vector<std::string> neighbours;
      for (const TermId other : nodes.related(nodes.taxonomy().children, name, end))
        neighbours.push_back(nodes.brief(other));
      make_set(neighbours);
      parts.push_back(listed(neighbours));
    }
    return listed(parts);
  };
  const std::string top = entry(nodes.id("*TOP*"));
  const std::string bottom = entry(nodes.id("*BOTTOM*"));
  std::map<std::string, std::string> between;
  nodes.taxonomy().names.for_each_row([&](std::span<const TermId> name) {
    const std::string text = entry(name[0]);
    if (text != top && text != bottom) between[nodes.synonyms(name[0]).front()] = text;
  });
  std::vector<std::string> entries{top};
  for (const auto& [name, text] : between) entries.push_back(text);
  entries.push_back(bottom);
  return listed(entries);
}

std::string all_concepts(const Nodes& nodes) {
  std::vector<std::string> names;
  nodes.taxonomy().names.for_each_row(
      [&](std::span<const TermId> name) { append(names, nodes.synonyms(name[0])); });
  std::erase_if(names, [](const std::string& one) { return one == "*TOP*" || one == "*BOTTOM*"; });
  make_set(names);
  return listed(names);
}

// Those that are declared so, with their equivalents and inverses.
std::string transitive_roles(const Store& store) {
  const Schema schema(store);
  const auto linked = [&](TermId role, const char* property) {
    Names others = schema.objects(role, property);
    append(others, schema.subjects(property, role));
    return others;
  };
  Names roles = schema.instances("owl:TransitiveProperty");
  for (size_t i = 0; i < roles.size(); ++i) {
    for (const char* property : {"owl:equivalentProperty", "owl:inverseOf"}) {
      for (const TermId other : linked(roles[i], property)) {
        if (std::ranges::count(roles, other) == 0) roles.push_back(other);
      }
    }
  }
  const auto is_named = [&](TermId role) { return is_iri(schema.key(role)); };
  std::vector<std::string> names;
  for (const TermId role : roles) {
    if (!is_named(role)) continue;
    names.push_back(spelt(role, store));
    if (std::ranges::none_of(linked(role, "owl:inverseOf"), is_named))
      names.push_back(listed({"INV", spelt(role, store)}));
  }
  make_set(names);
  return listed(names);
}

bool is_coherent(Workspace& workspace) {
  try {
    const Nodes nodes(workspace.base, workspace);
    return nodes.related(nodes.taxonomy().synonyms, nodes.id("*BOTTOM*"), Towards::bottom).size() == 1;
  } catch (const Fault& fault) {
    if (fault.kind() != FaultKind::contradiction) throw;
    return false;
  }
}

}  // namespace

bool run_taxonomy_form(const Form& form, Workspace& workspace) {
  const std::string_view head = form.head();
  constexpr std::string_view kAtomic = "ATOMIC-";
  const auto* kinship = std::ranges::find(
      kKinships, head.substr(head.starts_with(kAtomic) ? kAtomic.size() : 0), &Kinship::word);
  if (kinship != kKinships.end()) {
    print_kin(form, *kinship, workspace);
  } else if (head == "INDIVIDUAL-TYPES" || head == "INDIVIDUAL-DIRECT-TYPES") {
    print_types(form, workspace);
  } else if (head == "TAXONOMY" || head == "ALL-ATOMIC-CONCEPTS") {
    form.require_arguments(0, 1);
    const Nodes nodes(workspace.base, workspace);
    workspace.print(head == "TAXONOMY" ? whole_taxonomy(nodes) : all_concepts(nodes));
  } else if (head == "ALL-TRANSITIVE-ROLES") {
    form.require_arguments(0, 1);
    workspace.print(transitive_roles(workspace.version(workspace.base)->store));
  } else if (head == "TBOX-COHERENT?" || head == "TBOX-COHERENT-P") {
    form.require_arguments(0, 1);
    workspace.print(is_coherent(workspace));
  } else {
    return false;
  }
  return true;
}

}  // namespace stoa::nrql
