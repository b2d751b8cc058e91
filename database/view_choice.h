#pragma once

#include "core/monitor.h"
#include "database/source_list.h"
#include "loaders/sql/connection.h"
#include "storage/store.h"

namespace stoa {

// Which stored view a run of a mapping replaces.
//
// A view of a server is named after what the connection reached:
//     m.ttl from postgresql://eu.example.org:5432/shop?search_path=public
// The first release named it after the address as written, which several sources can share:
//     m.ttl on postgresql:///
// Such an old view is *claimed* by the source that it came from. It keeps its name, on which its blank nodes
// depend, and the note `view names` leads from the new name to it.
class ViewChoice {
 public:
  // What the mapping gives, with the blank nodes of this view.
  using MapAs = absl::FunctionRef<FactSet(const std::string& view)>;

  struct Mapped {
    std::string view;
    FactSet facts;
    std::vector<SourceId> superseded;  // a view that the same source has had meanwhile
  };

  ViewChoice(const std::string& mapping_path, const sql::Address& source, const sql::Destination& reached,
             SourceList& sources, Store& store, Monitor& monitor);

  // `asked` is the user's name for the view, if any. Only its facts can tell whose an old view is, so the
  // mapping may be run twice.
  Mapped map(const std::string& asked, MapAs map_as);

 private:
  bool is_stored(const std::string& view) const;
  // The view that the new name leads to. It need not be stored.
  std::string own_view() const;
  bool has_unclaimed_old_view() const;
  void claim_old_view();
  void warn_of_other_views() const;

  SourceList& sources_;
  Store& store_;
  Monitor& monitor_;
  std::string new_name_start_;  // shared by this mapping's views of all servers
  std::string new_name_;
  std::string old_name_;
  bool old_name_says_all_;
  std::map<std::string, std::string> claims_;  // old names, by new ones
  std::vector<SourceId> superseded_;
};

}  // namespace stoa
