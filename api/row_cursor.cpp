#include "api/row_cursor.h"

#include <utility>

#include "api/operation.h"
#include "core/assert.h"
#include "core/interruption.h"
#include "database/query_store.h"
#include "query/answer.h"

namespace stoa {
namespace {

constexpr size_t kMostQueuedBatches = 4;

}  // namespace

RowCursor::State::State(Query query, QueryStore::Facts facts, std::unique_ptr<Snapshot> snapshot,
                        Settings settings)
    : variables_(column_names(query)),
      snapshot_(std::move(snapshot)),
      settings_(std::move(settings)),
      forward_stop_(settings_.cancellation.token, [this] { stop_.request_stop(); }) {
  settings_.cancellation.token = stop_.get_token();
  producer_ = std::thread([this, query = std::move(query), facts]() mutable { produce(query, facts); });
}

RowCursor::State::~State() {
  stop_.request_stop();
  producer_.join();
}

void RowCursor::State::produce(Query& query, QueryStore::Facts facts) {
  std::exception_ptr failure;
  try {
    run_operation(settings_, [&](Monitor& monitor) {
      EntailedSchema entailed;
      QueryStore store(query, facts, snapshot_->store(), entailed, monitor);
      monitor.begin("answer");
      answer_in_rows(query, store.get(), facts == QueryStore::Facts::told, monitor,
                     [&](Columns columns, size_t count) {
                       if (count != 0)
                         put(std::make_unique<DecodedRows>(columns, count, *snapshot_->store().dictionary));
                       return true;
                     });
    });
  } catch (...) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  failure_ = failure;
  has_ended_ = true;
  has_news_.notify_one();
}

void RowCursor::State::put(std::unique_ptr<DecodedRows> rows) {
  std::unique_lock lock(mutex_);
  const auto fits = [&] { return queue_.size() < kMostQueuedBatches; };
  if (const auto deadline = settings_.cancellation.deadline) {
    has_room_.wait_until(lock, stop_.get_token(), *deadline, fits);
  } else {
    has_room_.wait(lock, stop_.get_token(), fits);
  }
  stop_if_interrupted();
  queue_.push_back(std::move(rows));
  has_news_.notify_one();
}

std::unique_ptr<DecodedRows> RowCursor::State::take() {
  std::unique_lock lock(mutex_);
  has_news_.wait(lock, [&] { return has_ended_ || !queue_.empty(); });
  if (failure_) std::rethrow_exception(failure_);
  if (queue_.empty()) return nullptr;
  std::unique_ptr<DecodedRows> rows = std::move(queue_.front());
  queue_.pop_front();
  has_room_.notify_one();
  return rows;
}

bool RowCursor::State::next() {
  if (current_ && ++position_ < current_->count()) return true;
  current_.reset();
  position_ = 0;
  current_ = take();
  return current_ != nullptr;
}

std::span<const RdfTerm> RowCursor::State::row() const {
  STOA_ASSERT(current_);
  return current_->terms().subspan(position_ * variables_.size(), variables_.size());
}

RowCursor::RowCursor(std::unique_ptr<State> state) : state_(std::move(state)) {}
RowCursor::RowCursor(RowCursor&&) noexcept = default;
RowCursor& RowCursor::operator=(RowCursor&&) noexcept = default;
RowCursor::~RowCursor() = default;

const std::vector<std::string>& RowCursor::variables() const { return state_->variables(); }
bool RowCursor::next() { return state_->next(); }
std::span<const RdfTerm> RowCursor::row() const { return state_->row(); }

}  // namespace stoa
