#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "database/import_finder.h"
#include "loaders/formats.h"
#include "owl/model/imports.h"

namespace stoa {

// The files that a command reads: those that were named, then those that they import, and so on. The caller
// reads them in rounds, shows notice() their statements, and calls extend() for the next round's.
//
// An import is satisfied by an ontology that has been read or that the store has. Otherwise the catalogs are
// asked, then the files beside the importing one, and beside those that led to it.
class ImportClosure {
 public:
  // `base` is the one that the files are read with.
  ImportClosure(const std::vector<std::string>& named, const std::string& base, Store& store,
                Monitor& monitor);

  size_t size() const { return files_.size(); }
  const std::string& path(size_t file) const { return files_[file].path; }
  bool is_imported(size_t file) const { return files_[file].importer.has_value(); }

  // Throws if the file is imported, and has rules.
  void require_ontology(size_t file, Format format) const;
  // From any thread.
  void notice(size_t file, std::span<const Statement> statements);
  // In place of notice(), for a file that need not be read.
  void recall(size_t file, OntologyHeader header) { files_[file].header = std::move(header); }
  const OntologyHeader& header(size_t file) const { return files_[file].header; }
  // The files of the imports with these import_name()s are looked for, even if the store has their
  // ontologies.
  void refresh(std::set<std::string, std::less<>> names) { refreshed_ = std::move(names); }
  // Requires that all files so far have been read. Returns whether it has added any.
  bool extend();

  // Once all are read, one of these brings the store's aliases up to date. Imports are never removed with
  // their importer, since they may have been loaded for their own sake; a warning names those that stay.
  void finish_load();
  void finish_removal();

 private:
  struct File {
    std::string path;
    std::optional<size_t> importer;
    OntologyHeader header;
  };

  std::string key_of(TermId term) const { return std::string(store_.dictionary->key(term)); }
  Schema loaded() const;
  std::set<std::string> imports_of(size_t file) const;
  std::set<std::string, std::less<>> names_in(size_t file) const;
  // Its folder, and those of the files that led to it. A stream has none.
  std::vector<std::filesystem::path> folders_of(size_t file) const;
  std::optional<std::string> find(const std::string& import, size_t importer);
  size_t add(const std::string& path, size_t importer);

  Store& store_;
  Monitor& monitor_;
  HeaderWords words_;
  ImportFinder finder_;
  std::mutex mutex_;
  std::vector<File> files_;
  size_t followed_ = 0;                            // the files whose imports have been looked for
  std::set<std::string, std::less<>> read_names_;  // in those
  std::set<std::string, std::less<>> refreshed_;
  std::map<std::string, size_t> by_path_;             // canonical; filled when the first import is found
  std::map<std::string, size_t> by_import_;           // the file that was found
  std::vector<std::filesystem::path> named_folders_;  // of the named files that have imports
};

}  // namespace stoa
