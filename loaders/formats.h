#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "loaders/text/text_input.h"

namespace stoa {

enum class Format {
  ntriples,
  nquads,
  turtle,
  trig,
  rdfxml,
  rules,
  owl_functional,
  owl_xml,
  manchester,
  obo,
  jsonld
};

// Whether a rule file can export in this format.
inline bool is_writable(Format format) { return format <= Format::trig; }

inline bool holds_graphs(Format format) {
  return format == Format::nquads || format == Format::trig || format == Format::jsonld;
}

// By a name such as "ttl" or "turtle".
std::optional<Format> format_named(std::string_view name);

// The same for a user's choice. Nothing if the name is empty, and a usage fault if it is unknown.
std::optional<Format> chosen_format(const std::string& name);

// Past the extensions of compression.
std::optional<Format> format_by_extension(const std::string& path);

// The extension suggests, the content decides. Throws for content that Stoa knows and cannot read.
// With `strict`, a file named as N-Triples or N-Quads is never taken for Turtle or TriG.
Format detect_format(const TextInput& input, bool strict = false);

// Where a file may be either. The extension suggests, the content decides: a table may start with <iri> too.
bool is_rdf_and_no_table(const TextInput& input);

// The XML catalog in which Protégé and ROBOT say where a folder's imports lie.
inline constexpr std::string_view kCatalogName = "catalog-v001.xml";

// The files that these paths stand for: a folder for all in it with a known extension, in order of name.
// XML catalogs are left out. Throws for a path that does not exist, and for a folder with nothing to read.
std::vector<std::string> expand_paths(const std::vector<std::string>& paths, Monitor& monitor);

// Opens one of those files. A zip or tar archive is read like a folder, but in its own order: `read` gets
// each member that Stoa reads, and must have read all that it wants of it when it returns.
void for_each_input(const std::string& path, Monitor& monitor,
                    absl::FunctionRef<void(std::unique_ptr<TextInput>)> read);

}  // namespace stoa
