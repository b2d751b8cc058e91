#pragma once

#include <cstdint>
#include <ranges>
#include <string>
#include <vector>

namespace stoa::link {

// A position among a source's entities, or among a column's values.
using Item = uint32_t;

// One field of all entities, each of which has any number of values. No value is empty.
class Column {
 public:
  // To the entity that is not ended yet.
  void add(std::string_view value) {
    if (!value.empty()) ends_.push_back((text_ += value).size());
  }
  void end_entity() { firsts_.push_back(static_cast<Item>(values())); }
  void append(const Column& other) {
    for (Item entity = 0; entity < other.entities(); ++entity) {
      for (const Item item : other.items_of(entity)) add(other[item]);
      end_entity();
    }
  }

  size_t entities() const { return firsts_.size() - 1; }
  size_t values() const { return ends_.size() - 1; }
  std::ranges::iota_view<Item, Item> items_of(Item entity) const {
    return {firsts_[entity], firsts_[entity + 1]};
  }
  std::string_view operator[](Item item) const {
    return std::string_view(text_).substr(ends_[item], ends_[item + 1] - ends_[item]);
  }

 private:
  std::string text_;
  std::vector<size_t> ends_{0};
  std::vector<Item> firsts_{0};
};

}  // namespace stoa::link
