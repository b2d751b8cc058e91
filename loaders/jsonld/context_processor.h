#pragma once

#include <map>
#include <vector>

#include "loaders/jsonld/term_definitions.h"

namespace stoa::jsonld {

// Applies local contexts to active ones: section 4.1. It remembers the results that nodes are likely to ask
// for again. It is for one thread.
class ContextProcessor {
 public:
  explicit ContextProcessor(Documents& documents);

  const ContextPtr& initial() const { return initial_; }

  // `local` is the value of a node's @context.
  ContextPtr with_embedded(const ContextPtr& active, const Json& local);
  // These give `active` if the term has no context of its own. `term` may be null.
  ContextPtr within_property(const ContextPtr& active, const TermDefinition* term);
  ContextPtr within_type(const ContextPtr& active, const TermDefinition* term);

 private:
  enum class Use { embedded, property, type, check };

  struct Remembered {
    ContextPtr active;
    std::shared_ptr<const Json> local;
    Use use;
    ContextPtr result;
  };

  ContextPtr remembered(const ContextPtr& active, std::shared_ptr<const Json> local,
                        const Documents::Document& document, Use use);
  Context process(const ContextPtr& active, const Json& local, const Documents::Document& document, Use use);
  void apply(Context& context, const Json& local, const Documents::Document& document, Use use);
  void nullify(Context& context, const Json& null, Use use) const;
  void apply_file(Context& context, const Json& reference, const Documents::Document& referrer, Use use);
  Json with_import(const Json& local, const Json& reference, const Documents::Document& document);
  void apply_settings(Context& context, const Json& local) const;
  void check_scoped(const Context& context, const Json& scoped, const Documents::Document& document);

  Documents& documents_;
  ContextPtr initial_;
  std::vector<const Documents::Document*> open_files_;
  size_t open_checks_ = 0;
  // By the active context and the place of the local one; one that nodes repeat has no place.
  std::map<std::pair<const Context*, const Json*>, std::vector<Remembered>> remembered_;
  size_t remembered_count_ = 0;
};

}  // namespace stoa::jsonld
