#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "stoa/rows.h"

namespace stoa::python {

// Memory that Python reads in place, through the buffer protocol.
class Bytes {
 public:
  // It touches none of its room before that is used.
  explicit Bytes(size_t capacity);

  char* data() const { return data_.get(); }
  size_t size() const { return size_; }
  size_t room() const { return capacity_ - size_; }
  // Throws unless it has the room.
  void append(const void* bytes, size_t count);

 private:
  struct Unmap {
    void operator()(char* data) const;
    size_t bytes;
  };

  std::unique_ptr<char, Unmap> data_;
  size_t capacity_;
  size_t size_ = 0;
};

// Rows as columns of text, in the layout of Arrow's large strings. They are gathered without the GIL.
class TextColumns {
 public:
  void add(std::span<const RdfTerm> terms, size_t rows);

  // For each column, its datatypes and its chunks. The empty datatype stands for what is no literal. A chunk
  // is its number of rows, and Bytes for their validity, offsets and text.
  pybind11::list take();

 private:
  struct Chunk {
    Chunk(size_t rows, size_t text_bytes);

    size_t rows = 0;
    Bytes validity;
    Bytes offsets;
    Bytes text;
  };

  struct Column {
    void add(const RdfTerm& term);

    std::vector<Chunk> chunks;
    std::set<std::string, std::less<>> datatypes;
    const std::string* last_datatype = nullptr;
  };

  std::vector<Column> columns_;
};

}  // namespace stoa::python
