#include "loaders/jsonld/context_processor.h"

#include <algorithm>

#include "core/iri.h"
#include "loaders/text/tokens.h"

namespace stoa::jsonld {

ContextProcessor::ContextProcessor(Documents& documents)
    : documents_(documents),
      initial_(std::make_shared<const Context>(Context{.base = documents.main().url})) {}

ContextPtr ContextProcessor::with_embedded(const ContextPtr& active, const Json& local) {
  // It shares no ownership, and remembered() copies what it keeps.
  return remembered(active, {std::shared_ptr<void>(), &local}, documents_.main(), Use::embedded);
}

ContextPtr ContextProcessor::within_property(const ContextPtr& active, const TermDefinition* term) {
  if (term == nullptr || term->context == nullptr) return active;
  return remembered(active, term->context, *term->document, Use::property);
}

ContextPtr ContextProcessor::within_type(const ContextPtr& active, const TermDefinition* term) {
  if (term == nullptr || term->context == nullptr) return active;
  return remembered(active, term->context, *term->document, Use::type);
}

ContextPtr ContextProcessor::remembered(const ContextPtr& active, std::shared_ptr<const Json> local,
                                        const Documents::Document& document, Use use) {
  constexpr size_t kMostRemembered = 512;
  const bool is_embedded = use == Use::embedded;
  const std::pair key(active.get(), is_embedded ? nullptr : local.get());
  for (const Remembered& known : remembered_[key]) {
    if (known.use == use && (!is_embedded || *known.local == *local)) return known.result;
  }
  auto result = std::make_shared<const Context>(process(active, *local, document, use));
  if (++remembered_count_ % kMostRemembered == 0) remembered_.clear();
  remembered_[key].push_back(
      {active, is_embedded ? std::make_shared<const Json>(*local) : std::move(local), use, result});
  return result;
}

Context ContextProcessor::process(const ContextPtr& active, const Json& local,
                                  const Documents::Document& document, Use use) {
  Context context = Context::over(active);
  const Json* stated = local.find("@propagate");
  const bool propagates = stated != nullptr ? stated->is_true() : use != Use::type;
  apply(context, local, document, use);
  if (!propagates) context.previous = active->previous != nullptr ? active->previous : active;
  return context;
}

void ContextProcessor::apply(Context& context, const Json& local, const Documents::Document& document,
                             Use use) {
  const Protection protection =
      use == Use::property || use == Use::check ? Protection::overridden : Protection::enforced;
  for (const Json& item : local.as_array()) {
    if (item.is_null()) {
      nullify(context, item, use);
    } else if (item.is_string()) {
      apply_file(context, item, document, use);
    } else if (item.is_object()) {
      const Json* import = item.find("@import");
      const Json merged = import != nullptr ? with_import(item, *import, document) : Json();
      const Json& definitions = import != nullptr ? merged : item;
      apply_settings(context, definitions);
      define_terms(context, definitions, document, protection,
                   [&](const Json& scoped) { check_scoped(context, scoped, document); });
    } else {
      fail(item, "invalid local context", "expected an object, a URL or null");
    }
  }
}

void ContextProcessor::nullify(Context& context, const Json& null, Use use) const {
  if (use == Use::embedded || use == Use::type) {
    context.for_each_term([&](const std::string& /*term*/, const auto& definition) {
      if (definition != nullptr && definition->is_protected)
        fail(null, "invalid context nullification", "an earlier context has protected terms");
    });
  }
  context = *initial_;
}

void ContextProcessor::apply_file(Context& context, const Json& reference,
                                  const Documents::Document& referrer, Use use) {
  constexpr size_t kMostOpenFiles = 32;
  const Documents::Document& file = documents_.load(reference, referrer);
  const bool is_open = std::ranges::count(open_files_, &file) != 0;
  if (is_open && use == Use::check) return;
  if (is_open)
    fail(reference, "context overflow", "recursive context inclusion: this context includes itself");
  if (open_files_.size() == kMostOpenFiles)
    fail(reference, "context overflow", "too many contexts include one another");
  open_files_.push_back(&file);
  apply(context, *file.root.find("@context"), file, use);
  open_files_.pop_back();
}

Json ContextProcessor::with_import(const Json& local, const Json& reference,
                                   const Documents::Document& document) {
  if (!reference.is_string()) fail(reference, "invalid @import value", "expected a URL");
  const Json& imported = *documents_.load(reference, document).root.find("@context");
  if (!imported.is_object()) fail(imported, "invalid remote context", "an imported context is one object");
  if (const Json* further = imported.find("@import"))
    fail(*further, "invalid context entry", "an imported context cannot import another");
  Json merged{.kind = Json::Kind::object, .at = local.at};
  std::ranges::set_union(local.items, imported.items, std::back_inserter(merged.items), {}, &Json::key,
                         &Json::key);
  return merged;
}

void ContextProcessor::apply_settings(Context& context, const Json& local) const {
  constexpr double kVersion = 1.1;
  if (const Json* version = local.find("@version")) {
    if (version->kind != Json::Kind::number || number_of(*version) != kVersion)
      fail(*version, "invalid @version value", "expected the number 1.1");
  }
  if (const Json* base = local.find("@base"); base != nullptr && open_files_.empty()) {
    const bool can_resolve = base->is_string() && (context.base || is_absolute_iri(base->text));
    if (!base->is_null() && !can_resolve) fail(*base, "invalid base IRI", "expected an IRI or null");
    context.base =
        can_resolve ? std::optional(resolve_iri(context.base.value_or(""), base->text)) : std::nullopt;
  }
  if (const Json* vocabulary = local.find("@vocab")) {
    if (!vocabulary->is_null() && !vocabulary->is_string())
      fail(*vocabulary, "invalid vocab mapping", "expected an IRI or null");
    context.vocabulary = vocabulary->is_null()
                             ? std::nullopt
                             : expand_iri(context, vocabulary->text, RelativeTo::vocabulary_or_base);
  }
  if (const Json* language = local.find("@language"))
    context.language = read_language(*language, "invalid default language");
  if (const Json* direction = local.find("@direction")) context.direction = read_direction(*direction);
  if (const Json* flag = local.find("@propagate"); flag != nullptr && !flag->is_boolean())
    fail(*flag, "invalid @propagate value", "expected true or false");
}

void ContextProcessor::check_scoped(const Context& context, const Json& scoped,
                                    const Documents::Document& document) {
  // Each check is within the definitions of another, which may depend on one another deeply too.
  constexpr size_t kMostOpenChecks = 16;
  if (open_checks_ == kMostOpenChecks)
    fail(scoped, "context overflow", "too many contexts are scoped to one another's terms");
  ++open_checks_;
  try {
    process(ContextPtr(std::shared_ptr<void>(), &context), scoped, document, Use::check);
  } catch (SyntaxError& error) {
    constexpr std::string_view kCode = "invalid scoped context: ";
    if (!error.cause.starts_with(kCode)) error.cause.insert(0, kCode);
    throw;
  }
  --open_checks_;
}

}  // namespace stoa::jsonld
