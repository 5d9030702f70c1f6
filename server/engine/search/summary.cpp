#include "engine/search/summary.h"

#include <algorithm>
#include <array>

#include "engine/search/frame.h"
#include "engine/search/havoc.h"
#include "engine/search/steps.h"
#include "logic/terms.h"

namespace hindsight::engine {
namespace {

void add_frame(Cube frame, const std::vector<Term>& images, Draft& draft) {
  logic::for_each_term(frame, [&](Term& term) { term = term.is_variable() ? images[term.value] : term; });
  for (const logic::Binding& binding : frame.bindings) draft.bind(binding.place, binding.content);
  Cube& cube = draft.cube();
  std::ranges::move(frame.cells, std::back_inserter(cube.cells));
  std::ranges::move(frame.atoms, std::back_inserter(cube.atoms));
  std::ranges::move(frame.conditions, std::back_inserter(cube.conditions));
  std::ranges::move(frame.equations, std::back_inserter(cube.equations));
}

/// A step between callbacks also stands for one inside an earlier callback, which may have waited for its thread.
void forget_what_others_were_doing(const Cube& after, Cube& before) {
  std::erase_if(before.cells, is_of_other_thread);
  std::erase_if(before.atoms, [&](const logic::Atom& atom) {
    return !atom.seen && atom.unseen.shape->kind == logic::MessageKind::CallbackReturn &&
           std::ranges::none_of(after.atoms,
                                [&](const logic::Atom& old) { return old.unseen.shape == atom.unseen.shape; });
  });
}

/// The summary has made the value, which so differs from all that the frame has.
void forget_new_value(Term value, Framing& framing) {
  framing.is_framed[value.value] = false;
  std::erase_if(framing.frame.bindings, [&](const logic::Binding& weak) { return weak.content.term == value; });
  std::erase_if(framing.frame.conditions,
                [&](const logic::Condition& one) { return one.left == value || one.right == value; });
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
  Position resumed{.kind = Before,
                   .point = waiting.point,
                   .lane = waiting.lane,
                   .may_start = waiting.may_start,
                   .fulfils = waiting.fulfils,
                   .is_remote = waiting.is_remote};
  if (waiting.kind == Interrupted) resumed.kind = waiting.within;
  if (waiting.kind == InCallback) {
    resumed.kind = InCallin;
    resumed.may_start = true;
    resumed.fulfils = waiting.fulfils || semantics.system.nesting()[waiting.nest].required;
  }
  return resumed;
}

bool is_optional(const Semantics& semantics, const Position& waiting) {
  return waiting.kind == Position::Kind::InCallback && !semantics.system.nesting()[waiting.nest].required;
}

Draft project(const Semantics& semantics, const Position& position, const State& waiting) {
  Framing framing = frame_for_summary(semantics, position, waiting);
  Draft draft = semantics.draft(std::move(framing.footprint));
  for (const logic::Binding& anchor : framing.anchors) draft.bind(anchor.place, anchor.content);
  draft.simplify();
  return draft;
}

Resumption resume(const Semantics& semantics, const Position& position, const State& waiting, const State& entered) {
  Resumption resumed{semantics.draft(entered), std::vector<Term>(waiting.cube.variables.size())};
  Draft& draft = resumed.draft;
  Framing framing = frame_for_summary(semantics, position, waiting);
  for (const logic::Binding& anchor : framing.anchors) {
    if (const std::optional<Content> held = draft.take(anchor.place)) {
      resumed.images[anchor.content.term.value] = held->term;
    } else {
      forget_new_value(anchor.content.term, framing);
    }
  }
  const std::vector<Term> slots = take_slots(draft);
  const bool is_call = position.kind == Position::Kind::InCall;
  if (is_call)
    pass_arguments(semantics, semantics.model.calls[semantics.model.link<CallId>(position.point)], position.callee,
                   draft);

  for (std::size_t i = 0; i < resumed.images.size(); ++i) {
    if (framing.is_framed[i] && resumed.images[i].is_any()) resumed.images[i] = draft.fresh(waiting.cube.variables[i]);
  }
  add_frame(std::move(framing.frame), resumed.images, draft);
  // Only now are the caller's registers back, so only now does it show whether the receiver is followed.
  if (is_call) semantics.complete_dereference(draft, position.point);
  if (position.kind == Position::Kind::InCallback) tie_to_call(semantics, position.point, position.nest, slots, draft);
  if (position.kind == Position::Kind::InCallback && semantics.system.nesting()[position.nest].is_indirect)
    havoc_unread_callers(semantics, position,
                         std::array{semantics.nesters_of(semantics.system.nesting()[position.nest].entry)}, waiting,
                         draft);
  if (resumed_position(semantics, position).kind == Position::Kind::Framework)
    forget_what_others_were_doing(waiting.cube, draft.cube());
  if (is_yielding(semantics, position)) std::erase_if(draft.cube().cells, is_lock);
  draft.simplify();
  return resumed;
}

}  // namespace hindsight::engine
