#include "query/filtration/assembly.h"

namespace stoa::filtration {
namespace {

using namespace horn;
using Kind = Mark::Kind;
using Marks = std::span<const Mark>;

// The open marks at one end of a demand.
using End = std::pair<uint32_t, Kind>;
End end_of(const Mark& mark) { return {mark.demand, mark.kind}; }

std::vector<Marks> open_ends(const Piece& piece) {
  std::vector<Marks> ends;
  for (auto at = piece.marks.begin(); at != piece.marks.end();) {
    const auto next = std::ranges::upper_bound(at, piece.marks.end(), end_of(*at), {}, end_of);
    if (at->is_open()) ends.emplace_back(at, next);
    at = next;
  }
  return ends;
}

// Whether the demand can be met though nothing of it stays open.
bool is_met(const Piece& piece, uint32_t demand) {
  const auto first = std::ranges::lower_bound(piece.marks, demand, {}, &Mark::demand);
  return first != piece.marks.end() && first->demand == demand && !first->is_open();
}

// Whether the piece has the other half of this mark's path.
bool meets(Mark mark, const Piece& piece) {
  if (!mark.is_here()) return false;
  mark.kind = mark.kind == Kind::forward ? Kind::backward : Kind::forward;
  return std::ranges::binary_search(piece.marks, mark);
}

bool has_node(const Piece& piece, Node node) { return std::ranges::binary_search(piece.nodes, node); }

// Each open end in turn either goes up, or meets another part.
class Assembly {
 public:
  explicit Assembly(std::span<const Demand> demands) : demands_(demands) {}

  std::vector<Piece> run(const std::vector<Piece>& parts, const Roles& roles) const {
    std::vector<Piece> pieces;
    std::vector<Draft> open;
    for (const Piece& part : parts) open.push_back({part});
    for (std::set<Draft> tried; !open.empty();) {
      Draft draft = std::move(open.back());
      open.pop_back();
      if (!tried.insert(draft).second) continue;
      require_few_pieces(tried.size());
      const auto rises = [&](Marks end) {
        return is_met(draft.piece, end[0].demand) || !lift(end, roles).empty();
      };
      std::vector<Marks> ends = open_ends(draft.piece);
      const auto undecided =
          std::ranges::stable_partition(ends, [&](Marks end) { return is_decided(end[0], draft); });
      if (!std::all_of(ends.begin(), undecided.begin(), rises)) continue;
      if (undecided.empty()) {
        pieces.push_back({draft.piece.nodes, lift(draft.piece.marks, roles)});
      } else if (!join_parts(draft, undecided[0], parts, open) && rises(undecided[0])) {
        draft.left.push_back(end_of(undecided[0][0]));
        make_set(draft.left);
        open.push_back(std::move(draft));
      }
    }
    return pieces;
  }

 private:
  // A piece that is still being put together, and the ends that it has left to go up.
  struct Draft {
    Piece piece;
    std::vector<End> left;  // ascending

    auto operator<=>(const Draft&) const = default;
  };

  // The marks as they are at the parent, across an edge with these roles.
  std::vector<Mark> lift(Marks marks, const Roles& roles) const {
    std::vector<Mark> lifted;
    for (const Mark& mark : marks) {
      if (!mark.is_here()) {
        lifted.push_back(mark);
        continue;
      }
      const bool forward = mark.kind == Kind::forward;
      for (const auto& [from, role, to] : demands_[mark.demand].ways[mark.way].automaton->transitions) {
        if ((forward ? from : to) == mark.state && has(roles, forward ? inverse(role) : role))
          lifted.push_back({mark.demand, mark.kind, mark.way, Passage::kHere, forward ? to : from});
      }
    }
    make_set(lifted);
    return lifted;
  }

  bool is_decided(const Mark& mark, const Draft& draft) const {
    const Demand& demand = demands_[mark.demand];
    const Node other = mark.kind == Kind::forward ? demand.object : demand.subject;
    return other == kNoNode || has_node(draft.piece, other) ||
           std::ranges::count(draft.left, end_of(mark)) != 0;
  }

  // Adds a draft for each part that the end meets. A part that asks for nothing else is as good as any other
  // match of its nodes, so it is taken alone, and the result is true. That keeps a star to one piece.
  bool join_parts(const Draft& draft, Marks end, const std::vector<Piece>& parts,
                  std::vector<Draft>& out) const {
    const size_t before = out.size();
    for (const Piece& part : parts) {
      if (std::ranges::any_of(part.nodes, [&](Node node) { return has_node(draft.piece, node); }) ||
          std::ranges::none_of(end, [&](const Mark& mark) { return meets(mark, part); }))
        continue;
      const bool settles = std::ranges::all_of(part.marks, [&](const Mark& mark) {
        return demands_[mark.demand].is_plain() && (!mark.is_open() || mark.demand == end[0].demand);
      });
      if (settles) out.resize(before);
      Piece& both = out.emplace_back(draft).piece;
      both.nodes.insert(both.nodes.end(), part.nodes.begin(), part.nodes.end());
      both.marks.insert(both.marks.end(), part.marks.begin(), part.marks.end());
      make_set(both.nodes);
      close(both, demands_);
      if (settles) return true;
    }
    return false;
  }

  std::span<const Demand> demands_;
};

}  // namespace

void close(Piece& piece, std::span<const Demand> demands) {
  make_set(piece.marks);
  std::vector<Mark> closed;
  for (const Mark& mark : piece.marks) {
    if (mark.kind == Kind::forward && meets(mark, piece))
      closed.push_back({mark.demand, Kind::holds, mark.way});
  }
  if (closed.empty()) return;
  std::erase_if(piece.marks, [&](const Mark& mark) {
    return mark.is_open() && std::ranges::any_of(closed, [&](const Mark& held) {
             return held.demand == mark.demand && (held.way == mark.way || demands[held.demand].is_plain());
           });
  });
  piece.marks.insert(piece.marks.end(), closed.begin(), closed.end());
  make_set(piece.marks);
}

std::vector<Piece> assemble(const std::vector<Piece>& parts, const Roles& roles,
                            std::span<const Demand> demands) {
  return Assembly(demands).run(parts, roles);
}

}  // namespace stoa::filtration
