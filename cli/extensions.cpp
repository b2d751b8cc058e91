#include "cli/extensions.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <vector>

#include "stoa/common.h"

namespace stoa::cli {
namespace {

namespace fs = std::filesystem;

struct Extension {
  std::string_view name;
  std::array<std::string_view, 3> formats;  // that such a file may hold, the best first
};

// N-Triples is also N-Quads and Turtle, and Turtle is also TriG and N3.
constexpr auto kExtensions =
    std::to_array<Extension>({{".nt", {"nt"}},         {".ntriples", {"nt"}},
                              {".nq", {"nq", "nt"}},   {".nquads", {"nq", "nt"}},
                              {".ttl", {"ttl", "nt"}}, {".turtle", {"ttl", "nt"}},
                              {".n3", {"ttl", "nt"}},  {".trig", {"trig", "ttl", "nt"}},
                              {".rdf", {"rdfxml"}},    {".rdfs", {"rdfxml"}},
                              {".rdfxml", {"rdfxml"}}, {".owl", {"rdfxml"}},
                              {".jsonld", {"jsonld"}}, {".xml", {"xml", "rdfxml"}},
                              {".srx", {"xml"}},       {".json", {"json"}},
                              {".srj", {"json"}},      {".csv", {"csv"}},
                              {".tsv", {"tsv"}},       {".tab", {"tsv"}},
                              {".dot", {"dot"}},       {".gv", {"dot"}},
                              {".rdfp", {"patch"}},    {".patch", {"patch"}},
                              {".rls", {"rls"}}});

// Formats that a user may well ask for, and that no command writes.
constexpr auto kNeverWritten = std::to_array<std::string_view>(
    {".jsonl", ".ndjson", ".rj",  ".trix", ".hdt",     ".ofn",   ".owx",    ".omn",    ".obo",
     ".yaml",  ".yml",    ".xls", ".xlsx", ".ods",     ".html",  ".htm",    ".pdf",    ".png",
     ".svg",   ".jpg",    ".sql", ".dl",   ".parquet", ".arrow", ".sqlite", ".graphml"});

constexpr auto kOtherArchives = std::to_array<std::string_view>(
    {".bz2", ".xz", ".lzma", ".lz4", ".br", ".zip", ".7z", ".rar", ".tar", ".tgz", ".gzip", ".zstd"});

bool is_compressed(const fs::path& name) { return name.extension() == ".gz" || name.extension() == ".zst"; }

// In lower case, and with its dot.
std::string inner_extension(const fs::path& name) {
  return absl::AsciiStrToLower((is_compressed(name) ? name.stem() : name).extension().string());
}

const Extension* find_extension(std::string_view name) {
  const auto* found = std::ranges::find(kExtensions, name, &Extension::name);
  return found == kExtensions.end() ? nullptr : found;
}

std::string_view usual_extension(std::string_view format) {
  const auto* found = std::ranges::find(kExtensions, format, [](const Extension& e) { return e.formats[0]; });
  return found == kExtensions.end() ? ".txt" : found->name;
}

}  // namespace

bool names_a_format(const std::string& path) {
  const std::string extension = inner_extension(path);
  return find_extension(extension) != nullptr || std::ranges::count(kNeverWritten, extension) != 0;
}

std::string format_for(const std::string& path, std::string_view content,
                       std::initializer_list<std::string_view> formats, std::string_view fallback) {
  if (!names_a_format(path)) return std::string(fallback);
  const std::string extension = inner_extension(path);
  if (const Extension* known = find_extension(extension)) {
    const auto* fitting = std::ranges::find_first_of(known->formats, formats);
    if (fitting != known->formats.end()) return std::string(*fitting);
  }
  std::vector<std::string_view> fitting;
  std::ranges::transform(formats, std::back_inserter(fitting), usual_extension);
  throw Error(Error::Kind::usage, fmt::format("{}: {} cannot be written as {}; end the name in {}", path,
                                              content, extension, fmt::join(fitting, " or ")));
}

void check_compression(const std::string& path) {
  // Under another .gz, not even .gz and .zst would be packed as they say.
  const std::string extension = inner_extension(path);
  if (std::ranges::count(kOtherArchives, extension) == 0 && extension != ".gz" && extension != ".zst") return;
  throw Error(Error::Kind::usage,
              path + ": writing this kind of archive is not supported; use .gz or .zst, in lower case");
}

}  // namespace stoa::cli
