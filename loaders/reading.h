#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <string>

#include "core/hash_tables.h"
#include "core/monitor.h"
#include "core/prefixes.h"
#include "loaders/slice_gate.h"
#include "loaders/text/text_input.h"
#include "storage/relation/collector.h"
#include "storage/store.h"

namespace stoa {

// The facts of any number of files, from any number of threads.
class FactCollector {
 public:
  explicit FactCollector(const Tuning& tuning) : tuning_(tuning) {}

  Collector& of(Predicate predicate);
  // The calling thread's lane for a predicate; quick, and with no lock but the first time.
  class Lanes {
   public:
    explicit Lanes(FactCollector& owner) : owner_(owner) {}
    Collector::Lane& of(Predicate predicate) {
      Recent& recent = recent_[(predicate.name * 2 + predicate.arity) % recent_.size()];
      if (recent.predicate != predicate) recent = {predicate, &look_up(predicate)};
      return *recent.lane;
    }

   private:
    struct Recent {
      Predicate predicate;
      Collector::Lane* lane = nullptr;
    };
    Collector::Lane& look_up(Predicate predicate);

    FactCollector& owner_;
    std::array<Recent, 1021> recent_{};
    NodeHashMap<Predicate, Collector::Lane*> all_;
  };
  Lanes& lanes() { return lanes_.local(*this); }

  // Afterwards each predicate's collector is empty and takes more rows, but through new lanes.
  FactSet finish();

 private:
  const Tuning& tuning_;
  std::mutex mutex_;
  NodeHashMap<Predicate, Collector> collectors_;
  PerThread<Lanes> lanes_;
};

struct ReadOptions {
  std::string base;  // by default, each file's own IRI
  bool strict = false;
  bool skip_invalid = false;
  // The scope of a file's blank nodes. Called at most once for each file, and only if it has any.
  std::function<uint64_t(const TextInput&)> blank_scope;
  SliceGate* gate = nullptr;
  // If set, it gets each file that a rule file imports or that has a context, with its number, and returns
  // its blank_scope.
  std::function<decltype(blank_scope)(const TextInput&, size_t)> on_import{};
  std::map<std::string, std::string> contexts{};  // for JSON-LD: the files that stand for URLs
};

// Calls `read` for 0 .. count-1, with about one file open for each thread. Of several faults, the one of the
// earliest file is thrown.
void for_each_file(size_t count, absl::FunctionRef<void(size_t)> read);

// The cause to report for an IRI that is not clean.
std::string why_unclean(std::string_view iri);

// The reading of one file: what every format's parser needs, and how it reports flaws.
class Reading {
 public:
  Reading(TextInput& input, Store& store, const ReadOptions& options, Monitor& monitor);

  TextInput& input() { return input_; }
  Dictionary& dictionary() { return *store_.dictionary; }
  Monitor& monitor() { return monitor_; }
  const Tuning& tuning() const { return store_.tuning; }
  const ReadOptions& options() const { return options_; }
  const std::string& base() const { return base_; }

  std::string blank_key(std::string_view label);

  // Call it in the file's order: a prefix's first declaration is the one that is kept.
  void declare_prefix(std::string_view prefix, std::string_view iri);
  const Prefixes& prefixes() const { return prefixes_; }

  // Each kind of flaw gets one warning a file, from finish(), which describes the first and counts the rest.
  // `position` orders flaws; `describe` is called only for one that is the first so far.
  enum class Flaw { slip, skipped, rest_skipped, filtered, remark, blank, ill_typed, valueless, recoded };
  using Describe = absl::FunctionRef<std::string(std::string_view cause)>;
  void note(Flaw flaw, uint64_t position, absl::FunctionRef<std::string()> describe);
  // Likewise, but a fault under --strict.
  void tolerate(Flaw flaw, uint64_t position, absl::FunctionRef<Fault()> fault);
  // Notes a literal whose datatype does not allow its text.
  void check_literal(std::string_view key, uint64_t position, Describe describe);
  void finish();

 private:
  struct Flaws {
    std::atomic<uint64_t> count = 0;
    std::atomic<uint64_t> position = ~uint64_t{0};
    std::string first;
  };
  struct Scope;

  TextInput& input_;
  Store& store_;
  const ReadOptions& options_;
  Monitor& monitor_;
  std::string base_;
  std::shared_ptr<Scope> scope_;
  std::mutex mutex_;
  std::array<Flaws, static_cast<size_t>(Flaw::recoded) + 1> flaws_;
  Prefixes prefixes_;
};

}  // namespace stoa
