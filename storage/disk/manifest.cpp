#include "storage/disk/manifest.h"

#include "core/assert.h"
#include "core/limits.h"
#include "storage/encoding/bytes.h"

namespace stoa {
namespace {

constexpr std::string_view kMagic = "STOA";

void put_term_pages(std::string& out, const StoredTerms& terms) {
  put_number(out, terms.literal_pages.size());
  std::string bits((terms.literal_pages.size() + 7) / 8, '\0');
  for (size_t page = 0; page < terms.literal_pages.size(); ++page) {
    if (terms.literal_pages[page]) bits[page / 8] = static_cast<char>(bits[page / 8] | 1 << page % 8);
  }
  out += bits;
  put_number(out, terms.unfilled_pages.size());
  for (const auto& [page, size] : terms.unfilled_pages) {
    put_number(out, page);
    put_number(out, size);
  }
}

void get_term_pages(ByteReader& in, StoredTerms& terms) {
  const uint64_t pages = in.number_below(limits::kTerms / TermPage::kTerms + 1);
  const std::string_view bits = in.take((pages + 7) / 8);
  for (size_t page = 0; page < pages; ++page)
    terms.literal_pages.push_back((bits[page / 8] >> page % 8 & 1) != 0);
  for (uint64_t count = in.number(); count != 0; --count) {
    const auto page = static_cast<uint32_t>(in.number_below(pages));
    terms.unfilled_pages[page] = static_cast<uint32_t>(in.number_below(TermPage::kTerms));
  }
}

uint64_t get_version(ByteReader& in) {
  if (in.take(kMagic.size()) != kMagic) throw Damage("it does not start as a manifest does");
  return in.number();
}

void put_predicate(std::string& out, Predicate predicate) {
  put_number(out, predicate.name);
  put_number(out, predicate.arity);
}

Predicate get_predicate(ByteReader& in) {
  return {static_cast<TermId>(in.number_below(limits::kTerms)),
          static_cast<uint32_t>(in.number_below(limits::kStoredArity + 1))};
}

std::vector<TableEntry> get_tables(ByteReader& in, RelationDecoder& relations) {
  const uint64_t count = in.number_below(in.rest().size());
  std::vector<TableEntry> tables;
  tables.reserve(count);
  while (tables.size() < count) {
    const Predicate predicate = get_predicate(in);
    if (!tables.empty() && predicate <= tables.back().first) throw Damage("its tables are out of order");
    Table& table = tables.emplace_back(predicate, Table(predicate.arity)).second;
    table.all = relations.get(predicate.arity);
    table.told = relations.get(predicate.arity);
  }
  return tables;
}

void put_text_index(std::string& out, RelationEncoder& relations, const TextIndex& index) {
  relations.put(index.words);
  relations.put(index.terms);
  put_number(out, index.sources.size());
  for (const Predicate source : index.sources) put_predicate(out, source);
}

void get_text_index(ByteReader& in, RelationDecoder& relations, TextIndex& index) {
  index.words = relations.get(index.words.arity());
  index.terms = relations.get(index.terms.arity());
  for (uint64_t count = in.number(); count != 0; --count) index.sources.push_back(get_predicate(in));
}

void require_end(const ByteReader& in) {
  if (!in.rest().empty()) throw Damage("it has too many bytes");
}

void get_body_of_format_1(ByteReader& in, OpenRun open, Manifest& manifest) {
  RelationDecoder relations(in, 1, open);
  get_term_pages(in, manifest.terms);
  manifest.terms.index = relations.get(2);
  manifest.unpaged_tables = get_tables(in, relations);
  for (uint64_t count = in.number(); count != 0; --count) {
    const std::string name(in.string());
    manifest.notes[name].bytes = in.string();
  }
}

void get_body(ByteReader& in, OpenRun open, Manifest& manifest) {
  RelationDecoder relations(in, manifest.format_version, open);
  get_term_pages(in, manifest.terms);
  manifest.terms.index = relations.get(2);
  if (in.number_below(2) == 1) manifest.subjects = SubjectIndex{relations.get(2), relations.get(3)};
  for (uint64_t count = in.number(); count != 0; --count) {
    PageSummary summary{get_predicate(in), {}};
    if (!manifest.pages.empty() && summary.first <= manifest.pages.back().summary.first)
      throw Damage("its pages are out of order");
    for (const TableCount field : kTableCounts) summary.counts.*field = in.number();
    manifest.pages.push_back({summary, get_blob(in)});
  }
  for (uint64_t count = in.number(); count != 0; --count) {
    const uint64_t id = in.number();
    manifest.shared_runs[id] = in.number();
  }
  for (uint64_t count = in.number(); count != 0; --count) {
    const std::string name(in.string());
    manifest.notes[name] = get_blob(in);
  }
  if (!in.rest().empty()) get_text_index(in, relations, manifest.text);
}

}  // namespace

std::vector<const Relation*> relations_of(const Manifest& manifest) {
  std::vector<const Relation*> relations = relations_of(manifest.unpaged_tables);
  relations.insert(relations.end(), {&manifest.terms.index, &manifest.text.words, &manifest.text.terms});
  if (manifest.subjects)
    relations.insert(relations.end(), {&manifest.subjects->classes, &manifest.subjects->properties});
  return relations;
}

std::vector<const Relation*> relations_of(std::span<const TableEntry> tables) {
  std::vector<const Relation*> relations;
  for (const auto& [predicate, table] : tables) relations.insert(relations.end(), {&table.all, &table.told});
  return relations;
}

std::vector<const Relation*> relations_of(std::span<const TableEntry* const> tables) {
  std::vector<const Relation*> relations;
  for (const TableEntry* entry : tables)
    relations.insert(relations.end(), {&entry->second.all, &entry->second.told});
  return relations;
}

std::vector<const Blob*> blobs_in_body(const Manifest& manifest) {
  std::vector<const Blob*> blobs;
  for (const Manifest::Page& page : manifest.pages) blobs.push_back(&page.tables);
  for (const auto& [name, blob] : manifest.notes) blobs.push_back(&blob);
  std::erase_if(blobs, [](const Blob* blob) { return !blob->lies_apart(); });
  return blobs;
}

std::string encode_manifest_head(const Manifest& manifest) {
  std::string out(kMagic);
  for (const uint64_t number :
       {kFormatVersion, manifest.next_run_id, manifest.term_bytes, manifest.run_bytes})
    put_number(out, number);
  put_blob(out, manifest.body);
  return out;
}

std::string encode_manifest_body(const Manifest& manifest, LocateRun locate) {
  std::string out;
  RelationEncoder relations(out, relations_of(manifest), locate);
  put_term_pages(out, manifest.terms);
  relations.put(manifest.terms.index);
  put_number(out, manifest.subjects ? 1 : 0);
  if (manifest.subjects) {
    relations.put(manifest.subjects->classes);
    relations.put(manifest.subjects->properties);
  }
  put_number(out, manifest.pages.size());
  for (const auto& [summary, tables] : manifest.pages) {
    put_predicate(out, summary.first);
    for (const TableCount field : kTableCounts) put_number(out, summary.counts.*field);
    put_blob(out, tables);
  }
  put_number(out, manifest.shared_runs.size());
  for (const auto& [id, owners] : manifest.shared_runs) {
    put_number(out, id);
    put_number(out, owners);
  }
  put_number(out, manifest.notes.size());
  for (const auto& [name, blob] : manifest.notes) {
    put_string(out, name);
    put_blob(out, blob);
  }
  put_text_index(out, relations, manifest.text);
  return out;
}

std::string encode_directory_page(std::span<const TableEntry* const> tables, LocateRun locate) {
  std::string out;
  RelationEncoder relations(out, relations_of(tables), locate);
  put_number(out, tables.size());
  for (const TableEntry* entry : tables) {
    put_predicate(out, entry->first);
    relations.put(entry->second.all);
    relations.put(entry->second.told);
  }
  return out;
}

uint64_t format_version_of(std::string_view head) {
  ByteReader in(head);
  return get_version(in);
}

Manifest decode_manifest(std::string_view head, absl::FunctionRef<std::string(const Blob&)> read,
                         OpenRun open) {
  ByteReader in(head);
  Manifest manifest;
  manifest.format_version = get_version(in);
  STOA_ASSERT(manifest.format_version >= 1 && manifest.format_version <= kFormatVersion);
  manifest.next_run_id = in.number();
  manifest.term_bytes = in.number();
  if (manifest.format_version == 1) {
    get_body_of_format_1(in, open, manifest);
  } else {
    manifest.run_bytes = in.number();
    manifest.body = get_blob(in);
    const std::string bytes = read(manifest.body);
    ByteReader body(bytes);
    get_body(body, open, manifest);
    require_end(body);
  }
  require_end(in);
  return manifest;
}

std::vector<TableEntry> decode_directory_page(std::string_view bytes, Predicate first, OpenRun open) {
  ByteReader in(bytes);
  RelationDecoder relations(in, kFormatVersion, open);
  std::vector<TableEntry> tables = get_tables(in, relations);
  require_end(in);
  if (tables.empty() || tables.front().first != first) throw Damage("it starts with another table");
  return tables;
}

}  // namespace stoa
