#pragma once

#include <forward_list>
#include <mutex>
#include <vector>

#include "stoa/rows.h"
#include "storage/dictionary/dictionary.h"

namespace stoa {

// Rows of ids as the public interface's terms. Those point into pinned pages of the dictionary and into this
// object, so it stays where it is.
class DecodedRows {
 public:
  DecodedRows(Columns columns, size_t count, const Dictionary& dictionary);
  DecodedRows(const DecodedRows&) = delete;
  DecodedRows& operator=(const DecodedRows&) = delete;

  size_t count() const { return count_; }
  // Row after row.
  std::span<const RdfTerm> terms() const { return terms_; }

 private:
  size_t count_;
  std::vector<RdfTerm> terms_;
  std::forward_list<std::string> labels_;
  Pins pins_;
};

// A sink for rows of ids, which it decodes on the threads that bring them.
class RowDelivery {
 public:
  RowDelivery(const RowVisitor& visit, const Dictionary& dictionary)
      : visit_(visit), dictionary_(dictionary) {}

  bool operator()(Columns columns, size_t count) const;

 private:
  const RowVisitor& visit_;
  const Dictionary& dictionary_;
  mutable std::mutex mutex_;
};

}  // namespace stoa
