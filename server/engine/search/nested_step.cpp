// Callbacks inside callins. A callin's message stands where the call is entered, so going backwards the search crosses
// its return, then any number of callbacks, then its message.

#include "engine/search/nested_step.h"

#include <algorithm>

#include "engine/search/havoc.h"
#include "logic/domain.h"

namespace hindsight::engine {
namespace {

Position after_callback(Position inside, NestId nest, bool throwing) {
  inside.kind = Position::Kind::InCallback;
  inside.nest = nest;
  inside.throwing = throwing;
  return inside;
}

Term operand(const Semantics& semantics, const model::Call& call, std::size_t slot, Draft& draft) {
  return semantics.read(draft, call.point.method,
                        semantics.model.invoke(call).arguments[slot - call.form.first_passed()]);
}

/// A callback may have made the result, which then does not exist yet where the message stands. The message is crossed
/// with some other result, so what it would have meant for this one is given up.
Draft with_result_made_inside(const Semantics& semantics, const model::Call& call, Draft after, Term result) {
  after.restrict(result, {.sites = after.domain(result).sites});
  std::erase_if(after.cube().atoms, [&](const logic::Atom& atom) {
    return atom.seen && atom.seen.shape->needs_result &&
           logic::may_have_shape(logic::MessageKind::Callin, call.form, *atom.seen.shape, semantics.types);
  });
  return after;
}

}  // namespace

void return_from_callin(const Semantics& semantics, Point point, Lane lane, const State& state, Draft after,
                        Transitions& out) {
  const auto id = semantics.model.link<CallId>(point);
  const model::Call& call = semantics.model.calls[id];
  if (semantics.system.nesting().groups_of(id).empty()) return;
  const std::optional<Content> result = after.take(kReturned);
  if (result) semantics.from_framework(after, {result->term}, point);
  const bool is_heard = result && semantics.system.mentions(call.form.name);
  if (!after.simplify() || (result && result->blamed && !is_heard)) return;

  Transition transition{.move = Move::Return,
                        .from = inside_of(point),
                        .values = {result ? result->term : Term::any()},
                        .surprise = surprise_of_nesting(semantics, semantics.system.nesting().groups_of(id))};
  const bool may_be_made = result && after.domain(result->term).sites != nullptr;
  if (may_be_made ? !semantics.has_steps_inside(id, State(semantics.compact(after, transition.from).cube), lane)
                  : !semantics.has_steps_inside(id, state, lane)) {
    return;
  }
  const std::size_t cells = after.cube().cells.size();
  if (semantics.precision.detail < Detail::Sketch) semantics.forget_far_cells(after.cube());
  transition.from.may_start = after.cube().cells.size() < cells;
  if (is_heard && may_be_made) {
    Transition made = transition;
    made.from.may_start = true;
    add_transitions(out, made, {with_result_made_inside(semantics, call, after, result->term)});
  }
  if (is_heard) after.bind(kCallinResult, *result);
  add_transitions(out, transition, {std::move(after)});
}

void raise_from_callin(const Semantics& semantics, Point point, Lane lane, const State& state, const Transition& raise,
                       Transitions& out) {
  Position inside = inside_of(point);
  inside.fulfils = true;
  const auto call = semantics.model.link<CallId>(point);
  if (!semantics.has_steps_inside(call, state, lane)) return;
  const auto add_from = [&](const Position& position, int surprise) {
    Transition transition = raise;
    transition.from = position;
    transition.surprise += surprise + surprise_of_nesting(semantics, semantics.system.nesting().groups_of(call));
    add_transition(out, std::move(transition));
  };
  add_from(inside, 0);
  for (const NestId id : semantics.nests_for(call, state, lane)) {
    const model::Nest& nest = semantics.system.nesting()[id];
    if (semantics.system.entry(nest.entry).method) add_from(after_callback(inside, id, true), surprise_of_nest(nest));
  }
}

void leave_remote_code(const Semantics& semantics, Point point, Draft after, const Transition& skipping,
                       Transitions& out) {
  Transition transition{.move = skipping.move == Move::Raise ? Move::Raise : Move::Return,
                        .from = inside_of(point),
                        .exception = skipping.exception,
                        .is_remote = true,
                        .surprise = kLastResort};
  transition.from.is_remote = true;
  transition.from.throwing = skipping.move == Move::Raise;
  after.take(kThrown);
  const std::size_t cells = after.cube().cells.size();
  if (semantics.precision.detail < Detail::Sketch) semantics.forget_far_cells(after.cube());
  transition.from.may_start = after.cube().cells.size() < cells;
  add_transitions(out, transition, {std::move(after)});
}

void step_within_callin(const Semantics& semantics, const Position& inside, const State& after, Transitions& out) {
  const auto call = semantics.model.link<CallId>(inside.point);
  Position earlier = inside;
  earlier.may_start = true;
  if (std::optional<Cube> rest = semantics.precision.havocs ? havoc(semantics, inside, after) : std::nullopt)
    return add_transitions(out, {.move = Move::Proceed, .from = earlier}, {semantics.draft(std::move(*rest))});
  if (inside.may_start && inside.is_remote)
    out.push_back({.move = Move::CallOut, .from = Position::before(inside.point), .is_remote = true});
  if (inside.may_start && !inside.is_remote) call_out(semantics, inside, after, out);
  for (const NestId id : inside.is_remote ? semantics.remote_nests_for(call, after, inside.lane)
                                          : semantics.nests_for(call, after, inside.lane)) {
    const model::Nest& nest = semantics.system.nesting()[id];
    const auto add = [&](bool throwing) {
      out.push_back(
          {.move = Move::Proceed, .from = after_callback(inside, id, throwing), .surprise = surprise_of_nest(nest)});
    };
    add(false);
    if (inside.is_remote && semantics.system.entry(nest.entry).method && !semantics.may_abort(nest.entry) &&
        (inside.throwing || semantics.nesters_of(nest.entry)->may_recover)) {
      add(true);
    }
  }
  const std::size_t first = out.size();
  stub_messages(semantics, semantics.stubs_for(call, after, inside.lane, inside.is_remote), after, out);
  std::vector<const Reach*> nesters;
  for (const auto [atom, reach] : semantics.concerns(after).stubbed) {
    if (reach != nullptr) nesters.push_back(reach);
  }
  for (Transition& transition : std::span(out).subspan(first)) {
    // The stub of a callin keeps no new fact that other code could make true.
    if (transition.kind != logic::MessageKind::Callin)
      havoc_unread_callers(semantics, inside, nesters, after, *transition.draft);
    transition.from = earlier;
    transition.surprise += 2 * kDetour;
  }
}

bool is_searched_between_callbacks(const Semantics& semantics, const Position& nested, const State& between) {
  if (nested.kind != Position::Kind::InCallback || nested.lane != Lane::Main || !semantics.precision.enclosing.empty())
    return false;
  const EntryId entry = semantics.system.nesting()[nested.nest].entry;
  return semantics.concerns(between).is_helped_by(entry) && semantics.system.threads().of(entry).main &&
         (!nested.throwing || semantics.may_abort(entry)) &&
         (semantics.system.entry(entry).kind != model::Entry::Kind::Initialisation ||
          semantics.stands_for_nesters(entry));
}

Cube widened_in_callin(const Semantics& semantics, const Position& inside, const State& state, const Cube& general) {
  const Cube needed = logic::widened(state.cube, general, semantics.types);
  const auto is_nested = [&](const Reach* reach) {
    return (inside.is_remote ? reach->calls : reach->callins)[semantics.model.link<CallId>(inside.point).index];
  };
  Cube cube = state.cube;
  const auto thin_out = [&](auto& facts, const auto& kept, const std::vector<FactEffects::Reaches>& effects) {
    for (std::ptrdiff_t i = std::ssize(facts); i-- > 0;) {
      if (std::ranges::any_of(effects[i], is_nested) && std::ranges::count(kept, facts[i]) == 0)
        facts.erase(facts.begin() + i);
    }
  };
  thin_out(cube.cells, needed.cells, semantics.effects(state).on_cells);
  thin_out(cube.atoms, needed.atoms, semantics.effects(state).on_atoms);
  return cube;
}

void owe_no_callback(const Semantics& semantics, CallId call, Lane lane, const State& state, Draft& draft) {
  for (const NestId id : semantics.nests_for(call, state, lane)) {
    const model::Nest& nest = semantics.system.nesting()[id];
    if (!nest.required || !semantics.affects(semantics.system.entry(nest.entry), state)) continue;
    const Term receiver = operand(semantics, semantics.model.calls[call], *nest.slot_of_receiver(), draft);
    Domain others = draft.domain(receiver);
    others.sites = draft.universe().sets.difference(others.sites, nest.receivers.sites);
    others.held = false;
    draft.restrict(receiver, others);
  }
}

void tie_to_call(const Semantics& semantics, Point point, NestId id, std::span<const Term> slots, Draft& draft) {
  semantics.note_step_in(point.method);
  const model::Nest& nest = semantics.system.nesting()[id];
  const auto is_known = [&](std::size_t slot) { return slot < slots.size() && !slots[slot].is_any(); };
  if (semantics.system.entry(nest.entry).form.has_receiver && is_known(logic::kReceiverSlot)) {
    const Term receiver = slots[logic::kReceiverSlot];
    draft.restrict(receiver, nest.receivers);
    if (const Register busy = semantics.busy_receiver(point.method, nest))
      draft.require(Comparison::NotEqual, receiver, semantics.read(draft, point.method, busy));
  }
  const model::Call& call = semantics.model.calls[semantics.model.link<CallId>(point)];
  for (const auto [of_call, of_callback] : nest.ties) {
    if (is_known(of_callback)) draft.unify(slots[of_callback], operand(semantics, call, of_call, draft));
  }
}

void bind_slots(std::span<const Term> slots, Draft& draft) {
  for (std::uint32_t slot = logic::kReceiverSlot; slot < slots.size(); ++slot) {
    if (!slots[slot].is_any()) draft.bind(kFirstSlot + slot, {slots[slot]});
  }
}

std::vector<Term> take_slots(Draft& draft) {
  std::vector<Term> slots;
  std::erase_if(draft.cube().bindings, [&](const logic::Binding& binding) {
    if (binding.place < kFirstSlot || is_anchor(binding)) return false;
    slots.resize(std::max<std::size_t>(slots.size(), binding.place - kFirstSlot + 1));
    slots[binding.place - kFirstSlot] = binding.content.term;
    return true;
  });
  return slots;
}

}  // namespace hindsight::engine
