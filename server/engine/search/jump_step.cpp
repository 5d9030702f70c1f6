// Field invariants. A field is often set before its object is stored anywhere, as by a factory. Then "some `a.f` holds
// an object whose `g` is null" is true at no time, and the search can show that without asking who runs when: it jumps
// to each instruction that can make those two facts true, and goes back from there.

#include <algorithm>

#include "engine/search/steps.h"
#include "logic/terms.h"
#include "support/sorting.h"

namespace hindsight::engine {
namespace {

std::vector<Point> helpful_instructions(const Semantics& semantics, const State& state) {
  std::vector<Point> points;
  for (const Reach* reach : semantics.concerns(state).helpful)
    std::ranges::copy(reach->instructions, std::back_inserter(points));
  sort_and_deduplicate(points);
  return points;
}

/// The null's cell, and one that leads to its object. Empty while a register has that object, or if few methods can
/// write the second cell, since the ordinary steps are then as quick and know more.
std::optional<Cube> candidate_invariant(const Semantics& semantics, const State& state) {
  const Cube& cube = state.cube;
  const auto null = std::ranges::find_if(cube.cells, [&](const logic::Cell& cell) {
    const auto holds_base = [&](const logic::Binding& binding) { return binding.content.term == cell.base; };
    return cell.content.blamed && cell.is_exclusive() && cell.base.is_variable() &&
           std::ranges::none_of(cube.bindings, holds_base);
  });
  for (std::size_t i = 0; null != cube.cells.end() && i < cube.cells.size(); ++i) {
    const logic::Cell& way = cube.cells[i];
    if (way.content.term != null->base || !way.is_exclusive() || semantics.model.fields[way.field].synthetic ||
        !semantics.precision.is_widespread(*semantics.effects(state).on_cells[i].front())) {
      continue;
    }
    Cube facts{.variables = cube.variables, .cells = {way, *null}};
    for (logic::Cell& cell : facts.cells) cell.assigned = false;
    for (Domain& domain : facts.variables) domain.held = false;
    return facts;
  }
  return std::nullopt;
}

}  // namespace

bool jump(const Semantics& semantics, const Position& position, const State& after, Transitions& out) {
  if (!semantics.precision.jumps || position.kind != Position::Kind::Before || is_interfering(position.lane))
    return false;
  std::optional<Cube> facts = candidate_invariant(semantics, after);
  if (!facts) return false;
  add_transition(
      out, {.move = Move::Proceed, .from = {Position::Kind::Anywhere}, .draft = semantics.draft(std::move(*facts))});
  return true;
}

void land(const Semantics& semantics, const State& after, Transitions& out) {
  for (const Point point : helpful_instructions(semantics, after)) {
    Transitions steps;
    if (std::holds_alternative<program::Invoke>(semantics.model.operation(point))) {
      call_out(semantics, {.kind = Position::Kind::InCallin, .point = point, .fulfils = true}, after, steps);
    } else {
      complete_instruction(semantics, point, {.next = point.pc + 1}, after, steps);
    }
    for (Transition& step : steps) {
      if (!step.draft || logic::covers(after.cube, semantics.compact(*step.draft, step.from).cube, semantics.types))
        continue;
      step.suspends = true;
      for (const Lane lane : lanes_of(semantics, point.method)) out.emplace_back(step).from.lane = lane;
    }
  }
}

bool may_land_off_main(const Semantics& semantics, const State& state) {
  return std::ranges::any_of(helpful_instructions(semantics, state),
                             [&](Point point) { return semantics.system.threads().of(point.method).background; });
}

}  // namespace hindsight::engine
