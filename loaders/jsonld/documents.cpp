#include "loaders/jsonld/documents.h"

#include <fmt/core.h>

#include <filesystem>

#include "core/assert.h"
#include "core/iri.h"
#include "core/limits.h"
#include "core/unicode.h"
#include "loaders/formats.h"
#include "loaders/text/input_file.h"
#include "loaders/text/tokens.h"

namespace stoa::jsonld {
namespace {

// Those who name one context differ in these.
std::string_view without_variations(std::string_view url) {
  if (url.starts_with("https:")) url.remove_prefix(url.find(':'));
  if (url.starts_with("http:")) url.remove_prefix(url.find(':'));
  if (url.ends_with('/')) url.remove_suffix(1);
  return url;
}

bool is_within(const char* at, std::string_view text) {
  return std::less_equal()(text.data(), at) && std::less_equal()(at, text.data() + text.size());
}

}  // namespace

void fail(const Json& where, std::string_view code, std::string_view cause) {
  throw SyntaxError{where.at, fmt::format("{}: {}", code, cause)};
}

Documents::Documents(Reading& reading) : reading_(reading), catalogs_(reading.monitor()) {
  TextInput& input = reading.input();
  const bool is_file =
      input.file() != nullptr && input.file()->size() && input.file()->name() == input.name();
  documents_.push_back({input.name(), reading.base(), is_file ? input.name() : "", input.read_all()});
}

std::optional<std::string> Documents::path_for(const std::string& url, const Json& reference,
                                               const Document& referrer) {
  const std::map<std::string, std::string>& mapped = reading_.options().contexts;
  if (const auto exact = mapped.find(url); exact != mapped.end()) return exact->second;
  for (const auto& [name, path] : mapped) {
    if (without_variations(name) == without_variations(url)) return path;
  }
  if (referrer.path.empty()) return std::nullopt;

  const std::filesystem::path catalog = std::filesystem::path(main().path).parent_path() / kCatalogName;
  if (std::error_code error; !main().path.empty() && exists(catalog, error)) {
    if (const std::optional<XmlCatalogs::Match> match = catalogs_.look_up(catalog, url))
      return local_path(match->target);
  }
  // A file stands at its URL, so what lies beside that lies beside it.
  const std::string folder = resolve_iri(referrer.url, ".");
  const std::string relative = url.starts_with(folder) ? "./" + url.substr(folder.size()) : reference.text;
  return local_path(resolve_iri(file_iri(referrer.path), relative));
}

const Documents::Document& Documents::load(const Json& reference, const Document& referrer) {
  const std::string url = resolve_iri(referrer.url, reference.text);
  const std::lock_guard lock(mutex_);
  if (const auto known = by_url_.find(url); known != by_url_.end()) return *known->second;

  constexpr std::string_view kCode = "loading remote context failed";
  const std::optional<std::string> path = path_for(url, reference, referrer);
  if (!path) {
    fail(reference, kCode,
         fmt::format("Stoa never uses the network; save the context, and name it with --context {}=FILE",
                     printable(url)));
  }
  if (std::error_code error; !std::filesystem::is_regular_file(*path, error))
    fail(reference, kCode, fmt::format("there is no file {}", printable(*path)));
  TextInput input(*path);
  if (reading_.options().on_import) reading_.options().on_import(input, by_url_.size());
  Document& document = documents_.emplace_back(Document{input.name(), url, *path, input.read_all()});
  document.root = parse_json(document.text, [](const Json& /*member*/) {});
  if (document.root.find("@context") == nullptr)
    fail(document.root, "invalid remote context", "the file of a context is an object with the key @context");
  by_url_[url] = &document;
  return document;
}

Fault Documents::fault_at(const char* at, std::string_view cause, FaultKind kind) {
  const auto fault_in = [&](const Document& document) {
    return Fault({document.name, 1}, document.text, static_cast<size_t>(at - document.text.data()), cause,
                 kind);
  };
  if (is_within(at, main().text)) return fault_in(main());
  const std::lock_guard lock(mutex_);
  const auto found =
      std::ranges::find_if(documents_, [&](const Document& d) { return is_within(at, d.text); });
  STOA_ASSERT(found != documents_.end());
  return fault_in(*found);
}

void Documents::place_faults(absl::FunctionRef<void()> work) {
  try {
    work();
  } catch (const SyntaxError& error) {
    throw fault_at(error.at, error.cause);
  } catch (const TooDeep& error) {
    throw fault_at(error.at, fmt::format("this is nested more than {} levels deep", limits::kNesting),
                   FaultKind::limit);
  }
}

uint64_t Documents::position_of(const char* at) const {
  return is_within(at, main().text) ? static_cast<uint64_t>(at - main().text.data()) : 0;
}

void Documents::note_left_out(const char* at, std::string_view cause) {
  reading_.note(Reading::Flaw::remark, position_of(at),
                [&] { return std::string(fault_at(at, cause).what()); });
}

void Documents::tolerate(const char* at, std::string_view cause) {
  reading_.tolerate(Reading::Flaw::slip, position_of(at), [&] { return fault_at(at, cause); });
}

void Documents::check_literal(const char* at, std::string_view key) {
  reading_.check_literal(key, position_of(at),
                         [&](std::string_view cause) { return std::string(fault_at(at, cause).what()); });
}

void Documents::note_repeated(const Json& member) {
  note_left_out(member.at, "the object has this key twice, so the earlier value is left out");
}

}  // namespace stoa::jsonld
