#pragma once

#include <absl/functional/function_ref.h>

#include <span>

#include "link/measures/metric.h"

namespace stoa::link {

// Lists that lie end to end.
template <class Member>
struct Lists {
  size_t size() const { return ends.size() - 1; }
  std::span<const Member> operator[](size_t list) const {
    return {members.data() + ends[list], members.data() + ends[list + 1]};
  }

  // `fill(put)` is called twice, and must call put(list, member) in the same way each time.
  template <class Fill>
  static Lists of(size_t lists, const Fill& fill) {
    Lists all{{}, std::vector<size_t>(lists + 2)};
    fill([&](size_t list, const Member&) { ++all.ends[list + 2]; });
    for (size_t i = 2; i < all.ends.size(); ++i) all.ends[i] += all.ends[i - 1];
    all.members.resize(all.ends.back());
    fill([&](size_t list, const Member& member) { all.members[all.ends[list + 1]++] = member; });
    all.ends.pop_back();
    return all;
  }

  std::vector<Member> members;
  std::vector<size_t> ends{0};
};

using Token = uint32_t;

// Each item's tokens, in order of their number. Those are given from the rarest on both sides to the
// commonest.
struct TokenSets {
  // Appends an item's tokens as exact codes or as hashes. Called on any thread.
  using Split = absl::FunctionRef<void(size_t side, Item item, std::vector<uint64_t>& tokens)>;

  TokenSets(const std::array<size_t, 2>& items, Split split);

  std::array<Lists<Token>, 2> sides;
  std::vector<uint32_t> frequencies;
};

size_t count_shared(std::span<const Token> a, std::span<const Token> b);

// Finds the targets that may share enough tokens with a source. Two such sets share one of their first few
// tokens; the filters on size, position and bits only pass over sets that cannot share enough.
//
// `need(a, b)` is for sets of these sizes. It is symmetric, and does not fall as a size grows.
Metric::Probe prefix_index(const TokenSets& sets, const std::function<double(double a, double b)>& need);

}  // namespace stoa::link
