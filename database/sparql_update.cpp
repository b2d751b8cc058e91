#include "database/sparql_update.h"

#include <fmt/core.h>

#include "core/iri.h"
#include "database/query_store.h"
#include "database/transaction.h"
#include "query/update_facts.h"

namespace stoa {
namespace {

using Kind = UpdateOperation::Kind;

// Operations that do not read the store share one change, as long as its removals can come first.
class Request {
 public:
  Request(const UpdateOptions& options, Store& store, Monitor& monitor, Spill* spill)
      : store_(store),
        monitor_(monitor),
        spill_(spill),
        transaction_({.max_facts = options.max_facts}, store, monitor) {}

  ChangeSummary run(const Update& update) {
    if (transaction_.is_stale()) transaction_.apply({});
    for (const UpdateOperation& operation : update) {
      for (const std::string& warning : operation.warnings) monitor_.warn(warning);
      const bool joins_pending = operation.kind == Kind::modify && !operation.where &&
                                 (operation.deleted.empty() || !(pending_ && pending_->inserts));
      if (!joins_pending) apply_pending();
      if (!pending_) pending_.emplace(store_.tuning);
      monitor_.begin("match");
      carry_out(operation);
    }
    apply_pending();
    ChangeSummary summary = transaction_.finish();
    warn_of_deleted_that_hold();
    return summary;
  }

 private:
  struct Pending {
    explicit Pending(const Tuning& tuning) : deleted(tuning), inserted(tuning) {}

    FactCollector deleted;
    FactCollector inserted;
    bool inserts = false;
    // Deriving from what is left is quicker than retracting the whole default graph.
    bool from_scratch = false;
  };

  void carry_out(const UpdateOperation& operation) {
    if (operation.kind == Kind::modify) return modify(operation);
    if (operation.kind == Kind::load) return load(operation);
    if (operation.kind == Kind::clear) {
      if (!is_missing(operation.target)) return clear(operation.target);
      if (!operation.silent)
        warn(operation, fmt::format("the graph {} has no triples", operation.target.key));
    } else if (operation.kind == Kind::create) {
      if (!operation.silent && !is_missing(operation.target))
        throw Fault(operation.place, fmt::format("the graph {} exists already", operation.target.key));
    } else {
      transfer(operation);
    }
  }

  void warn(const UpdateOperation& operation, std::string_view message) {
    monitor_.warn(fmt::format("{}: {}", to_string(operation.place), message));
  }

  bool is_missing(const GraphChoice& graph) {
    return graph.kind == GraphChoice::Kind::one && !has_graph(graph.key, store_);
  }

  void modify(const UpdateOperation& operation) {
    if (!operation.where) return fill(operation, store_);
    UpdateOperation prepared = operation;
    EntailedSchema entailed;
    QueryStore store(prepared.where.value(), QueryStore::Facts::reasoned, store_, entailed, monitor_);
    fill(prepared, store.get());
  }

  void fill(const UpdateOperation& operation, Store& store) {
    const uint64_t left_out = fill_templates(operation, store, transaction_.new_blank_scope(),
                                             pending_->deleted, pending_->inserted, monitor_);
    pending_->inserts = pending_->inserts || !operation.inserted.empty();
    if (left_out == 0) return;
    warn(operation,
         fmt::format("{} triple(s) were not inserted: a subject or a graph cannot be a literal, and a "
                     "predicate must be an IRI",
                     left_out));
  }

  void load(const UpdateOperation& operation) {
    const std::string graph(operation.target.key.empty() ? "" : iri_of(operation.target.key));
    Inputs inputs;
    try {
      const std::optional<std::string> path = local_path(operation.document);
      if (!path) {
        throw Fault(
            operation.place,
            fmt::format("LOAD reads local files only; download <{}> and load the file", operation.document));
      }
      // A slice could not be taken back after a fault that is to be passed over.
      inputs = transaction_.read({*path}, {.graph = graph, .follow_imports = false}, Direction::load,
                                 operation.silent ? nullptr : spill_);
    } catch (const Fault& fault) {
      if (!operation.silent) throw;
      return monitor_.warn(fmt::format("LOAD SILENT loaded nothing: {}", fault.what()));
    }
    transaction_.apply_files(std::move(inputs), Direction::load);
  }

  void clear(const GraphChoice& graphs) {
    collect_graphs(graphs, store_, pending_->deleted);
    pending_->from_scratch = pending_->from_scratch || graphs.kind == GraphChoice::Kind::default_graph ||
                             graphs.kind == GraphChoice::Kind::all;
  }

  void transfer(const UpdateOperation& operation) {
    if (operation.source == operation.target) return;
    // A misspelt source must not empty the target.
    if (is_missing(operation.source)) {
      const std::string cause = fmt::format("the graph {} has no triples", operation.source.key);
      if (operation.silent) return;
      if (operation.kind == Kind::add) return warn(operation, cause);
      throw Fault(operation.place, cause + "; to empty the target, use CLEAR");
    }
    if (!operation.target.key.empty() && !is_absolute_iri(iri_of(operation.target.key)))
      throw Fault(operation.place,
                  fmt::format("{} is a relative IRI, and there is no base", operation.target.key));
    if (operation.kind != Kind::add) clear(operation.target);
    if (operation.kind == Kind::move) clear(operation.source);
    collect_copy(operation.source, operation.target, store_, pending_->inserted);
    pending_->inserts = true;
  }

  void apply_pending() {
    if (!pending_) return;
    monitor_.begin("sort");
    Change change{pending_->inserted.finish(), pending_->deleted.finish(), {}, {}, pending_->from_scratch};
    pending_.reset();
    // What is deleted and inserted again need not be retracted.
    for (auto& [predicate, rows] : change.removed) {
      const auto added = change.added.find(predicate);
      if (added != change.added.end()) rows = subtract_known(*rows, Relation(added->second), store_.tuning);
      deleted_.of(predicate).add(*rows);
    }
    if (!change.added.empty() || !change.removed.empty()) transaction_.apply(std::move(change));
  }

  void warn_of_deleted_that_hold() {
    const Equality equality(store_);
    uint64_t holding = 0;
    for (const auto& [predicate, rows] : deleted_.finish()) {
      if (is_symbol(store_.dictionary->key(predicate.name))) continue;
      const RunPtr gone = subtract_known(*rows, store_.table(predicate).told, store_.tuning);
      const Relation facts = store_.facts({equality.canonical(predicate.name), predicate.arity});
      holding += intersect_known(*equality.canonical(gone), facts, store_.tuning)->size();
    }
    if (holding == 0) return;
    monitor_.warn(fmt::format(
        "{} deleted fact(s) still hold, since they follow from others; `stoa explain` shows from which",
        holding));
  }

  Store& store_;
  Monitor& monitor_;
  Spill* spill_;
  Transaction transaction_;
  std::optional<Pending> pending_;
  FactCollector deleted_{store_.tuning};  // by the whole request
};

}  // namespace

ChangeSummary apply_update(const Update& update, const UpdateOptions& options, Store& store, Monitor& monitor,
                           Spill* spill) {
  return Request(options, store, monitor, spill).run(update);
}

}  // namespace stoa
