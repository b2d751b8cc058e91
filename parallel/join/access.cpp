#include "parallel/join/access.h"

namespace stoa {
namespace {

bool starts_with_known(const Order& order, const KnownColumns& known) {
  return std::ranges::is_partitioned(order, [&](uint32_t column) { return known[column]; });
}

bool natural_serves(const KnownColumns& known) { return std::ranges::is_partitioned(known, std::identity()); }

}  // namespace

KnownColumns known_columns(const Source& source, const std::vector<bool>& bound) {
  KnownColumns known;
  for (const Term term : source.terms) known.push_back(!term.is_variable || bound[term.value]);
  return known;
}

bool has_order_for(const Segment& segment, const KnownColumns& known) {
  return natural_serves(known) || std::ranges::any_of(segment.orders(), [&](const Order& order) {
           return starts_with_known(order, known);
         });
}

Order order_for(const Segment& segment, const KnownColumns& known) {
  Order order = natural_order(segment.arity());
  if (natural_serves(known)) return order;
  for (const Order& other : segment.orders()) {
    if (starts_with_known(other, known)) return other;
  }
  // A rotation serves the most other look-ups: three of them do for all in three columns.
  for (size_t turn = 1; turn < order.size(); ++turn) {
    std::ranges::rotate(order, order.begin() + 1);
    if (starts_with_known(order, known)) return order;
  }
  order = natural_order(segment.arity());
  std::ranges::stable_partition(order, [&](uint32_t column) { return known[column]; });
  return order;
}

KnownColumns leading_columns(const Source& source, const Segment& segment, const KnownColumns& known) {
  if (!source.coarse_column || has_order_for(segment, known)) return known;
  KnownColumns wider = known;
  wider[*source.coarse_column] = true;
  return has_order_for(segment, wider) ? wider : known;
}

}  // namespace stoa
