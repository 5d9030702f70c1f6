#include "engine/certificate.h"

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>
#include <utility>

#include "engine/search/summary.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

class Certifier {
 public:
  Certifier(const Semantics& semantics, const Goal& goal, const InvariantMap& map, smt::Solver& solver)
      : semantics_(semantics), goal_(goal), map_(map), solver_(solver) {
    for (const NodeId id : map.nodes.ids()) {
      const Node& node = map.nodes[id];
      if (node.status == Node::Status::Expanded) invariant_[{node.context, node.position}].push_back(node.state);
      if (node.status == Node::Status::Expanded && map.contexts[node.context].exit == id) {
        summaries_.emplace(node.position, id);
      }
    }
  }

  bool run() {
    const Interference interference = semantics_.precision.interference;
    const bool is_off_main = semantics_.system.threads().of(goal_.assertion.point.method).background;
    if (interference == Interference::Concrete || (interference == Interference::Ignored && is_off_main)) return false;
    return contains({kLastCallback, {Position::Kind::Goal}}, Cube{}) &&
           std::ranges::all_of(map_.nodes, [&](const Node& node) {
             return node.status != Node::Status::Expanded ||
                    (excludes_initial(node) && is_free_of_races(node) && is_closed(node));
           });
  }

 private:
  const std::vector<const State*>& at(const Locus& locus) { return invariant_[locus]; }

  bool contains(const Locus& locus, const Cube& cube) {
    return std::ranges::any_of(at(locus),
                               [&](const State* state) { return &state->cube == &cube || state->cube == cube; });
  }

  /// Z3 gets the cubes that speak of nothing but what this one does: the matcher's pick, then small batches, then all.
  bool is_entailed(const Locus& locus, const Cube& cube) {
    const logic::Outline outline(cube);
    std::vector<const Cube*> alike;
    const auto add_alike_at = [&](const Locus& place) {
      for (const State* state : at(place)) {
        if (state->outline.may_cover(outline)) alike.push_back(&state->cube);
      }
    };
    add_alike_at(locus);
    if (locus.position.kind == Position::Kind::InCallin && !locus.position.may_start) {
      Locus wider = locus;
      wider.position.may_start = true;
      add_alike_at(wider);
    }
    for (const State* state : at({kEarlierCallbacks, {}})) {
      if (state->outline.may_cover(outline) && is_searched_between_callbacks(semantics_, locus.position, *state))
        alike.push_back(&state->cube);
    }
    const auto pick =
        std::ranges::find_if(alike, [&](const Cube* one) { return logic::covers(*one, cube, semantics_.types); });
    if (pick != alike.end() && is_entailed_by(**pick, cube, locus.position)) return true;
    constexpr std::size_t kBatch = 16;
    for (std::size_t first = 0; alike.size() > kBatch && first < alike.size(); first += kBatch) {
      if (solver_.entails(cube, std::span(alike).subspan(first, std::min(kBatch, alike.size() - first)))) return true;
    }
    return solver_.entails(cube, alike);
  }

  /// The same two cubes meet at many places, once the facts that play no part are left out.
  bool is_entailed_by(const Cube& general, const Cube& cube, const Position& position) {
    Cube weaker = logic::widened(cube, general, semantics_.types);
    std::erase_if(weaker.bindings,
                  [&](const logic::Binding& one) { return logic::find_binding(general, one.place) == nullptr; });
    weaker = semantics_.compact(semantics_.draft(std::move(weaker)), position).cube;
    std::vector<std::pair<const Cube*, Cube>>& known = entailed_[mix(hash_of(general), hash_of(weaker))];
    if (std::ranges::any_of(known, [&](const auto& one) { return *one.first == general && one.second == weaker; }))
      return true;
    if (!solver_.entails(weaker, std::array{&general})) return solver_.entails(cube, std::array{&general});
    known.emplace_back(&general, std::move(weaker));
    return true;
  }

  bool is_covered(const Locus& locus, const Draft& draft) {
    const logic::Compacted compacted = semantics_.compact(draft, locus.position);
    return contains(locus, compacted.cube) || (compacted.lost_arithmetic && solver_.refutes_arithmetic(draft.cube())) ||
           is_entailed(locus, compacted.cube);
  }

  bool excludes_initial(const Node& node) {
    return !node.position.includes_start() || solver_.excludes_initial(node.state->cube, [&](FieldId field) {
      return semantics_.model.fields[field].initial;
    });
  }

  bool is_free_of_races(const Node& node) const {
    return semantics_.precision.interference == Interference::Abstract ||
           !needs_interference(semantics_, node.position, *node.state);
  }

  bool is_closed(const Node& node) {
    if (node.position.waits()) return is_summary_closed(node);
    const Transitions transitions = transitions_to(semantics_, map_.situation(goal_, node), *node.state);
    return std::ranges::all_of(transitions, [&](const Transition& transition) {
      const Locus earlier{context_before(node.context, transition), transition.from};
      return transition.draft ? is_covered(earlier, *transition.draft)
                              : contains(earlier, node.state->cube) || is_entailed(earlier, node.state->cube);
    });
  }

  /// There is a summary for this cube, and all that it yields is covered where the node resumes.
  bool is_summary_closed(const Node& waiting) {
    const Draft projection = project(semantics_, waiting.position, *waiting.state);
    if (!projection.possible()) return true;
    const Position exit = end_of_summary(semantics_, waiting.position);
    const Cube cube = semantics_.compact(projection, exit).cube;
    const auto [first, last] = summaries_.equal_range(exit);
    const auto summary =
        std::find_if(first, last, [&](const auto& known) { return map_.nodes[known.second].state->cube == cube; });
    if (summary == last) return false;
    const Locus entry{map_.nodes[summary->second].context, start_of_summary(exit)};
    return std::ranges::all_of(at(entry), [&](const State* entered) {
      if (is_optional(semantics_, waiting.position) && logic::covers(cube, entered->cube, semantics_.types))
        return is_entailed_by(map_.nodes[summary->second].state->cube, entered->cube, entry.position);
      const Resumption resumed = resume(semantics_, waiting.position, *waiting.state, *entered);
      return !resumed.draft.possible() ||
             is_covered({waiting.context, resumed_position(semantics_, waiting.position)}, resumed.draft);
    });
  }

  const Semantics& semantics_;
  const Goal& goal_;
  const InvariantMap& map_;
  smt::Solver& solver_;
  std::unordered_map<Locus, std::vector<const State*>, Locus::Hash> invariant_;
  std::multimap<Position, NodeId> summaries_;
  std::unordered_map<std::uint64_t, std::vector<std::pair<const Cube*, Cube>>> entailed_;
};

}  // namespace

bool certify(const Semantics& semantics, const Goal& goal, const InvariantMap& map, smt::Solver& solver) {
  return Certifier(semantics, goal, map, solver).run();
}

}  // namespace hindsight::engine
