#pragma once

#include "loaders/jsonld/context.h"

namespace stoa::jsonld {

// Whether a context may change protected terms, as that of a property may.
enum class Protection { enforced, overridden };

// Throws if a term's own context is faulty, when applied to the context as it is so far.
using ScopedContextCheck = absl::FunctionRef<void(const Json& scoped)>;

// Both give the empty string for null. `code` is that of the error.
std::string read_language(const Json& language, std::string_view code);
std::string read_direction(const Json& direction);

// Section 4.2, for each term of `local`, an object in `document`.
void define_terms(Context& context, const Json& local, const Documents::Document& document,
                  Protection protection, ScopedContextCheck check);

}  // namespace stoa::jsonld
