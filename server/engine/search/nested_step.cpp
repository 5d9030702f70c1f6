// Callbacks inside callins. A callin's message stands where the call is entered, so going backwards the search crosses
// its return, then any number of callbacks, then its message.

#include <algorithm>

#include "engine/search/steps.h"
#include "logic/domain.h"

namespace hindsight::engine {
namespace {

Position inside_of(Point point) { return {.kind = Position::Kind::InCallin, .point = point}; }

Position after_callback(Position inside, NestId nest, bool throwing) {
  inside.kind = Position::Kind::InCallback;
  inside.nest = nest;
  inside.throwing = throwing;
  return inside;
}

int surprise_of_nest(const model::Nest& nest) { return nest.is_indirect ? 3 * kDetour : 1; }

/// Rules are learnt far more cheaply from paths without optional nesting, so those come first. By then the cubes
/// between callbacks are as wide as they get, and cover the most.
int surprise_of_nesting(const Semantics& semantics, CallId call) {
  const auto is_owed = [&](const model::Nesting::Group* group) {
    return semantics.system.nesting()[group->nests.front()].required;
  };
  const bool is_expected =
      semantics.precision.follows_nesting || std::ranges::any_of(semantics.system.nesting().groups_of(call), is_owed);
  return is_expected ? kNesting : kLastResort;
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

/// The entries that the transition may start.
std::vector<EntryId> started_by(const Semantics& semantics, const Transition& transition) {
  if (transition.move == Move::Enter || transition.move == Move::Imply) return {transition.entry};
  if (transition.move != Move::Suppose || transition.kind != logic::MessageKind::Callback) return {};
  std::vector<EntryId> named = semantics.system.callbacks_named(transition.example->name);
  std::erase_if(named,
                [&](EntryId id) { return semantics.system.entry(id).form.slots.size() != transition.values.size(); });
  return named;
}

/// Where the code around a callin cannot help the cube, to start the callback between others covers starting it there.
class Enclosure {
 public:
  Enclosure(const Semantics& semantics, const Situation& situation, const Transition& start)
      : semantics_(semantics), situation_(situation), start_(start) {}

  void add_callins_around(EntryId entry, Transitions& out) {
    const model::Nesting& nesting = semantics_.system.nesting();
    for (const model::Nesting::Group* group : nesting.groups_of(entry)) {
      const auto nest = std::ranges::find(group->nests, entry, [&](NestId id) { return nesting[id].entry; });
      for (const CallId call : group->calls) add_callin(call, *nest, out);
    }
    const Reach* nesters = semantics_.precision.follows_nesting ? nullptr : semantics_.nesters_of(entry);
    if (nesters == nullptr) return;
    BitSet calls;
    for (const model::Nesting::Group* group : nesters->groups) {
      for (const CallId call : group->calls) {
        if (may_help_before(semantics_.model.calls[call].point.method)) calls.insert(call.index);
      }
    }
    for (const std::uint32_t call : calls) add_callin(CallId(call), model::Nesting::indirect(entry), out);
  }

 private:
  void add_callin(CallId call, NestId id, Transitions& out) {
    const model::Nest& nest = semantics_.system.nesting()[id];
    const Point point = semantics_.model.calls[call].point;
    if (situation_.caller == Caller::Framework && !start_.suspends && semantics_.precision.enclosing.contains(call))
      return;
    if (!may_help_before(point.method) || !semantics_.can_nest(call, nest.entry, situation_.position.lane) ||
        !can_run(semantics_, situation_, semantics_.system.threads().of(point.method))) {
      return;
    }
    Transition transition = start_;
    transition.from = inside_of(point);
    transition.nest = id;
    transition.from.lane = situation_.position.kind == Position::Kind::Before ? situation_.position.lane : Lane::Main;
    transition.from.nests = transition.from.fulfils = transition.suspends = true;
    transition.surprise += (situation_.caller == Caller::Framework ? 2 * kDetour : 0) + surprise_of_nesting(semantics_, call) + surprise_of_nest(nest);
    tie_to_call(semantics_, point, id, transition.values, *transition.draft);
    add_transition(out, std::move(transition));
  }

  bool may_help_before(MethodId method) {
    if (!extents_) {
      Draft forgetting = *start_.draft;
      if (start_.move == Move::Enter && semantics_.precision.detail < Detail::Sketch)
        semantics_.forget_far_cells(forgetting.cube());
      const State before(semantics_.compact(forgetting, {}).cube);
      extents_.emplace();
      for (const EntryId entry : semantics_.concerns(before).entries) {
        if (semantics_.system.entry(entry).method)
          extents_->push_back(&semantics_.system.nesting().methods_under(entry, semantics_.precision.follows_nesting));
      }
    }
    return std::ranges::any_of(*extents_, [&](const std::vector<bool>* methods) { return (*methods)[method.index]; });
  }

  const Semantics& semantics_;
  const Situation& situation_;
  const Transition& start_;
  std::optional<std::vector<const std::vector<bool>*>> extents_;
};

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
                        .surprise = surprise_of_nesting(semantics, id)};
  const bool may_be_made = result && after.domain(result->term).sites != nullptr;
  if (may_be_made ? !semantics.has_steps_inside(id, State(semantics.compact(after, transition.from).cube), lane)
                  : !semantics.has_steps_inside(id, state, lane)) {
    return;
  }
  if (semantics.precision.detail < Detail::Sketch) semantics.forget_far_cells(after.cube());
  if (is_heard && may_be_made)
    add_transitions(out, transition, {with_result_made_inside(semantics, call, after, result->term)});
  if (is_heard) after.bind(kCallinResult, *result);
  add_transitions(out, transition, {std::move(after)});
}

void raise_from_callin(const Semantics& semantics, Point point, Lane lane, const State& state, const Transition& raise,
                       Transitions& out) {
  Position inside = inside_of(point);
  inside.fulfils = true;
  if (!semantics.has_steps_inside(semantics.model.link<CallId>(point), state, lane)) return;
  const auto add_from = [&](const Position& position, int surprise) {
    Transition transition = raise;
    transition.from = position;
    transition.surprise += surprise + surprise_of_nesting(semantics, semantics.model.link<CallId>(point));
    add_transition(out, std::move(transition));
  };
  add_from(inside, 0);
  for (const NestId id : semantics.nests_for(semantics.model.link<CallId>(point), state, lane)) {
    const model::Nest& nest = semantics.system.nesting()[id];
    if (semantics.system.entry(nest.entry).method) add_from(after_callback(inside, id, true), surprise_of_nest(nest));
  }
}

void step_within_callin(const Semantics& semantics, const Position& inside, const State& after, Transitions& out) {
  const auto call = semantics.model.link<CallId>(inside.point);
  if (inside.nests) call_out(semantics, inside, after, out);
  Position earlier = inside;
  earlier.nests = true;
  for (const NestId id : semantics.nests_for(call, after, inside.lane)) {
    out.push_back({.move = Move::Proceed,
                   .from = after_callback(inside, id, false),
                   .surprise = surprise_of_nest(semantics.system.nesting()[id])});
  }
  const std::size_t first = out.size();
  suppose_messages(semantics, semantics.suppositions_for(call, after, inside.lane), after, out);
  for (Transition& transition : std::span(out).subspan(first)) {
    transition.from = earlier;
    transition.surprise += 2 * kDetour;
  }
}

bool is_searched_between_callbacks(const Semantics& semantics, const Position& nested, const State& between) {
  if (nested.kind != Position::Kind::InCallback || nested.lane != Lane::Main || !semantics.precision.enclosing.empty())
    return false;
  const EntryId entry = semantics.system.nesting()[nested.nest].entry;
  return semantics.concerns(between).is_helped_by(entry) && semantics.system.threads().of(entry).main &&
         (!nested.throwing || semantics.system.entry(entry).may_be_caught);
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
  const model::Nest& nest = semantics.system.nesting()[id];
  const auto is_known = [&](std::size_t slot) { return slot < slots.size() && !slots[slot].is_any(); };
  if (semantics.system.entry(nest.entry).form.has_receiver && is_known(logic::kReceiverSlot))
    draft.restrict(slots[logic::kReceiverSlot], nest.receivers);
  const model::Call& call = semantics.model.calls[semantics.model.link<CallId>(point)];
  for (const auto [of_call, of_callback] : nest.ties) {
    if (is_known(of_callback)) draft.unify(slots[of_callback], operand(semantics, call, of_call, draft));
  }
}

void enclose(const Semantics& semantics, const Situation& situation, Transitions& out) {
  const bool is_cut_short = situation.caller == Caller::Interfering && situation.position.lane != Lane::Preempting;
  if (situation.caller == Caller::Callin || is_cut_short) return;
  Transitions enclosed;
  for (const Transition& transition : out) {
    if (transition.from.kind != Position::Kind::Framework) continue;
    Enclosure enclosure(semantics, situation, transition);
    for (const EntryId entry : started_by(semantics, transition)) enclosure.add_callins_around(entry, enclosed);
  }
  std::ranges::move(enclosed, std::back_inserter(out));
}

}  // namespace hindsight::engine
