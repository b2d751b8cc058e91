#include "database/import_closure.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "core/interruption.h"
#include "core/unicode.h"

namespace stoa {

ImportClosure::ImportClosure(const std::vector<std::string>& named, const std::string& base, Store& store,
                             Monitor& monitor)
    : store_(store), monitor_(monitor), words_(*store.dictionary), finder_(base, monitor) {
  for (const std::string& path : named) files_.push_back({.path = path});
}

void ImportClosure::require_ontology(size_t file, Format format) const {
  const std::optional<size_t> importer = files_[file].importer;
  if (!importer || format != Format::rules) return;
  throw Fault(Place{path(file)},
              fmt::format("this is a rule file, but {} imports it as an ontology", path(*importer)));
}

void ImportClosure::notice(size_t file, std::span<const Statement> statements) {
  for (const Statement& statement : statements) {
    if (!words_.is_in_header(statement)) [[likely]]
      continue;
    const std::lock_guard lock(mutex_);
    words_.add(statement, files_[file].header);
  }
}

Schema ImportClosure::loaded() const {
  return Schema(store_, [this](Predicate predicate) { return store_.told(predicate); });
}

std::set<std::string> ImportClosure::imports_of(size_t file) const {
  std::set<std::string> keys;
  for (const TermId import : files_[file].header.imports) {
    if (std::string key = key_of(import); is_iri(key)) keys.insert(std::move(key));
  }
  return keys;
}

std::set<std::string, std::less<>> ImportClosure::names_in(size_t file) const {
  std::set<std::string, std::less<>> names;
  for (const std::set<TermId>* terms : {&files_[file].header.names, &files_[file].header.versions}) {
    for (const TermId term : *terms) names.emplace(import_name(key_of(term)));
  }
  return names;
}

std::vector<std::filesystem::path> ImportClosure::folders_of(size_t file) const {
  std::vector<std::filesystem::path> folders;
  for (std::optional at = file; at; at = files_[*at].importer) {
    const std::filesystem::path location = path(*at);
    std::error_code error;
    if (location != "-" && is_regular_file(location, error))
      folders.push_back(location.has_parent_path() ? location.parent_path() : ".");
  }
  return folders;
}

// As in Protégé, the catalog of the file that was opened has the first word on all imports.
std::optional<std::string> ImportClosure::find(const std::string& import, size_t importer) {
  const std::vector<std::filesystem::path> folders = folders_of(importer);
  std::vector with_catalogs(folders.rbegin(), folders.rend());
  with_catalogs.insert(with_catalogs.end(), named_folders_.begin(), named_folders_.end());
  for (const std::filesystem::path& folder : with_catalogs) {
    if (std::optional<std::string> found = finder_.in_catalog(folder, import)) return found;
  }
  for (const std::filesystem::path& folder : folders) {
    if (std::optional<std::string> found = finder_.in_folder(folder, import)) return found;
  }
  return std::nullopt;
}

size_t ImportClosure::add(const std::string& path, size_t importer) {
  if (by_path_.empty()) {
    for (size_t file = 0; file < size(); ++file) by_path_.emplace(canonical_path(files_[file].path), file);
  }
  const auto [known, is_new] = by_path_.emplace(canonical_path(path), size());
  if (is_new) files_.push_back({.path = path, .importer = importer});
  return known->second;
}

bool ImportClosure::extend() {
  const auto round = std::views::iota(std::exchange(followed_, size()), size());
  std::vector<size_t> importers;
  for (const size_t file : round) {
    read_names_.merge(names_in(file));
    if (files_[file].header.imports.empty()) continue;
    importers.push_back(file);
    if (is_imported(file)) continue;
    for (const std::filesystem::path& folder : folders_of(file)) {
      if (std::ranges::count(named_folders_, folder) == 0) named_folders_.push_back(folder);
    }
  }
  if (importers.empty()) return false;

  std::set<std::string, std::less<>> stored = satisfied_imports(loaded());
  for (const std::string& name : refreshed_) stored.erase(name);
  // The files of a data set all import the same.
  std::set<std::pair<std::string, std::vector<std::filesystem::path>>> tried;
  for (const size_t file : importers) {
    for (const std::string& import : imports_of(file)) {
      stop_if_interrupted();
      const std::string_view name = import_name(import);
      if (read_names_.contains(name) || stored.contains(name) || by_import_.contains(import)) continue;
      if (!tried.emplace(import, folders_of(file)).second) continue;
      if (const std::optional<std::string> found = find(import, file)) by_import_[import] = add(*found, file);
    }
  }
  return size() != followed_;
}

void ImportClosure::finish_load() {
  std::set<ImportAlias> aliases;
  for (const auto& [import, file] : by_import_) {
    if (names_in(file).contains(import_name(import))) continue;
    ImportAlias alias{.import = import, .path = canonical_path(path(file))};
    for (const TermId name : files_[file].header.names) {
      if (const std::string key = key_of(name); is_iri(key)) alias.ontology = std::max(alias.ontology, key);
    }
    aliases.insert(std::move(alias));
  }
  if (aliases.empty()) return;
  aliases.merge(read_import_aliases(store_));
  write_import_aliases(aliases, store_);
}

void ImportClosure::finish_removal() {
  std::set<ImportAlias> aliases = read_import_aliases(store_);
  std::set<std::string> imports;
  std::set<std::string, std::less<>> removed_names;
  for (size_t file = 0; file < size(); ++file) {
    imports.merge(imports_of(file));
    removed_names.merge(names_in(file));
    if (aliases.empty()) continue;
    const std::string canonical = canonical_path(path(file));
    const auto is_of_file = [&](const ImportAlias& alias) { return alias.path == canonical; };
    if (std::erase_if(aliases, is_of_file) != 0) write_import_aliases(aliases, store_);
  }
  if (imports.empty()) return;

  const Schema schema = loaded();
  const std::set<std::string, std::less<>> stored = satisfied_imports(schema);
  for (const auto& [importer, import] : schema.pairs("owl:imports")) {
    if (!removed_names.contains(import_name(schema.key(importer)))) imports.erase(key_of(import));
  }
  for (const std::string& import : imports) {
    if (!stored.contains(import_name(import)) || removed_names.contains(import_name(import))) continue;
    monitor_.warn(
        fmt::format("the imported ontology {} stays in the database; to take it out, remove its file",
                    printable(import)));
  }
}

}  // namespace stoa
