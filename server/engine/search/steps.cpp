#include "engine/search/steps.h"

#include <algorithm>
#include <functional>
#include <span>

#include "engine/search/region.h"
#include "model/catching.h"

namespace hindsight::engine {
namespace {

void reach_line(const Semantics& semantics, Point point, Transitions& out) {
  const model::Procedure& procedure = semantics.model.procedures[point.method];
  const std::vector<program::Instruction>& code = procedure.body().code;
  const std::uint32_t line = code[point.pc].line;
  for (Pc pc = 0; pc < code.size(); ++pc) {
    const auto comes_from_elsewhere = [&](model::Predecessors::Edge edge) { return code[edge.from].line != line; };
    const bool starts_line =
        code[pc].line == line && (pc == 0 || std::ranges::any_of(procedure.predecessors.of(pc), comes_from_elsewhere));
    if (line == 0 ? pc == point.pc : starts_line)
      out.push_back({.move = Move::Fail, .from = Position::before({point.method, pc})});
  }
}

void fail(const Semantics& semantics, const model::Assertion& assertion, const State& anything, Transitions& out) {
  const Point point = assertion.point;
  Transition failure{.move = Move::Fail, .from = Position::before(point)};
  Draft draft = semantics.draft(anything);
  switch (assertion.failure) {
    case model::Assertion::Failure::AssertFails: return out.push_back(failure);
    case model::Assertion::Failure::NullDereference:
      semantics.assign(draft, point.method, model::dereferenced_by(semantics.model.operation(point)),
                       {Term::null(), true});
      return add_transitions(out, failure, {std::move(draft)});
    case model::Assertion::Failure::CallThrows: {
      const model::Call& call = semantics.model.calls[semantics.model.link<CallId>(point)];
      const logic::SymbolicMessage message = callin_message(semantics, call, draft, Term::any());
      failure.values = message.slots;
      if (call.form.has_receiver) draft.restrict(message.slots[logic::kReceiverSlot], call.callin_receivers);
      return add_transitions(out, failure, logic::instantiate(draft, message, semantics.use(assertion.rule)));
    }
  }
}

/// Runs `step`, and gives the transitions that it adds the lane.
template <class Step>
std::span<Transition> in_lane(Lane lane, Transitions& out, const Step& step) {
  const std::size_t first = out.size();
  step();
  for (Transition& transition : std::span(out).subspan(first)) transition.from.lane = lane;
  return std::span(out).subspan(first);
}

void step_to_failure(const Semantics& semantics, const Goal& goal, const State& anything, Transitions& out) {
  const Point point = goal.assertion.point;
  semantics.note_step_in(point.method);
  if (!semantics.model.procedures[point.method].reachable) return;
  for (const Lane lane : lanes_of(semantics, point.method)) {
    in_lane(lane, out, [&] {
      goal.reach_only ? reach_line(semantics, point, out) : fail(semantics, goal.assertion, anything, out);
    });
  }
}

void step_within_method(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out) {
  const MethodId method = situation.position.point.method;
  const Lane lane = situation.position.lane;
  const Region region(semantics, situation.position, after);
  for (const Region::Edge& edge : region.opaque_edges()) {
    const Point from{method, edge.from};
    const program::Operation& operation = semantics.model.operation(from);
    const auto cross = [&] {
      if (edge.exceptional) return raise_exception(semantics, from, edge.to, lane, after, out);
      if (std::holds_alternative<program::Invoke>(operation)) return complete_call(semantics, from, lane, after, out);
      complete_instruction(semantics, from, {edge.to, lane, situation.follows_arithmetic}, after, out);
    };
    for (Transition& transition : in_lane(lane, out, cross)) {
      if (!edge.exceptional) transition.surprise += surprise_of(operation);
      if (semantics.precision.interference != Interference::Ignored) cross_lock(semantics, from, after, transition);
    }
  }
  in_lane(lane, out, [&] {
    for (const auto [pc, surprise] : region.starts())
      out.push_back({.move = Move::Skip, .from = Position::before({method, pc}), .surprise = surprise});
  });
}

/// Only the methods on the stack at the failure are bound to the assertion's.
bool fits_stack(const Situation& situation, std::optional<Point> call) {
  return situation.caller != Caller::Unknown ||
         situation.goal.assertion.admits({situation.position.point.method, call});
}

void step_to_callers(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out) {
  const MethodId method = situation.position.point.method;
  const bool may_be_caught =
      situation.caller == Caller::Unknown && !situation.goal.reach_only && !situation.goal.assertion.even_if_caught;
  for (const CallId id : semantics.model.procedures[method].callers) {
    const model::Call& call = semantics.model.calls[id];
    semantics.note_step_in(call.point.method);
    if (!fits_stack(situation, call.point)) continue;
    if (may_be_caught && model::is_swallowed(semantics.system, call.point, situation.goal.exception)) continue;
    if (!can_run(semantics, situation, semantics.system.threads().of(call.point.method))) continue;
    Transition transition{.move = Move::Call, .from = Position::before(call.point), .draft = semantics.draft(after)};
    transition.from.lane = situation.position.lane;
    transition.surprise = surprise_of(semantics.model.operation(call.point));
    pass_arguments(semantics, call, method, *transition.draft);
    add_transition(out, std::move(transition));
  }
}

bool can_start(const Semantics& semantics, const Situation& situation, EntryId id) {
  const model::Entry& entry = semantics.system.entry(id);
  if (situation.caller == Caller::Framework || situation.caller == Caller::Callin) return true;
  // An initialiser that fails is shown inside the callback that starts it, even if it is hoisted otherwise.
  const bool started_by_app =
      situation.caller == Caller::Unknown && entry.kind == model::Entry::Kind::Initialisation && !entry.spontaneous;
  return semantics.system.is_enabled(entry) && !started_by_app &&
         can_run(semantics, situation, semantics.system.threads().of(id));
}

/// To learn less of what another thread did before is always sound.
bool is_observed_enough(const Semantics& semantics, const Situation& situation, const State& after) {
  if (!is_observed(situation.position.lane)) return false;
  if (semantics.model.procedures[situation.position.point.method].role == model::Procedure::Role::Initialisation)
    return true;
  return !semantics.precision.follows_other_threads &&
         std::ranges::none_of(after.cube.bindings,
                              [](const logic::Binding& binding) { return binding.content.blamed; });
}

void step_out_of_method(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out) {
  if (situation.caller == Caller::Summarised) return;
  if (is_observed_enough(semantics, situation, after)) {
    Draft draft = semantics.draft(after);
    std::erase_if(draft.cube().bindings, std::not_fn(is_anchor));
    return add_transition(out,
                          {.move = Move::Proceed, .from = {Position::Kind::BeforeEntry}, .draft = std::move(draft)});
  }
  const EntryId entry = semantics.model.procedures[situation.position.point.method].entry;
  if (entry && can_start(semantics, situation, entry) && fits_stack(situation, std::nullopt))
    enter_entry(semantics, entry, situation, after, out);
  if (situation.caller != Caller::Framework && situation.caller != Caller::Callin)
    step_to_callers(semantics, situation, after, out);
}

/// The transitions that start an entry come from `Position()`. This moves them to where the situation has them start.
void place_starts(const Semantics& semantics, const Situation& situation, Transitions& out) {
  start_beside_others(semantics, situation, out);
  start_nested_too(semantics, situation, out);
  const bool is_summarised = situation.caller == Caller::Callin || situation.caller == Caller::Interfering;
  for (Transition& transition : out) {
    if (transition.from.kind != Position::Kind::Framework || !transition.entry || !transition.draft) continue;
    Draft& draft = *transition.draft;
    if (is_summarised) {
      transition.from = {Position::Kind::BeforeEntry};
      if (situation.caller == Caller::Interfering) continue;
      bind_slots(transition.values, draft);
      draft.simplify();
    } else if (transition.move == Move::Enter) {
      const bool is_background =
          situation.position.kind == Position::Kind::Before && situation.position.lane == Lane::Background;
      transition.from.lane = is_background ? Lane::Background : Lane::Main;
      std::erase_if(draft.cube().cells, is_of_other_thread);
      if (semantics.precision.detail < Detail::Sketch) semantics.forget_far_cells(draft.cube());
    }
  }
}

}  // namespace

Transitions transitions_to(const Semantics& semantics, const Situation& situation, const State& after) {
  using enum Position::Kind;
  Transitions out;
  const Position& position = situation.position;
  if (position.point.method) semantics.note_step_in(position.point.method);
  if (jump(semantics, position, after, out)) return out;
  switch (position.kind) {
    case Anywhere: land(semantics, after, out); return out;
    case Goal: step_to_failure(semantics, situation.goal, after, out); break;
    case Framework:
      if (waits_in_vain(semantics, after)) return out;
      leave_entries(semantics, after, out);
      if (position.lane == Lane::Background) interfere(semantics, situation, after, out);
      break;
    case Before:
      step_within_method(semantics, situation, after, out);
      if (position.point.pc == 0) step_out_of_method(semantics, situation, after, out);
      break;
    case Exit: step_within_method(semantics, situation, after, out); break;
    case InCallin: in_lane(position.lane, out, [&] { step_within_callin(semantics, position, after, out); }); break;
    case BeforeNestedEntry: in_lane(position.lane, out, [&] { enclose(semantics, situation, after, out); }); break;
    case AfterEntry:
      in_lane(position.lane, out, [&] {
        position.throwing ? abort_entry(semantics, position.entry, out)
                          : leave_entry(semantics, position.entry, position.lane, after, out);
      });
      break;
    case AfterInterference: interfere(semantics, situation, after, out); break;
    case InCall:
    case InCallback:
    case Interrupted:
    case BeforeEntry: return out;
  }
  place_starts(semantics, situation, out);
  interrupt(semantics, position, after, out);
  std::erase_if(out, [](const Transition& transition) { return transition.draft && !transition.draft->possible(); });
  return out;
}

}  // namespace hindsight::engine
