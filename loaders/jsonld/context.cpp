#include "loaders/jsonld/context.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>

#include "core/iri.h"

namespace stoa::jsonld {

bool TermDefinition::means_the_same_as(const TermDefinition& other) const {
  const auto meaning = [](const TermDefinition& d) {
    return std::tie(d.iri, d.is_prefix, d.is_reverse, d.type, d.language, d.direction, d.containers, d.index,
                    d.nest);
  };
  const bool have_contexts = context != nullptr && other.context != nullptr;
  return meaning(*this) == meaning(other) &&
         (have_contexts ? *context == *other.context : context == other.context);
}

Context Context::over(const ContextPtr& active) {
  constexpr size_t kMostLayers = 32;
  Context context{.base = active->base,
                  .vocabulary = active->vocabulary,
                  .language = active->language,
                  .direction = active->direction,
                  .previous = active->previous};
  if (active->layers < kMostLayers) {
    context.underneath = active;
    context.layers = active->layers + 1;
  } else {
    active->for_each_term(
        [&](const std::string& term, const auto& definition) { context.terms[term] = definition; });
  }
  return context;
}

const TermDefinition* Context::find(std::string_view term) const {
  for (const Context* layer = this; layer != nullptr; layer = layer->underneath.get()) {
    const auto found = layer->terms.find(absl::string_view(term.data(), term.size()));
    if (found != layer->terms.end()) return found->second.get();
  }
  return nullptr;
}

void Context::for_each_term(
    absl::FunctionRef<void(const std::string&, const std::shared_ptr<const TermDefinition>&)> visit) const {
  for (const Context* layer = this; layer != nullptr; layer = layer->underneath.get()) {
    for (const auto& [term, definition] : layer->terms) {
      if (find(term) == definition.get()) visit(term, definition);
    }
  }
}

bool is_keyword(std::string_view text) {
  static constexpr auto kKeywords = std::to_array<std::string_view>(
      {"@id",        "@type",      "@value",     "@language", "@list",  "@graph",   "@context", "@base",
       "@container", "@direction", "@import",    "@included", "@index", "@json",    "@nest",    "@none",
       "@prefix",    "@propagate", "@protected", "@reverse",  "@set",   "@version", "@vocab"});
  return text.starts_with('@') && std::ranges::find(kKeywords, text) != kKeywords.end();
}

bool looks_like_keyword(std::string_view text) {
  return text.size() > 1 && text[0] == '@' && std::ranges::all_of(text.substr(1), absl::ascii_isalpha);
}

std::optional<std::string> expand_iri(const Context& context, std::string_view value, RelativeTo relative_to,
                                      absl::FunctionRef<void(std::string_view)> define) {
  if (is_keyword(value)) return std::string(value);
  if (looks_like_keyword(value)) return std::nullopt;
  const bool takes_terms =
      relative_to == RelativeTo::vocabulary || relative_to == RelativeTo::vocabulary_or_base;
  const bool takes_base = relative_to == RelativeTo::base || relative_to == RelativeTo::vocabulary_or_base;

  define(value);
  if (const TermDefinition* term = context.find(value)) {
    if (takes_terms || (term->iri && is_keyword(*term->iri))) return term->iri;
  }
  if (const size_t colon = value.find(':', 1); colon != std::string_view::npos) {
    const std::string_view prefix = value.substr(0, colon);
    const std::string_view suffix = value.substr(colon + 1);
    if (prefix == "_" || suffix.starts_with("//")) return std::string(value);
    define(prefix);
    const TermDefinition* term = context.find(prefix);
    if (term != nullptr && term->iri && term->is_prefix) return std::string(*term->iri).append(suffix);
    if (is_absolute_iri(value)) return std::string(value);
  }
  if (takes_terms && context.vocabulary) return std::string(*context.vocabulary).append(value);
  if (takes_base && context.base) return resolve_iri(*context.base, value);
  return std::string(value);
}

std::optional<std::string> expand_iri(const Context& context, std::string_view value,
                                      RelativeTo relative_to) {
  return expand_iri(context, value, relative_to, [](std::string_view /*term*/) {});
}

}  // namespace stoa::jsonld
