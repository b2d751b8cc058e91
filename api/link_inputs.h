#pragma once

#include "link/thesaurus.h"
#include "stoa/link.h"
#include "storage/disk/snapshot.h"

// The files and databases that linking reads.
namespace stoa {

// A table, or a graph with all that follows from it and from the ontologies.
class LinkData {
 public:
  // With `columns`, it is a table without a header.
  LinkData(const std::string& path, const std::vector<std::string>& columns, const LinkOptions& options,
           Monitor& monitor);

  // Null for a table.
  const Store* store() const { return table_ ? nullptr : &store_; }
  // Adds the class, if there is one, to the restriction. The source lasts until the next call.
  link::Source& entities(link::Restriction& restriction, const std::string& type, Monitor& monitor);
  // An entity's IRI, as a key. A table's id that is none is put after the file's IRI.
  std::string key_of(const std::string& id) const;

 private:
  std::string path_;
  std::string id_base_;
  std::unique_ptr<link::Source> table_;
  std::unique_ptr<Snapshot> snapshot_;
  Store store_;
  std::unique_ptr<link::Source> graph_;
};

link::Thesaurus read_thesauri(const LinkOptions& options, Monitor& monitor);

// Without the angle brackets of an IRI.
std::string bare_id(std::string_view id);

}  // namespace stoa
