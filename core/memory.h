#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <string>

// The memory budget. It bounds the resident size of the whole process, which is what the kernel judges.
namespace stoa {

// Work that does not fit. It is no Fault, so that nothing takes it for bad input and carries on.
class MemoryShortage : public std::bad_alloc {
 public:
  MemoryShortage(uint64_t needed, uint64_t budget);
  const char* what() const noexcept override { return message_->c_str(); }

 private:
  std::shared_ptr<const std::string> message_;
};

// Sets the budget while it lives; 0 sets none. Of several, the least holds.
class MemoryBudget {
 public:
  explicit MemoryBudget(uint64_t bytes);
  ~MemoryBudget();
  MemoryBudget(const MemoryBudget&) = delete;
  MemoryBudget& operator=(const MemoryBudget&) = delete;

 private:
  uint64_t bytes_;
};

// While one lives, no thread is refused memory: for code that an exception must not pass through.
class MemoryExemption {
 public:
  MemoryExemption();
  ~MemoryExemption();
  MemoryExemption(const MemoryExemption&) = delete;
  MemoryExemption& operator=(const MemoryExemption&) = delete;
};

// Where none is set, most of the cgroup's limit or of the machine's memory.
uint64_t memory_budget();
uint64_t resident_memory();

// Call it before taking memory. Throws MemoryShortage if that would pass the budget. It looks at the resident
// size only once for each megabyte that a thread claims.
void claim_memory(size_t bytes);

// For work that only saves time: whether it is slight, or leaves the process within this share of the budget.
bool can_spare_memory(size_t bytes, double share);

// Hands the allocator's free pages back to the kernel.
void release_free_memory();

}  // namespace stoa
