#pragma once

#include <absl/functional/function_ref.h>

#include <array>
#include <cstring>
#include <deque>
#include <span>
#include <string>

#include "loaders/reading.h"
#include "storage/directory/symbols.h"

namespace stoa {

struct Statement {
  TermId subject, predicate, object;
  TermId graph;  // kNoTerm in the default graph
};

// Takes a parser's statements, on any thread. Returns false if no more are wanted.
using StatementSink = absl::FunctionRef<bool(std::span<const Statement>)>;

// Gathers one task's statements, to intern their terms a batch at a time.
class StatementBatch {
 public:
  StatementBatch(Dictionary& dictionary, StatementSink sink) : dictionary_(dictionary), sink_(sink) {}
  StatementBatch(Reading& reading, StatementSink sink)
      : dictionary_(reading.dictionary()), sink_(sink), gate_(reading.options().gate) {}

  // Keeps a key alive until the statement that it is for has been passed on.
  std::string_view hold(std::string key) { return held_.emplace_back(std::move(key)); }

  // The keys must stay valid until flush(). An empty graph is the default one.
  void add(std::string_view subject, std::string_view predicate, std::string_view object,
           std::string_view graph = {}) {
    if (subject != keys_[subject_]) keys_[subject_ = key_count_++] = subject;
    if (graph != keys_[graph_]) keys_[graph_ = graph.empty() ? 0 : key_count_++] = graph;
    uint32_t& recent = predicates_[slot_of(predicate)];
    if (predicate != keys_[recent]) keys_[recent = key_count_++] = predicate;
    statements_[count_++] = {subject_, recent, key_count_, graph_};
    keys_[key_count_++] = object;
    if (count_ == kStatements) flush();
  }

  // For keys that do not last.
  void add_copy(std::string_view subject, std::string_view predicate, std::string_view object,
                std::string_view graph = {}) {
    const std::string_view all = hold(std::string(subject).append(predicate).append(object).append(graph));
    const std::string_view rest = all.substr(subject.size() + predicate.size());
    add(all.substr(0, subject.size()), all.substr(subject.size(), predicate.size()),
        rest.substr(0, object.size()), rest.substr(object.size()));
  }

  void flush();
  bool wanted() const { return wanted_; }

 private:
  static constexpr size_t kStatements = 256;
  static constexpr unsigned kSlotBits = 7;

  // By its end, where the properties of one vocabulary differ.
  static size_t slot_of(std::string_view predicate) {
    uint64_t end = 0;
    if (predicate.size() >= sizeof end)
      std::memcpy(&end, &predicate[predicate.size() - sizeof end], sizeof end);
    return (end + predicate.size()) * 0x9E3779B97F4A7C15 >> (64 - kSlotBits);
  }

  Dictionary& dictionary_;
  StatementSink sink_;
  SliceGate* gate_ = nullptr;
  bool wanted_ = true;
  std::deque<std::string> held_;
  // Until flush(), a statement holds positions in keys_. Position 0 is the empty key, and kNoTerm.
  std::array<Statement, kStatements> statements_{};
  std::array<std::string_view, 4 * kStatements + 1> keys_{};
  std::array<uint32_t, 1U << kSlotBits> predicates_{};  // a batch has few, and interns each about once
  uint32_t count_ = 0;
  uint32_t key_count_ = 1;
  uint32_t subject_ = 0;
  uint32_t graph_ = 0;
};

// Files statements under their class or property, and those of named graphs as quads.
class GraphSink {
 public:
  // Statements without a graph go to `graph`, which is kNoTerm for the default one.
  GraphSink(Dictionary& dictionary, FactCollector& facts, TermId graph);

  bool operator()(std::span<const Statement> statements) const;

 private:
  FactCollector& facts_;
  TermId type_;
  TermId quad_;
  TermId graph_;
};

}  // namespace stoa
