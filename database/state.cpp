#include "database/state.h"

#include <absl/functional/function_ref.h>
#include <fmt/core.h>

#include <algorithm>

#include "owl/rl/rule_codec.h"
#include "storage/encoding/bytes.h"

namespace stoa {
namespace {

struct StateNote {
  std::string_view name;
  std::string_view what;  // in an error
};

constexpr StateNote kCatalogNote{"catalog", "catalog"};
constexpr StateNote kScopesNote{"blank scopes", "list of files with blank nodes"};
constexpr StateNote kSourcesNote{"sources", "list of sources"};
constexpr StateNote kPrefixesNote{"prefixes", "list of prefixes"};
constexpr StateNote kViewsNote{"views", "list of views"};
constexpr StateNote kClaimsNote{"view names", "list of the views' names"};
constexpr StateNote kUncoveredNote{"uncovered", "list of uncovered axioms"};
constexpr StateNote kCasesNote{"cases", "state of reasoning by cases"};
constexpr StateNote kUnsatisfiableNote{"unsatisfiable", "list of unsatisfiable classes"};

// Does nothing if the note is missing.
void decode_note(const Notes& notes, StateNote note, absl::FunctionRef<void(ByteReader&)> decode) {
  const Notes::Note* found = notes.find(note.name);
  if (found == nullptr) return;
  try {
    ByteReader in(found->second);
    decode(in);
  } catch (const Damage& damage) {
    throw Fault(
        fmt::format("the database's {} is damaged, or from a newer Stoa: {}", note.what, damage.what()),
        FaultReason::damaged);
  }
}

// An empty note is left out.
void set_note(Notes& notes, StateNote note, std::string bytes) {
  if (bytes.empty()) {
    notes.erase(note.name);
  } else {
    notes[note.name] = std::move(bytes);
  }
}

template <class Map>
Map read_string_pairs(const Notes& notes, StateNote note) {
  Map pairs;
  decode_note(notes, note, [&](ByteReader& in) {
    while (!in.rest().empty()) {
      const std::string_view key = in.string();
      pairs.emplace_hint(pairs.end(), key, in.string());
    }
  });
  return pairs;
}

template <class Map>
void write_string_pairs(const Map& pairs, Notes& notes, StateNote note) {
  std::string bytes;
  for (const auto& [key, value] : pairs) {
    put_string(bytes, key);
    put_string(bytes, value);
  }
  set_note(notes, note, std::move(bytes));
}

// Writing and reading share one description of the layout, so they cannot drift apart.
struct FieldWriter {
  template <class Number>
  void number(const Number& value, uint64_t /*bound*/ = 0) {
    put_number(bytes, static_cast<uint64_t>(value));
  }
  void text(const std::string& value) { put_string(bytes, value); }
  template <class Item, class Fields>
  void list(const std::vector<Item>& items, Fields fields) {
    number(items.size());
    std::ranges::for_each(items, fields);
  }
  static bool ended() { return false; }

  std::string bytes;
};

struct FieldReader {
  template <class Number>
  void number(Number& value, uint64_t bound = 0) {
    value = static_cast<Number>(bound == 0 ? in.number() : in.number_below(bound));
  }
  void text(std::string& value) { value = in.string(); }
  template <class Item, class Fields>
  void list(std::vector<Item>& items, Fields fields) {
    const size_t most = in.rest().size();
    items.resize(in.number_below(most));
    std::ranges::for_each(items, fields);
  }
  bool ended() const { return in.rest().empty(); }

