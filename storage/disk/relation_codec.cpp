#include "storage/disk/relation_codec.h"

#include <cmath>

#include "core/limits.h"

namespace stoa {
namespace {

constexpr float kFanOutScale = 16;
// Added to the kind of the run in natural order.
constexpr uint64_t kStartsWithResources = 2;

void put_segment(std::string& out, const Segment& segment, LocateRun locate) {
  put_number(out, segment.arity());
  put_number(out, segment.size());
  for (uint32_t c = 0; c < segment.arity(); ++c) {
    put_number(out, static_cast<uint64_t>(std::round(segment.fan_out(c) * kFanOutScale)));
  }
  const std::vector<Order> orders = segment.orders();
  put_number(out, orders.size());
  for (const Order& order : orders) {
    for (const uint32_t column : order) put_number(out, column);
    const BlockSource::Identity identity = locate(segment.in_order(order, kDefaultTuning));
    const bool has_resources = order == orders[0] && segment.starts_with_resources();
    put_number(out, static_cast<uint64_t>(identity.kind) + (has_resources ? kStartsWithResources : 0));
    for (const uint64_t number : {identity.id, identity.block_rows, identity.bytes}) put_number(out, number);
  }
}

BlockSource::Kind kind_of(uint64_t number, uint32_t arity) {
  if (number == static_cast<uint64_t>(BlockSource::Kind::blocks)) return BlockSource::Kind::blocks;
  if (number == static_cast<uint64_t>(BlockSource::Kind::closure) && arity == 2)
    return BlockSource::Kind::closure;
  throw Damage("a run is of an unknown kind");
}

SegmentPtr get_segment(ByteReader& in, uint64_t format_version, OpenRun open) {
  const auto arity = static_cast<uint32_t>(in.number_below(limits::kStoredArity + 1));
  const uint64_t rows = in.number_below(limits::kRowsInRelation + 1);
  std::vector<float> fan_outs(arity);
  for (float& fan_out : fan_outs) fan_out = static_cast<float>(in.number()) / kFanOutScale;
  std::vector<std::pair<Order, RunPtr>> runs;
  bool starts_with_resources = false;
  for (uint64_t count = in.number(); count != 0; --count) {
    Order order(arity);
    for (uint32_t& column : order) column = static_cast<uint32_t>(in.number_below(arity));
    const uint64_t marks = format_version == 1 ? 0 : in.number();
    const BlockSource::Kind kind = kind_of(marks & ~kStartsWithResources, arity);
    if (runs.empty()) starts_with_resources = (marks & kStartsWithResources) != 0;
    const BlockSource::Identity identity{in.number(), in.number(), in.number(), kind};
    if (identity.block_rows == 0 || (kind == BlockSource::Kind::closure && identity.bytes == 0))
      throw Damage("a run has empty blocks");
    runs.emplace_back(order, std::make_shared<Run>(arity, rows, open(identity, rows)));
  }
  if (runs.empty() || runs[0].first != natural_order(arity)) throw Damage("a segment lacks its first run");
  SegmentPtr segment = std::make_shared<Segment>(runs[0].second, std::vector(runs.begin() + 1, runs.end()),
                                                 std::move(fan_outs));
  if (starts_with_resources) segment->note_starts_with_resources();
  return segment;
}

}  // namespace

std::vector<const Segment*> segments_of(std::span<const Relation* const> relations) {
  std::vector<const Segment*> segments;
  HashSet<const Segment*> seen;
  for (const Relation* relation : relations) {
    for (const Part& part : relation->parts()) {
      if (seen.insert(part.rows.get()).second) segments.push_back(part.rows.get());
      for (const SegmentPtr& dead : part.dead) {
        if (seen.insert(dead.get()).second) segments.push_back(dead.get());
      }
    }
  }
  return segments;
}

std::vector<const Run*> runs_of(std::span<const Relation* const> relations) {
  std::vector<const Run*> runs;
  for (const Segment* segment : segments_of(relations)) {
    for (const Order& order : segment->orders()) runs.push_back(&segment->in_order(order, kDefaultTuning));
  }
  return runs;
}

RelationEncoder::RelationEncoder(std::string& out, std::span<const Relation* const> relations,
                                 LocateRun locate)
    : out_(out) {
  const std::vector<const Segment*> segments = segments_of(relations);
  put_number(out, segments.size());
  for (const Segment* segment : segments) {
    positions_.emplace(segment, positions_.size());
    put_segment(out, *segment, locate);
  }
}

void RelationEncoder::put(const Relation& relation) {
  put_number(out_, relation.parts().size());
  for (const Part& part : relation.parts()) {
    put_number(out_, positions_.at(part.rows.get()));
    put_number(out_, part.dead.size());
    for (const SegmentPtr& dead : part.dead) put_number(out_, positions_.at(dead.get()));
  }
}

RelationDecoder::RelationDecoder(ByteReader& in, uint64_t format_version, OpenRun open) : in_(in) {
  for (uint64_t count = in.number(); count != 0; --count)
    segments_.push_back(get_segment(in, format_version, open));
}

SegmentPtr RelationDecoder::get_position(uint32_t arity) {
  const SegmentPtr& segment = segments_[in_.number_below(segments_.size())];
  if (segment->arity() != arity) throw Damage("a segment has the wrong arity");
  return segment;
}

Relation RelationDecoder::get(uint32_t arity) {
  Relation relation(arity);
  for (uint64_t parts = in_.number(); parts != 0; --parts) {
    Part part{get_position(arity), {}, 0};
    for (uint64_t dead = in_.number(); dead != 0; --dead) part.dead.push_back(get_position(arity));
    relation.append(std::move(part));
  }
  return relation;
}

}  // namespace stoa
