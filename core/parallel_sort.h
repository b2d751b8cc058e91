#pragma once

#include <algorithm>
#include <span>

#include "core/tasks.h"

namespace stoa {

// A merge sort, whose tasks start with `grain` items each.
template <class Item>
void sort_in_parallel(std::span<Item> all, size_t grain) {
  Item* items = all.data();
  for_each_range(all.size(), grain, [&](size_t begin, size_t end) { std::sort(items + begin, items + end); });
  for (size_t sorted = grain; sorted < all.size(); sorted *= 2) {
    for_each_range(all.size(), 2 * sorted, [&](size_t begin, size_t end) {
      std::inplace_merge(items + begin, items + std::min(begin + sorted, end), items + end);
    });
  }
}

}  // namespace stoa
