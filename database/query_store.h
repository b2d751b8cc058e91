#pragma once

#include "database/entailed_schema.h"
#include "query/algebra/algebra.h"
#include "stoa/database.h"

namespace stoa {

// The store that answers a query. Under dl that may be a copy, which also has the entailed axioms that the
// query asks for, and the instances of its class expressions.
class QueryStore {
 public:
  enum class Facts { reasoned, reasoned_with_one_name, told };

  static Facts facts_for(const QueryOptions& options);

  // It puts a name in the place of each class expression of the query. The store must outlive this.
  QueryStore(Query& query, Facts facts, Store& store, EntailedSchema& schema, Monitor& monitor);

  Store& get() { return copy_ ? *copy_ : store_; }

 private:
  // By key and arity: the constants beside it, or none if some pattern has only variables there.
  using Mentions = std::map<std::pair<std::string, uint32_t>, std::optional<std::vector<TermId>>>;

  void keep_to_one_name(Query& query);
  bool is_under_dl();
  void name_expressions(Pattern& basic, const Query& query, Monitor& monitor);
  void note_mentions(const Pattern& basic);
  void note_mentions(const Path& path);
  void add_entailed(const Atom& axiom);
  void add(Predicate predicate, RunPtr rows);

  Store& store_;
  std::optional<Store> copy_;
  std::optional<bool> is_under_dl_;
  Mentions mentions_;
  std::vector<Atom> axioms_;  // those that the query has without variables
  size_t expressions_ = 0;
};

}  // namespace stoa
