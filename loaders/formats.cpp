#include "loaders/formats.h"

#include <absl/strings/ascii.h>
#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "core/fault.h"
#include "loaders/text/archive.h"

namespace stoa {
namespace {

namespace fs = std::filesystem;

constexpr auto kNames = std::to_array<std::pair<std::string_view, Format>>({
    {"nt", Format::ntriples},    {"ntriples", Format::ntriples},
    {"nq", Format::nquads},      {"nquads", Format::nquads},
    {"ttl", Format::turtle},     {"turtle", Format::turtle},
    {"n3", Format::turtle},      {"trig", Format::trig},
    {"rdf", Format::rdfxml},     {"rdfs", Format::rdfxml},
    {"rdfxml", Format::rdfxml},  {"owl", Format::rdfxml},
    {"xml", Format::rdfxml},     {"ofn", Format::owl_functional},
    {"owx", Format::owl_xml},    {"omn", Format::manchester},
    {"obo", Format::obo},        {"jsonld", Format::jsonld},
    {"json-ld", Format::jsonld}, {"rls", Format::rules},
});

// In lower case and without its dot. That of an archive is passed over.
std::string extension_of(const std::string& path) {
  constexpr std::array kPacked{".gz",  ".zst", ".bz2",  ".xz",  ".zip", ".tar",
                               ".tgz", ".tbz", ".tbz2", ".txz", ".tzst"};
  fs::path name = absl::AsciiStrToLower(path);
  while (std::ranges::count(kPacked, name.extension().string()) != 0) name = name.stem();
  return name.has_extension() ? name.extension().string().substr(1) : "";
}

bool starts_like(std::string_view text, const char* pattern) {
  re2::StringPiece rest(text.data(), text.size());
  return RE2::Consume(&rest, RE2(pattern, RE2::Latin1));
}

std::string_view after_comments(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    if (!text.starts_with('#')) return text;
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
  }
}

// From the next tag on, past text, comments and declarations. Empty if `xml` ends before.
std::string_view next_tag(std::string_view xml) {
  re2::StringPiece rest(xml.data(), xml.size());
  const RE2 other(R"((?s)<!--.*?-->|<\?.*?\?>|<![A-Z]("[^"]*"|'[^']*'|[^"'[>])*|[^<]+)", RE2::Latin1);
  while (RE2::Consume(&rest, other)) {
  }
  return rest.starts_with("<!") ? "" : std::string_view(rest.data(), rest.size());
}

// RDF/XML may have owl:Ontology as its root too, but then with a name of RDF's kind, or with properties.
bool is_owl_xml(std::string_view xml, std::optional<Format> suggested) {
  const std::string_view root = next_tag(xml);
  if (root.empty())
    return suggested == Format::owl_xml || xml.find("<!DOCTYPE Ontology") != std::string_view::npos;
  return starts_like(root, R"(<([\w.-]+:)?Ontology[\s/>])") &&
         !starts_like(root, R"([^>]*[\s:](about|ID|nodeID)\s*=)") &&
         !starts_like(next_tag(root.substr(1)), R"(<([\w.-]+:)?[a-z][\w.-]*[\s/>])");
}

// By its usual name, or by its root: editors leave copies of it, and it may name further ones.
bool is_catalog(const TextInput& input) {
  return fs::path(input.name()).filename() == kCatalogName ||
         starts_like(next_tag(input.head()),
                     R"(<([\w.-]+:)?catalog\s[^>]*urn:oasis:names:tc:entity:xmlns:xml:catalog)");
}

bool is_catalog_file(const fs::path& path) {
  std::error_code error;
  return path.extension() == ".xml" && is_regular_file(path, error) && is_catalog(TextInput(path));
}

// The backups, autosaves and locks of editors.
bool is_leftover(const fs::path& path) {
  const std::string name = path.filename();
  return name.ends_with('~') || name.starts_with("~$") || (name.starts_with('#') && name.ends_with('#'));
}

void refuse_known_strangers(std::string_view text, const std::string& name) {
  struct Stranger {
    const char* pattern;
    const char* what;
  };
  static constexpr auto kStrangers = std::to_array<Stranger>({
      {R"((?is)(<\?xml.*?>\s*)?(<!doctype\s+html|<html[\s>]))",
       "this is an HTML page, not RDF; a download may have failed"},
      {R"(7z\xBC\xAF|Rar!\x1A|\x04\x22\x4D\x18|LZIP\x01|\x1F\x9D|\x5D\x00\x00)",
       "this kind of archive is not supported; unpack it, or use zip, tar, gzip, zstd, bzip2 or xz"},
  });
  for (const auto& [pattern, what] : kStrangers) {
    if (starts_like(text, pattern)) throw Fault(Place{name, 1}, what);
  }
}

