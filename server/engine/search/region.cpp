#include "engine/search/region.h"

#include <algorithm>

#include "support/sorting.h"

namespace hindsight::engine {
namespace {

std::vector<Region::Edge> edges_into(const model::Procedure& procedure, const Position& position) {
  std::vector<Region::Edge> edges;
  if (position.kind == Position::Kind::Before) {
    for (const model::Predecessors::Edge edge : procedure.predecessors.of(position.point.pc))
      edges.push_back({edge.from, position.point.pc, edge.exceptional});
    return edges;
  }
  for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
    const program::Operation& operation = procedure.code[pc];
    if (position.throwing ? model::may_throw(operation) : std::holds_alternative<program::Return>(operation))
      edges.push_back({pc, model::kNoWay, position.throwing});
  }
  return edges;
}

}  // namespace

Region::Region(const Semantics& semantics, const Position& end, const State& state)
    : semantics_(semantics),
      state_(state),
      method_(end.point.method),
      lane_(end.lane),
      end_(end.kind == Position::Kind::Before ? end.point.pc : model::kNoWay) {
  const model::Procedure& procedure = semantics.model.procedures[method_];
  for (const Edge& edge : edges_into(procedure, end))
    is_transparent(edge) ? follow(edge, 0) : opaque_edges_.push_back(edge);

  std::vector<Pc> starts;
  for (std::size_t next = 0; next < pending_.size(); ++next) {
    const Pc pc = pending_[next];
    const std::span<const model::Predecessors::Edge> edges = procedure.predecessors.of(pc);
    const auto passes = [&](model::Predecessors::Edge edge) {
      return is_transparent({edge.from, pc, edge.exceptional});
    };
    if (pc == 0 || !std::ranges::all_of(edges, passes)) {
      starts.push_back(pc);
      continue;
    }
    passed_.push_back(pc);
    for (const model::Predecessors::Edge edge : edges) follow({edge.from, pc, edge.exceptional}, visits_[pc].surprise);
  }
  sort_and_deduplicate(starts);
  for (const Pc pc : starts) starts_.push_back({pc, visits_[pc].surprise});
}

std::vector<Region::Edge> Region::route_from(Pc start) const {
  std::vector<Edge> route{visits_[start].onwards};
  while (route.back().to != end_) route.push_back(visits_[route.back().to].onwards);
  return route;
}

bool Region::is_transparent(const Edge& edge) const {
  const Point point{method_, edge.from};
  if (semantics_.precision.interference != Interference::Ignored &&
      semantics_.system.threads().locking_at(point) != model::Locking::None) {
    return false;
  }
  if (edge.exceptional) return is_transparent_exception(semantics_, point, lane_, state_);
  return std::holds_alternative<program::Invoke>(semantics_.model.operation(point))
             ? is_transparent_call(semantics_, point, lane_, state_)
             : is_transparent_instruction(semantics_, point, state_.cube);
}

/// `surprise` is that of the way on from where the edge leads.
void Region::follow(const Edge& edge, int surprise) {
  const Point point{method_, edge.from};
  if (edge.from == end_ || (edge.exceptional && !can_raise(semantics_, point, edge.to))) return;
  if (visits_.empty()) visits_.resize(semantics_.model.procedures[method_].code.size());
  surprise += edge.exceptional ? kDetour : surprise_of(semantics_.model.operation(point));
  if (surprise >= visits_[edge.from].surprise) return;
  visits_[edge.from] = {surprise, edge};
  pending_.push_back(edge.from);
}

}  // namespace hindsight::engine
