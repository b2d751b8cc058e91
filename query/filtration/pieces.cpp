#include "query/filtration/pieces.h"

#include <fmt/core.h>

#include <deque>
#include <ranges>

namespace stoa::filtration {
namespace {

using namespace horn;
using Kind = Mark::Kind;
using Marks = std::span<const Mark>;

constexpr TermId kHere = Passage::kHere;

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

// Works up from the leaves, to a fixpoint. A piece crosses one edge at a time, and all its open paths cross
// with it: so no fork, cycle or set of roles is matched that the unfolded tree lacks.
class Search {
 public:
  Search(std::span<const Demand> demands, Node nodes, const Trees& trees)
      : demands_(demands), nodes_(nodes), trees_(trees) {}

  Pieces run() {
    for (const Base& base : trees_.bases()) {
      for (const Edge* edge : unnamed_edges(*base.root)) enter(edge, nullptr);
    }
    const Roles no_roles;
    if (trees_.something() != nullptr) visit(*trees_.something()).entrances.push_back(&no_roles);
    for (size_t i = 0; i < queue_.size(); ++i) {
      for (const Edge* edge : unnamed_edges(*queue_[i]->witness)) enter(edge, queue_[i]);
    }
    for (; !queue_.empty(); queue_.pop_back()) {
      Site& site = *queue_.back();
      site.queued = false;
      process(site);
    }
    for (uint32_t base = 0; base < trees_.bases().size(); ++base) {
      for (const Edge* edge : unnamed_edges(*trees_.bases()[base].root)) {
        for (const Piece* piece : lifted_by(*edge)) found_[*piece].push_back(base);
      }
    }
    for (auto& [piece, bases] : found_) make_set(bases);
    return std::move(found_);
  }

 private:
  // A witness, and the pieces that it hands up over each set of roles by which it is entered.
  struct Site {
    const Witness* witness = nullptr;
    std::vector<const Roles*> entrances;
    std::vector<Site*> parents;
    absl::node_hash_map<const Roles*, absl::flat_hash_set<const Piece*>> lifted;
    bool queued = true;
  };

  // A piece that is still being put together, and the ends that it has left to go up.
  struct Draft {
    Piece piece;
    std::vector<End> left;
  };

  Site& visit(const Witness& witness) {
    const auto [entry, added] = sites_.try_emplace(&witness, Site{&witness});
    if (added) queue_.push_back(&entry->second);
    return entry->second;
  }

  void enter(const Edge* edge, Site* parent) {
    Site& site = visit(*edge->child);
    if (site.lifted.try_emplace(edge->roles).second) site.entrances.push_back(edge->roles);
    if (parent != nullptr) site.parents.push_back(parent);
  }

  const absl::flat_hash_set<const Piece*>& lifted_by(const Edge& edge) const {
    return sites_.at(edge.child).lifted.at(edge.roles);
  }

  const Automaton& automaton(const Mark& mark) const {
    return *demands_[mark.demand].ways[mark.way].automaton;
  }

  void process(Site& site) {
    const std::vector<Piece> parts = parts_at(*site.witness);
    bool grew = false;
    for (const Roles* roles : site.entrances) {
      for (Piece& piece : assemble(parts, *roles)) {
        if (std::ranges::any_of(piece.marks, &Mark::is_here)) {
          grew = site.lifted[roles].insert(&*rising_.insert(std::move(piece)).first).second || grew;
        } else {
          found_.try_emplace(std::move(piece));
        }
      }
    }
    require_few_pieces(rising_.size() + found_.size());
    if (!grew) return;
    for (Site* parent : site.parents) {
      if (!std::exchange(parent->queued, true)) queue_.push_front(parent);
    }
  }

  // Each blank node alone on the witness, and what its children hand up.
  std::vector<Piece> parts_at(const Witness& witness) {
    std::vector<const Piece*> risen;
    for (const Edge* edge : unnamed_edges(witness))
      std::ranges::copy(lifted_by(*edge), std::back_inserter(risen));
    make_set(risen);
    std::vector<Piece> parts;
    for (const Piece* piece : risen) parts.push_back(*piece);
    for (Node node = 0; node < nodes_; ++node) {
      if (std::optional<Piece> piece = alone(node, witness)) parts.push_back(std::move(*piece));
    }
    for (Piece& part : parts) {
      follow_passages(part, witness);
      close(part);
    }
    make_set(parts);
    return parts;
  }

  std::optional<Piece> alone(Node node, const Witness& witness) const {
    Piece piece{{node}};
    std::vector<Mark>& marks = piece.marks;
    for (uint32_t d = 0; d < demands_.size(); ++d) {
      const Demand& demand = demands_[d];
      if (demand.object == node && demand.ways.empty()) return std::nullopt;
      if (demand.subject == node) {
        const size_t before = marks.size();
        add_classes(d, witness, marks);
        for (uint32_t way = 0; way < demand.ways.size(); ++way) marks.push_back({d, Kind::forward, way});
        if (marks.size() == before || witness.is(kData)) return std::nullopt;
      }
      for (uint32_t way = 0; demand.object == node && way < demand.ways.size(); ++way) {
        const std::vector<bool>& accepts = demand.ways[way].automaton->accepts;
        for (Automaton::State state = 0; state < accepts.size(); ++state) {
          if (accepts[state]) marks.push_back({d, Kind::backward, way, kHere, state});
        }
      }
    }
    return piece;
  }

