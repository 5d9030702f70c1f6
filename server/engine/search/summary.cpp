#include "engine/search/summary.h"

#include <algorithm>

#include "engine/search/steps.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

bool stays_behind(const logic::Binding& binding) { return binding.place != kReturned && binding.place != kThrown; }

std::vector<Term> anchored_variables(const Cube& cube) {
  std::vector<int> uses = logic::occurrences(cube);
  for (const logic::Binding& binding : cube.bindings) {
    if (stays_behind(binding) && binding.content.term.is_variable()) --uses[binding.content.term.value];
  }
  std::vector<Term> anchored;
  for (const logic::Binding& binding : cube.bindings) {
    const Term value = binding.content.term;
    if (stays_behind(binding) && value.is_variable() && (uses[value.value] > 0 || cube.variables[value.value].held) &&
        std::ranges::find(anchored, value) == anchored.end()) {
      anchored.push_back(value);
    }
  }
  return anchored;
}

/// Those of the message that started a summarised entry. The anchors are gone already.
std::vector<Term> take_slots(Draft& draft) {
  std::vector<Term> slots;
  std::erase_if(draft.cube().bindings, [&](const logic::Binding& binding) {
    if (binding.place < kFirstSlot) return false;
    slots.resize(std::max<std::size_t>(slots.size(), binding.place - kFirstSlot + 1));
    slots[binding.place - kFirstSlot] = binding.content.term;
    return true;
  });
  return slots;
}

}  // namespace

Position end_of_summary(const Semantics& semantics, const Position& waiting) {
  using enum Position::Kind;
  if (waiting.kind == Interrupted) {
    if (waiting.entry) return {.kind = AfterEntry, .lane = Lane::Preempting, .entry = waiting.entry};
    // Between callbacks, the main thread's steps are transitions of their own.
    return {.kind = AfterInterference, .lane = waiting.within == Framework ? Lane::Main : waiting.lane};
  }
  Position end = waiting.kind == InCall ? Position::exit(waiting.callee, waiting.throwing)
                                        : Position{.kind = AfterEntry,
                                                   .throwing = waiting.throwing,
                                                   .entry = semantics.system.nesting()[waiting.nest].entry};
  // A callee gives up whatever locks it takes.
  end.lane = waiting.lane == Lane::ObservedHolding ? Lane::Observed : waiting.lane;
  return end;
}

Caller caller_in_summary(const Position& end) {
  if (end.kind == Position::Kind::Exit) return Caller::Summarised;
  return end.kind == Position::Kind::AfterEntry ? Caller::Callin : Caller::Interfering;
}

Position start_of_summary(const Position& end) {
  if (end.kind != Position::Kind::Exit) return {Position::Kind::BeforeEntry};
  return {.kind = Position::Kind::Before, .point = {end.point.method, 0}, .lane = end.lane};
}

Position resumed_position(const Semantics& semantics, const Position& waiting) {
  using enum Position::Kind;
  Position resumed{
      .kind = Before, .point = waiting.point, .lane = waiting.lane, .nests = waiting.nests, .fulfils = waiting.fulfils};
  if (waiting.kind == Interrupted) resumed.kind = waiting.within;
  if (waiting.kind == InCallback) {
    resumed.kind = InCallin;
    resumed.nests = true;
    resumed.fulfils = waiting.fulfils || semantics.system.nesting()[waiting.nest].required;
  }
  return resumed;
}

Projection project(const Semantics& semantics, const State& waiting) {
  Projection projection{semantics.draft(waiting), anchored_variables(waiting.cube)};
  Cube& cube = projection.draft.cube();
  std::erase_if(cube.bindings, [&](const logic::Binding& binding) {
    const Term value = binding.content.term;
    if (stays_behind(binding) && value.is_variable() && std::ranges::count(projection.anchored, value) == 0) {
      cube.variables[value.value] = logic::kIntegers;
    }
    return stays_behind(binding);
  });
  for (std::uint32_t i = 0; i < projection.anchored.size(); ++i)
    projection.draft.bind(kFirstAnchor + i, {projection.anchored[i]});
  projection.draft.simplify();
  return projection;
}

Resumption resume(const Semantics& semantics, const Position& position, const State& waiting, const State& entered) {
  Resumption resumed{semantics.draft(entered), std::vector<Term>(waiting.cube.variables.size())};
  Draft& draft = resumed.draft;
  const std::vector<Term> anchored = anchored_variables(waiting.cube);
  for (std::uint32_t i = 0; i < anchored.size(); ++i)
    resumed.images[anchored[i].value] = draft.take(kFirstAnchor + i)->term;
  const std::vector<Term> slots = take_slots(draft);
  const bool is_call = position.kind == Position::Kind::InCall;
  if (is_call)
    pass_arguments(semantics, semantics.model.calls[semantics.model.link<CallId>(position.point)], position.callee,
                   draft);
  for (logic::Binding binding : waiting.cube.bindings) {
    if (!stays_behind(binding)) continue;
    if (Term& value = binding.content.term; value.is_variable()) {
      Term& image = resumed.images[value.value];
      if (image.is_any()) image = draft.fresh(waiting.cube.variables[value.value]);
      value = image;
    }
    draft.bind(binding.place, binding.content);
  }
  // Only now are the caller's registers back, so only now does it show whether the receiver is followed.
  if (is_call) semantics.complete_dereference(draft, position.point);
  if (position.kind == Position::Kind::InCallback) tie(semantics, position.point, position.nest, slots, draft);
  // What other threads were doing at an interruption is of no concern to an earlier callback.
  if (resumed_position(semantics, position).kind == Position::Kind::Framework)
    std::erase_if(draft.cube().cells, is_of_other_thread);
  draft.simplify();
  return resumed;
}

}  // namespace hindsight::engine