  ByteReader in;
};

template <class Archive, class Scopes>
void scopes_layout(Archive& archive, Scopes& scopes) {
  archive.list(scopes, [&](auto& scope) {
    archive.number(scope.scope);
    archive.number(scope.digest);
    archive.text(scope.graph);
    archive.text(scope.path);
  });
}

template <class Archive, class Sources>
void sources_layout(Archive& archive, Sources& sources, TermId id_bound) {
  archive.list(sources, [&](auto& source) {
    archive.number(source.id);
    archive.number(source.kind, static_cast<uint64_t>(SourceSummary::Kind::view) + 1);
    archive.text(source.name);
    archive.text(source.graph);
    archive.number(source.is_exact, 2);
    archive.number(source.reading);
    archive.list(source.files, [&](auto& file) {
      archive.text(file.path);
      for (auto* number : {&file.size, &file.stamp, &file.start_fingerprint, &file.fingerprint})
        archive.number(*number);
    });
    archive.list(source.blank_scopes, [&](auto& scope) { archive.number(scope); });
    archive.list(source.prefixes, [&](auto& prefix) { archive.text(prefix); });
    for (auto* terms : {&source.ontologies, &source.versions, &source.imports})
      archive.list(*terms, [&](auto& term) { archive.number(term, id_bound); });
  });
}

// The fields of the note `catalog`.
struct StoredCatalog {
  Catalog catalog;
  std::vector<BlankScope> scopes;  // an older catalog has them, in place of their own note
  std::vector<std::pair<std::string, uint64_t>> uncovered;
};

template <class Archive>
void catalog_layout(Archive& archive, StoredCatalog& stored) {
  Catalog& catalog = stored.catalog;
  archive.number(catalog.reasoning, static_cast<uint64_t>(Reasoning::dl) + 1);
  archive.number(catalog.chase, 2);
  archive.number(catalog.refuses_contradictions, 2);
  archive.number(catalog.rule_revision);
  archive.number(catalog.next_scope);
  archive.list(catalog.rules, [&](auto& rule) {
    archive.text(rule.source);
    archive.text(rule.place.file);
    archive.number(rule.place.line);
    archive.number(rule.place.column);
  });
  scopes_layout(archive, stored.scopes);
  archive.number(catalog.ontology_rules);
  archive.list(catalog.contradictions, [&](auto& contradiction) {
    archive.text(contradiction.cause);
    archive.number(contradiction.count);
    archive.list(contradiction.examples, [&](auto& example) { archive.text(example); });
  });
  archive.list(stored.uncovered, [&](auto& entry) {
    archive.text(entry.first);
    archive.number(entry.second);
  });
  // An older catalog ends before the fields that were added later.
  if (archive.ended()) return;
  archive.number(catalog.union_graphs, 2);
  archive.number(catalog.demanded_rules);
  if (archive.ended()) return;
  archive.number(catalog.axioms_in_named_graphs);
  if (archive.ended()) return;
  for (Catalog::StoredRule& rule : catalog.rules)
    archive.list(rule.stated_by, [&](auto& source) { archive.number(source); });
}

StoredCatalog read_stored_catalog(const Notes& notes) {
  StoredCatalog stored;
  decode_note(notes, kCatalogNote, [&](ByteReader& in) {
    FieldReader reader{in};
    catalog_layout(reader, stored);
  });
  return stored;
}

}  // namespace

Catalog read_catalog(const Store& store) {
  StoredCatalog stored = read_stored_catalog(store.notes);
  stored.catalog.uncovered_axioms.insert(stored.uncovered.begin(), stored.uncovered.end());
  return std::move(stored.catalog);
}

void write_catalog(const Catalog& catalog, Store& store) {
  // The scopes of an older catalog move to their own note.
  if (!store.notes.contains(kScopesNote.name)) write_blank_scopes(read_blank_scopes(store.notes), store);
  StoredCatalog stored{catalog, {}, {catalog.uncovered_axioms.begin(), catalog.uncovered_axioms.end()}};
  FieldWriter writer;
  catalog_layout(writer, stored);
  set_note(store.notes, kCatalogNote, std::move(writer.bytes));
}

std::vector<BlankScope> read_blank_scopes(const Notes& notes) {
  if (!notes.contains(kScopesNote.name)) return read_stored_catalog(notes).scopes;
  std::vector<BlankScope> scopes;
  decode_note(notes, kScopesNote, [&](ByteReader& in) {
    FieldReader reader{in};
    scopes_layout(reader, scopes);
  });
  return scopes;
}

void write_blank_scopes(const std::vector<BlankScope>& scopes, Store& store) {
  FieldWriter writer;
  if (!scopes.empty()) scopes_layout(writer, scopes);
  set_note(store.notes, kScopesNote, std::move(writer.bytes));
}

std::vector<SourceRecord> read_sources(const Store& store) {
  std::vector<SourceRecord> sources;
  decode_note(store.notes, kSourcesNote, [&](ByteReader& frame) {
    const std::string bytes = decompress(frame.rest());
    FieldReader reader{ByteReader(bytes)};
    sources_layout(reader, sources, store.dictionary->id_bound());
  });
  return sources;
}

void write_sources(const std::vector<SourceRecord>& sources, Store& store) {
  FieldWriter writer;
  sources_layout(writer, sources, store.dictionary->id_bound());
  set_note(store.notes, kSourcesNote, sources.empty() ? std::string() : compress(writer.bytes));
}

Prefixes read_prefixes(const Store& store) { return read_string_pairs<Prefixes>(store.notes, kPrefixesNote); }

void write_prefixes(const Prefixes& prefixes, Store& store) {
  write_string_pairs(prefixes, store.notes, kPrefixesNote);
}

Views read_views(const Store& store) {
  constexpr uint64_t kMostArity = 4;  // of a quad
  Views views;
  decode_note(store.notes, kViewsNote, [&](ByteReader& in) {
    const auto get_name = [&] { return static_cast<TermId>(in.number_below(store.dictionary->id_bound())); };
    while (!in.rest().empty()) {
      std::map<Predicate, Predicate>& tables = views[std::string(in.string())];
      for (uint64_t count = in.number(); count > 0; --count) {
        const auto arity = static_cast<uint32_t>(in.number_below(kMostArity + 1));
        const Predicate predicate{get_name(), arity};
        tables[predicate] = {get_name(), arity};
      }
    }
  });
  return views;
}

void erase_views(Store& store) { store.notes.erase(kViewsNote.name); }

ViewClaims read_view_claims(const Store& store) {
  return read_string_pairs<ViewClaims>(store.notes, kClaimsNote);
}

void write_view_claims(const ViewClaims& claims, Store& store) {
  write_string_pairs(claims, store.notes, kClaimsNote);
}

UncoveredAxioms read_uncovered(const Store& store) {
  UncoveredAxioms axioms;
  decode_note(store.notes, kUncoveredNote, [&](ByteReader& frame) {
    const std::string bytes = decompress(frame.rest());
    for (ByteReader in(bytes); !in.rest().empty();) {
      std::vector<std::string>& of_kind = axioms[std::string(in.string())];
      of_kind.emplace_back(in.string());
    }
  });
  return axioms;
}

void write_uncovered(const UncoveredAxioms& axioms, Store& store) {
  std::string bytes;
  for (const auto& [kind, texts] : axioms) {
    for (const std::string& text : texts) {
      put_string(bytes, kind);
      put_string(bytes, text);
    }
  }
  set_note(store.notes, kUncoveredNote, bytes.empty() ? std::string() : compress(bytes));
}

CaseState read_case_state(const Store& store) {
  CaseState state;
  decode_note(store.notes, kCasesNote, [&](ByteReader& frame) {
    const std::string bytes = decompress(frame.rest());
    RuleReader in(bytes, store.dictionary->id_bound());
    state.covers_horn_gaps = in.flag();
    const bool has_list = in.flag();
    std::vector<Predicate> watched(in.number_below(bytes.size()));
    for (Predicate& predicate : watched) predicate = in.predicate();
    state.watched = has_list ? std::optional(std::move(watched)) : std::nullopt;
    while (!in.rest().empty()) state.gaps.push_back({std::string(in.string()), in.atom()});
  });
  return state;
}

void write_case_state(const CaseState& state, Store& store) {
  std::string bytes;
  put_number(bytes, state.covers_horn_gaps ? 1 : 0);
  put_number(bytes, state.watched ? 1 : 0);
  const std::vector<Predicate> watched = state.watched.value_or(std::vector<Predicate>());
  put_number(bytes, watched.size());
  for (const Predicate predicate : watched) put_predicate(bytes, predicate);
  for (const auto& [kind, triple] : state.gaps) {
    put_string(bytes, kind);
    put_atom(bytes, triple);
  }
  set_note(store.notes, kCasesNote, state.is_blank() ? std::string() : compress(bytes));
}

UnsatisfiableClasses read_unsatisfiable(const Store& store) {
  UnsatisfiableClasses unsatisfiable;
  decode_note(store.notes, kUnsatisfiableNote, [&](ByteReader& in) {
    unsatisfiable.roots = in.number_below(in.rest().size());
    while (!in.rest().empty())
      unsatisfiable.classes.push_back(static_cast<TermId>(in.number_below(store.dictionary->id_bound())));
  });
  return unsatisfiable;
}

void write_unsatisfiable(const UnsatisfiableClasses& unsatisfiable, Store& store) {
  std::string bytes;
  if (!unsatisfiable.classes.empty()) put_number(bytes, unsatisfiable.roots);
  for (const TermId term : unsatisfiable.classes) put_number(bytes, term);
  set_note(store.notes, kUnsatisfiableNote, std::move(bytes));
}

}  // namespace stoa
