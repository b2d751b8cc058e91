#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <forward_list>
#include <functional>
#include <memory>
#include <mutex>
#include <stop_token>
#include <thread>
#include <vector>

#include "database/query_store.h"
#include "query/algebra/algebra.h"
#include "stoa/rows.h"
#include "storage/disk/snapshot.h"

namespace stoa {

// The executor pushes rows, and a cursor's user pulls them. So the query is an operation on a thread of its
// own, which fills a short queue and waits while that is full.
class RowCursor::State {
 public:
  State(Query query, QueryStore::Facts facts, std::unique_ptr<Snapshot> snapshot, Settings settings);
  ~State();
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  const std::vector<std::string>& variables() const { return variables_; }
  bool next();
  std::span<const RdfTerm> row() const;

 private:
  // The terms point into pinned pages of the snapshot's dictionary and into `labels`, so a batch stays where
  // it is.
  struct Rows {
    size_t count = 0;
    std::vector<RdfTerm> terms;  // row after row
    std::forward_list<std::string> labels;
    Pins pins;
  };

  void produce(Query& query, QueryStore::Facts facts);
  std::unique_ptr<Rows> decode(Columns columns, size_t count) const;
  void put(std::unique_ptr<Rows> rows);
  // Null at the end.
  std::unique_ptr<Rows> take();

  std::vector<std::string> variables_;
  std::unique_ptr<Snapshot> snapshot_;
  Settings settings_;
  std::stop_source stop_;  // the query obeys this one, which both the user's token and the destructor trigger
  std::stop_callback<std::function<void()>> forward_stop_;

  std::mutex mutex_;
  std::condition_variable_any has_room_;
  std::condition_variable has_news_;
  std::deque<std::unique_ptr<Rows>> queue_;
  bool has_ended_ = false;
  std::exception_ptr failure_;

  std::unique_ptr<Rows> current_;
  size_t position_ = 0;
  std::thread producer_;
};

}  // namespace stoa
