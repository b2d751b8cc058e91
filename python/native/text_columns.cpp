#include "python/native/text_columns.h"

#include <pybind11/stl.h>
#include <sys/mman.h>

#include <cstring>

namespace stoa::python {

namespace py = pybind11;

void Bytes::Unmap::operator()(char* data) const { ::munmap(data, bytes); }

// Page faults would cost more than all else, were the large ones not in huge pages.
Bytes::Bytes(size_t capacity) : data_(nullptr, Unmap{capacity}), capacity_(capacity) {
  void* memory = ::mmap(nullptr, capacity, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::bad_alloc();
  ::madvise(memory, capacity, MADV_HUGEPAGE);
  data_.reset(static_cast<char*>(memory));
}

void Bytes::append(const void* bytes, size_t count) {
  if (count > room()) throw std::length_error("the bytes have no room");
  if (count != 0) std::memcpy(data() + size_, bytes, count);
  size_ += count;
}

TextColumns::Chunk::Chunk(size_t rows, size_t text_bytes)
    : validity(rows / 8 + 1), offsets(rows * sizeof(int64_t)), text(text_bytes) {
  const int64_t start = 0;
  offsets.append(&start, sizeof start);
}

void TextColumns::Column::add(const RdfTerm& term) {
  const std::string_view mark = term.kind == RdfTerm::Kind::blank ? "_:" : "";
  const size_t bytes = mark.size() + term.lexical.size();
  if (chunks.empty() || chunks.back().offsets.room() == 0 || chunks.back().text.room() < bytes) {
    constexpr size_t kBytesForARow = 64;
    const size_t rows = chunks.empty() ? 1 << 12 : 1 << 18;
    chunks.emplace_back(rows, std::max(rows * kBytesForARow, bytes));
  }
  Chunk& chunk = chunks.back();
  chunk.text.append(mark.data(), mark.size());
  chunk.text.append(term.lexical.data(), term.lexical.size());
  const auto end = static_cast<int64_t>(chunk.text.size());
  chunk.offsets.append(&end, sizeof end);
  const size_t row = chunk.rows++;
  if (row % 8 == 0) chunk.validity.append("", 1);
  if (term.kind == RdfTerm::Kind::unbound) return;
  reinterpret_cast<uint8_t*>(chunk.validity.data())[row / 8] |= 1U << (row % 8);
  if (last_datatype == nullptr || *last_datatype != term.datatype)
    last_datatype = &*datatypes.emplace(term.datatype).first;
}

void TextColumns::add(std::span<const RdfTerm> terms, size_t rows) {
  columns_.resize(terms.size() / rows);
  for (size_t c = 0; c < columns_.size(); ++c) {
    for (size_t i = c; i < terms.size(); i += columns_.size()) columns_[c].add(terms[i]);
  }
}

py::list TextColumns::take() {
  py::list columns;
  for (Column& column : std::exchange(columns_, {})) {
    py::list chunks;
    for (Chunk& chunk : column.chunks)
      chunks.append(py::make_tuple(chunk.rows, std::move(chunk.validity), std::move(chunk.offsets),
                                   std::move(chunk.text)));
    columns.append(py::make_tuple(std::vector(column.datatypes.begin(), column.datatypes.end()), chunks));
  }
  return columns;
}

}  // namespace stoa::python
