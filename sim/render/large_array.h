#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <new>
#include <vector>

namespace spokecity {

/// Asks for huge pages. Rays read hundreds of megabytes at random, and with small pages much of
/// their time goes on translating addresses.
template <typename Value>
struct HugePageAllocator {
  using value_type = Value;

  Value* allocate(std::size_t count) {
    constexpr std::size_t page = std::size_t{2} << 20;
    if (count * sizeof(Value) < page) return allocate_bytes(64, count * sizeof(Value));
    Value* memory = allocate_bytes(page, count * sizeof(Value));
    // Only advice: the memory works without it.
    madvise(memory, count * sizeof(Value) / page * page, MADV_HUGEPAGE);
    return memory;
  }
  void deallocate(Value* memory, std::size_t /*count*/) { std::free(memory); }

  /// Leaves new values unset, so that the threads which fill them share the cost of their pages.
  static void construct(Value* place) { new (place) Value; }

  bool operator==(const HugePageAllocator&) const = default;

 private:
  static Value* allocate_bytes(std::size_t alignment, std::size_t size) {
    void* memory = std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
    if (memory == nullptr) throw std::bad_alloc();
    return static_cast<Value*>(memory);
  }
};

template <typename Value>
using LargeArray = std::vector<Value, HugePageAllocator<Value>>;

}  // namespace spokecity
