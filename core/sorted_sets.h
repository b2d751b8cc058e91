#pragma once

#include <algorithm>
#include <vector>

namespace stoa {

// Sorts, and drops repeats.
template <class Item>
void make_set(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

// Moves out the items that pass the test. Both they and the rest keep their order.
template <class Item, class Test>
std::vector<Item> take_if(std::vector<Item>& items, const Test& is_wanted) {
  const auto wanted =
      std::ranges::stable_partition(items, [&](const Item& item) { return !is_wanted(item); });
  std::vector<Item> taken(std::make_move_iterator(wanted.begin()), std::make_move_iterator(wanted.end()));
  items.erase(wanted.begin(), wanted.end());
  return taken;
}

}  // namespace stoa
