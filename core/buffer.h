#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <span>
#include <type_traits>
#include <utility>

#include "core/memory.h"

namespace stoa {

// A growable array of plain values that are not initialised. Unlike a vector it touches no memory before
// its owner does, so threads can fill it in parallel and a stored run can leave most of it unread.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(size_t size) { resize(size); }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    swap(other);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() { std::free(data_); }

  static Buffer zeroed(size_t size) {
    claim_memory(size * sizeof(T));
    Buffer buffer;
    buffer.data_ = checked(std::calloc(std::max<size_t>(size, 1), sizeof(T)));
    buffer.size_ = buffer.capacity_ = size;
    return buffer;
  }

  T* data() { return data_; }
  const T* data() const { return data_; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T& operator[](size_t i) { return data_[i]; }
  const T& operator[](size_t i) const { return data_[i]; }

  void resize(size_t size) {
    if (size > capacity_) {
      const size_t capacity = std::max(size, 2 * capacity_);
      claim_memory(capacity * sizeof(T));
      data_ = checked(std::realloc(data_, capacity * sizeof(T)));
      capacity_ = capacity;
    }
    size_ = size;
  }

  // Adds room for `count` values and returns where they go.
  T* extend(size_t count) {
    resize(size_ + count);
    return data_ + (size_ - count);
  }

  void append(std::span<const T> values) {
    if (!values.empty()) std::memcpy(extend(values.size()), values.data(), values.size_bytes());
  }

 private:
  static T* checked(void* memory) {
    if (memory == nullptr) throw std::bad_alloc();
    return static_cast<T*>(memory);
  }

  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  T* data_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace stoa
