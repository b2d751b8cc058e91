#pragma once

#include <list>
#include <map>
#include <mutex>
#include <string>

#include "loaders/jsonld/json.h"
#include "loaders/owl/xml_catalog.h"
#include "loaders/reading.h"

namespace stoa::jsonld {

// The texts of one reading: the document, and the files of the contexts that it names. Nothing comes from the
// network. Any thread may use it.
class Documents {
 public:
  struct Document {
    std::string name;
    std::string url;   // for the references in it
    std::string path;  // of the file that those are beside; empty if there is none
    std::string text;
    Json root;  // of a context's file
  };

  explicit Documents(Reading& reading);

  const Document& main() const { return documents_.front(); }

  // The file for a reference in `referrer`. Throws if there is none.
  const Document& load(const Json& reference, const Document& referrer);

  // Calls `work`, and gives the faults that it throws their file and line.
  void place_faults(absl::FunctionRef<void()> work);

  // These get one warning each, for the first place.
  void note_left_out(const char* at, std::string_view cause);
  void tolerate(const char* at, std::string_view cause);
  void note_repeated(const Json& member);
  void check_literal(const char* at, std::string_view key);

 private:
  std::optional<std::string> path_for(const std::string& url, const Json& reference,
                                      const Document& referrer);
  Fault fault_at(const char* at, std::string_view cause, FaultKind kind = FaultKind::input);
  uint64_t position_of(const char* at) const;

  Reading& reading_;
  std::mutex mutex_;
  XmlCatalogs catalogs_;
  std::list<Document> documents_;
  std::map<std::string, const Document*> by_url_;
};

// With one of the error codes of "JSON-LD 1.1 Processing Algorithms and API".
[[noreturn]] void fail(const Json& where, std::string_view code, std::string_view cause);

}  // namespace stoa::jsonld