  void add_classes(uint32_t demand, const Witness& witness, std::vector<Mark>& marks) const {
    const auto& classes = demands_[demand].classes;
    const auto add = [&](Concept type) {
      if (!witness.is(type) || !classes.contains(type)) return;
      for (const TermId term : classes.at(type)) marks.push_back({demand, Kind::has_class, 0, term});
    };
    if (classes.size() < witness.types.size()) {
      std::ranges::for_each(classes | std::views::keys, add);
    } else {
      std::ranges::for_each(witness.types, add);
    }
  }

  // Lets the open paths run on through the witness's subtree, back to it or to a nominal.
  void follow_passages(Piece& piece, const Witness& witness) {
    const bool only_loops = !trees_.theory().has_nominals() && trees_.tbox().selves.empty();
    for (size_t i = piece.marks.size(); i-- > 0;) {
      const Mark mark = piece.marks[i];
      if (!mark.is_here() || (only_loops && automaton(mark).transitions.size() <= 1)) continue;
      Passages& passages =
          passages_.try_emplace(&automaton(mark), trees_.tbox(), automaton(mark)).first->second;
      for (const auto& [from, first, to, last] : passages.within(witness)) {
        if (mark.kind == Kind::forward && from == kHere && first == mark.state)
          piece.marks.push_back({mark.demand, mark.kind, mark.way, to, last});
        if (mark.kind == Kind::backward && to == kHere && last == mark.state)
          piece.marks.push_back({mark.demand, mark.kind, mark.way, from, first});
      }
    }
  }

  // Puts the marks in order, and joins the halves of paths that meet here.
  void close(Piece& piece) const {
    make_set(piece.marks);
    std::vector<Mark> closed;
    for (const Mark& mark : piece.marks) {
      if (mark.kind == Kind::forward && meets(mark, piece))
        closed.push_back({mark.demand, Kind::holds, mark.way});
    }
    if (closed.empty()) return;
    std::erase_if(piece.marks, [&](const Mark& mark) {
      return mark.is_open() && std::ranges::any_of(closed, [&](const Mark& held) {
               return held.demand == mark.demand &&
                      (held.way == mark.way || demands_[held.demand].is_plain());
             });
    });
    piece.marks.insert(piece.marks.end(), closed.begin(), closed.end());
    make_set(piece.marks);
  }

  // The marks as they are at the parent, across an edge with these roles.
  std::vector<Mark> lift(Marks marks, const Roles& roles) const {
    std::vector<Mark> lifted;
    for (const Mark& mark : marks) {
      if (!mark.is_here()) {
        lifted.push_back(mark);
        continue;
      }
      const bool forward = mark.kind == Kind::forward;
      for (const auto& [from, role, to] : automaton(mark).transitions) {
        if ((forward ? from : to) == mark.state && has(roles, forward ? inverse(role) : role))
          lifted.push_back({mark.demand, mark.kind, mark.way, kHere, forward ? to : from});
      }
    }
    make_set(lifted);
    return lifted;
  }

  // The pieces that the parts make up and that can cross the edge. Each open end in turn either goes up, or
  // meets another part.
  std::vector<Piece> assemble(const std::vector<Piece>& parts, const Roles& roles) const {
    std::vector<Piece> pieces;
    std::vector<Draft> open;
    for (const Piece& part : parts) open.push_back({part});
    for (size_t tried = 0; !open.empty(); ++tried) {
      require_few_pieces(tried);
      Draft draft = std::move(open.back());
      open.pop_back();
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
        open.push_back(std::move(draft));
      }
    }
    return pieces;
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
      close(both);
      if (settles) return true;
    }
    return false;
  }

  std::span<const Demand> demands_;
  Node nodes_;
  const Trees& trees_;
  absl::node_hash_map<const Witness*, Site> sites_;
  std::deque<Site*> queue_;
  absl::node_hash_map<const Automaton*, Passages> passages_;
  std::set<Piece> rising_;
  Pieces found_;
};

}  // namespace

Pieces find_pieces(std::span<const Demand> demands, Node nodes, const Trees& trees) {
  return Search(demands, nodes, trees).run();
}

void require_few_pieces(size_t count) {
  if (count <= kMostPieces) return;
  throw Fault(
      fmt::format("a pattern's blank nodes fit unnamed individuals in more than {} ways; write variables "
                  "for those that should have names",
                  kMostPieces),
      FaultKind::limit);
}

}  // namespace stoa::filtration