// TriG may start with a brace too, but no subject is a string.
bool starts_as_json(std::string_view text) { return starts_like(text, R"((\[\s*)?\{\s*")"); }

// Without a keyword or an IRI as a key, it would give no triple.
void refuse_plain_json(const TextInput& input) {
  if (!input.head_is_all() || starts_like(input.head(), R"re((?s).*"(@[a-z]+|[\w.+-]+:[^"\s]+)"\s*:)re"))
    return;
  throw Fault(Place{input.name(), 1},
              "this is JSON, but not JSON-LD: it needs an @context that gives its keys IRIs");
}

// In Turtle, Class:x may be a prefixed name, but only after a declaration.
bool starts_as_manchester(std::string_view text) {
  return starts_like(
      text, R"((Prefix|Ontology|Import|Class|(Object|Data|Annotation)Property|Individual|Datatype):)");
}

bool starts_as_obo(std::string_view text) {
  return starts_like(
      text,
      R"((![^\r\n]*\s+)*((format-version|data-version|ontology|default-namespace):|\[(Term|Typedef|Instance)\]))");
}

bool starts_as_rdf(std::string_view text) {
  return starts_as_manchester(text) || starts_as_obo(text) ||
         starts_like(text,
                     R"((?i)@prefix|@base|prefix\s+\S*:\s*<|base\s+<|(prefix|ontology)\(|<\?xml|<rdf:)") ||
         starts_like(text, R"((<[^>]*>|_:\S+) +<[^>]*> +[<"_])");
}

// Only what cannot be Turtle, in which tabs may part the terms.
void refuse_table(std::string_view text, const std::string& name) {
  if (text.empty() || starts_as_rdf(text) || starts_like(text, R"((?i)graph\s|[\[({])")) return;
  const std::string extension = extension_of(name);
  const bool is_table = extension == "csv" || extension == "tsv"
                            ? !starts_like(text, R"((<[^>]*>|_:\S+)\s+<[^>]*>\s[^\n]*[.;,]\s*(\n|$))")
                            : starts_like(text, R"(("[^"\n]*"|[\w \x80-\xFF-]*)[,;\t])");
  if (!is_table) return;
  throw Fault(
      Place{name, 1},
      "this is a CSV or TSV table, not RDF; load a rule file that says what its rows mean, such as\n"
      "  @import row :- csv { resource = \"table.csv\" } .  <http://example.org/p>(?x, ?y) :- row(?x, ?y) .");
}

Fault nothing_to_read(const std::string& path, std::string_view container) {
  return {Place{path}, fmt::format("this {} has no file that Stoa reads (.nt, .nq, .ttl, .trig, .rdf, .owl, "
                                   ".jsonld, .ofn, .owx, .omn, .obo, .rls)",
                                   container)};
}

void warn_of_passed(const std::string& path, const std::vector<std::string>& passed, Monitor& monitor) {
  if (passed.empty()) return;
  monitor.warn(fmt::format("{}: passed over {} file(s) of other kinds, such as {}", path, passed.size(),
                           *std::ranges::min_element(passed)));
}

// Null for a member that Stoa does not read. Where its name says nothing, its content decides.
std::unique_ptr<TextInput> open_if_readable(Archive& archive, const Archive::Member& member) {
  if (!member.is_file) return nullptr;
  const std::string extension = extension_of(member.name);
  if (format_named(extension)) return std::make_unique<TextInput>(archive.open());
  if (is_read_me(member.name) || !(extension.empty() || extension == "txt")) return nullptr;
  Content content = archive.open();
  if (is_archive(content)) return nullptr;
  auto input = std::make_unique<TextInput>(std::move(content));
  return starts_as_rdf(after_comments(input->head())) ? std::move(input) : nullptr;
}

}  // namespace

std::optional<Format> format_named(std::string_view name) {
  const auto* found = std::ranges::find(kNames, name, [](const auto& entry) { return entry.first; });
  return found == kNames.end() ? std::nullopt : std::optional(found->second);
}

std::optional<Format> chosen_format(const std::string& name) {
  const std::optional<Format> format = format_named(name);
  if (name.empty() || format) return format;
  throw Fault(
      fmt::format(
          "'{}' is no input format; there are nt, nq, ttl, trig, rdfxml, jsonld, ofn, owx, omn, obo and rls",
          name),
      FaultKind::usage);
}

std::optional<Format> format_by_extension(const std::string& path) {
  return format_named(extension_of(path));
}

Format detect_format(const TextInput& input, bool strict) {
  const std::optional<Format> suggested = format_by_extension(input.name());
  if (suggested == Format::rules) return Format::rules;
  const std::string_view text = after_comments(input.head());
  const bool line_based = suggested == Format::ntriples || suggested == Format::nquads;
  if (line_based && (text.starts_with("<http") || text.starts_with("_:"))) return *suggested;

  refuse_known_strangers(text, input.name());
  if (suggested == Format::jsonld && starts_like(text, R"([\[{])")) return Format::jsonld;
  if (starts_as_json(text)) {
    refuse_plain_json(input);
    return Format::jsonld;
  }
  if (starts_like(text, R"(<\?xml|<!DOCTYPE|<!--|<[\w.:-]+\s+[\w.:-]+\s*=)"))
    return is_owl_xml(text, suggested) ? Format::owl_xml : Format::rdfxml;
  if (starts_like(text, R"((Prefix|Ontology)\s*\()")) return Format::owl_functional;
  if (starts_as_manchester(text)) return Format::manchester;
  if (starts_as_obo(text)) return Format::obo;
  if (suggested == Format::turtle || suggested == Format::trig) return *suggested;
  const bool has_prefixes = starts_like(text, R"((?i)@?(prefix|base)\s)");
  if (line_based)
    return strict || !has_prefixes ? *suggested : suggested == Format::nquads ? Format::trig : Format::turtle;

  const bool is_owl_text =
      suggested == Format::owl_functional || suggested == Format::manchester || suggested == Format::obo;
  if (is_owl_text && !has_prefixes && starts_like(text, "[A-Za-z!]")) return *suggested;

  // No extension to go by. Soufflé's programs go to the parser of rules, which names them.
  if (starts_like(text, R"((?s)(.*\n)?[ \t]*\.decl\s)") && !starts_as_rdf(text)) return Format::rules;
  refuse_table(text, input.name());
  if (starts_like(
          text,
          R"((?s)%|(@(prefix|base)[^\n]*\n\s*)*(%|@(import|source|export|parameter)|[^\s"(\[]+\(.*?\)\s*(\.|,|:-)))"))
    return Format::rules;
  // Turtle contains N-Triples, but only a file of nothing else can go to the faster parser.
  const std::string_view lines = text.substr(0, text.rfind('\n') + 1);
  const RE2 statements(
      R"((\s*(#[^\n]*\n|(<[^>]*>|_:\S+)[ \t]*<[^>]*>[ \t]*(<[^>]*>|_:\S+|"(\\.|[^"\\\n])*"(@[\w-]+|\^\^<[^>]*>)?)[ \t]*(<[^>]*>|_:\S+)?[ \t]*\.))*\s*)",
      RE2::Latin1);
  return !text.empty() &&
                 RE2::FullMatch(re2::StringPiece(text.data(), lines.empty() ? text.size() : lines.size()),
                                statements)
             ? Format::nquads
             : Format::trig;
}

bool is_rdf_and_no_table(const TextInput& input) {
  const std::string_view text = after_comments(input.head());
  if (starts_as_rdf(text) || starts_as_json(text)) return true;
  const std::string extension = extension_of(input.name());
  if (extension == "csv" || extension == "tsv") return false;
  const bool starts_with_name = starts_like(text, R"([^\s#<\[({%:,;]+( [^\s<:,;]+)*[,;\t])");
  return starts_like(text, "<|_:") || (format_named(extension) && !starts_with_name);
}

std::vector<std::string> expand_paths(const std::vector<std::string>& paths, Monitor& monitor) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    if (is_catalog_file(path)) continue;
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (path != "-" && error && !archive_around(path))
      throw Fault(Place{path}, "cannot open: " + error.message());
    if (path == "-" || !is_directory(status)) {
      files.push_back(path);
      continue;
    }
    std::vector<std::string> found;
    std::vector<std::string> passed;
    for (auto entry = fs::recursive_directory_iterator(path); entry != fs::recursive_directory_iterator();
         ++entry) {
      if (entry->path().filename().string().starts_with('.') ||
          fs::exists(entry->path() / "stoa.lock", error)) {
        entry.disable_recursion_pending();
      } else if (is_leftover(entry->path()) || is_catalog_file(entry->path())) {
        continue;
      } else if (!entry->is_directory() || entry->is_symlink()) {
        (!entry->is_directory() && format_by_extension(entry->path()) ? found : passed)
            .push_back(entry->path());
      }
    }
    if (found.empty()) throw nothing_to_read(path, "folder");
    warn_of_passed(path, passed, monitor);
    std::ranges::sort(found);
    files.insert(files.end(), found.begin(), found.end());
  }
  if (files.empty() && !paths.empty())
    throw Fault(Place{paths[0]},
                "this is an XML catalog, which says where imports lie; name the ontology beside it");
  return files;
}

void for_each_input(const std::string& path, Monitor& monitor,
                    absl::FunctionRef<void(std::unique_ptr<TextInput>)> read) {
  Content content = content_at(path, &monitor);
  if (!is_archive(content)) return read(std::make_unique<TextInput>(std::move(content)));
  const bool can_reopen = path != "-" && content.file->size();
  const auto archive = std::make_shared<Archive>(std::move(content));
  std::set<std::string> found;
  std::vector<std::string> passed;
  while (const std::optional<Archive::Member> member = archive->next()) {
    const std::string name = archive->name() + '/' + member->name;
    std::unique_ptr<TextInput> input = open_if_readable(*archive, *member);
    if (!input) {
      passed.push_back(name);
      continue;
    }
    if (is_catalog(*input)) continue;
    if (!found.insert(name).second)
      monitor.warn(name + ": the archive has several of this name, and all are read");
    read(std::move(input));
  }
  if (!found.empty()) return warn_of_passed(archive->name(), passed, monitor);
  // An archive of one file is that file, whatever its name.
  if (!can_reopen || std::ranges::count_if(passed, std::not_fn(is_read_me)) != 1)
    throw nothing_to_read(archive->name(), "archive");
  read(std::make_unique<TextInput>(path));
}

}  // namespace stoa
