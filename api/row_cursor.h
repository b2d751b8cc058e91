#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <stop_token>
#include <thread>
#include <vector>

#include "api/decoded_rows.h"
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
  void produce(Query& query, QueryStore::Facts facts);
  void put(std::unique_ptr<DecodedRows> rows);
  // Null at the end.
  std::unique_ptr<DecodedRows> take();

  std::vector<std::string> variables_;
  std::unique_ptr<Snapshot> snapshot_;
  Settings settings_;
  std::stop_source stop_;  // the query obeys this one, which both the user's token and the destructor trigger
  std::stop_callback<std::function<void()>> forward_stop_;

  std::mutex mutex_;
  std::condition_variable_any has_room_;
  std::condition_variable has_news_;
  std::deque<std::unique_ptr<DecodedRows>> queue_;
  bool has_ended_ = false;
  std::exception_ptr failure_;

  std::unique_ptr<DecodedRows> current_;
  size_t position_ = 0;
  std::thread producer_;
};

}  // namespace stoa
