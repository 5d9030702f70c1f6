// Other threads. The search follows one thread. A step of another matters only if it makes a fact of the cube true, so
// at each access to shared state the search tries those steps, by a summary from which it returns to its own thread.
//
// Under `Interference::Abstract` the summary then looks at what led that thread to its step, but keeps only facts that
// stay true: see `Lane::Observed`. Locks and the rules on callbacks can so exclude the step, whatever the interleaving.

#include <algorithm>

#include "engine/search/steps.h"
#include "logic/stability.h"
#include "model/lowering/initialisation.h"
#include "support/overloaded.h"

namespace hindsight::engine {
namespace {

/// Any other instruction gives the same whichever side of it another thread's step falls on.
bool can_meet_other_threads(const program::Operation& operation) {
  return match(
      operation, [](const program::LoadField&) { return true; }, [](const program::StoreField&) { return true; },
      [](const program::LoadElement&) { return true; }, [](const program::Invoke&) { return true; },
      [](const program::NullCheck& op) { return op.reason == program::NullCheck::Reason::Monitor; },
      [](const auto&) { return false; });
}

bool can_interfere(Lane interrupted, model::ThreadSet threads) {
  return threads.background || (threads.main && interrupted == Lane::Background);
}

void add_steps_of(const Semantics& semantics, Point point, Lane lane, const State& after, Transitions& out) {
  const program::Operation& operation = semantics.model.operation(point);
  if (std::holds_alternative<program::Invoke>(operation)) {
    call_out(semantics, {.kind = Position::Kind::InCallin, .point = point, .lane = lane, .fulfils = true}, after, out);
  } else if (!std::holds_alternative<program::Return>(operation)) {
    // The step itself happens now, even if all before it is only observed.
    complete_instruction(semantics, point, {.next = point.pc + 1}, after, out);
  } else if (semantics.precision.interference == Interference::Abstract && is_observed(lane)) {
    leave_entry(semantics, semantics.model.procedures[point.method].entry, lane, after, out);
  }
}

/// Other threads wait for a class's initialiser, so they see that it has started only once it has ended.
void add_end_of_initialiser(const Semantics& semantics, MethodId method, Lane lane, const State& after,
                            Transitions& out) {
  const std::vector<program::Instruction>& code = semantics.model.procedures[method].body().code;
  const auto end = std::ranges::find_if(code, [](const program::Instruction& instruction) {
    return std::holds_alternative<program::Return>(instruction.operation);
  });
  Transition transition{.from = Position::before({method, static_cast<Pc>(end - code.begin())}),
                        .draft = semantics.draft(after),
                        .suspends = true,
                        .surprise = kNesting};
  transition.from.lane = lane;
  out.push_back(std::move(transition));
}

void add_messages_of(const Semantics& semantics, const Goal& goal, EntryId entry, Lane lane, const State& after,
                     Transitions& out) {
  if (is_observed(lane)) leave_entry(semantics, entry, lane, after, out);
  enter_entry(semantics, entry, {goal, {.lane = lane}}, after, out);
}

/// The object that the instruction locks, and a number that tells its monitor from what its methods lock.
logic::Cell lock_at(const Semantics& semantics, Point point, Draft& draft) {
  const program::Operation& operation = semantics.model.operation(point);
  const Register holder = model::dereferenced_by(operation);
  const Term object = semantics.model.class_monitor(point.method, holder).value_or(Term::any());
  return {model::kLockedElsewhere,
          object.is_any() ? semantics.read(draft, point.method, holder) : object,
          {Term::integer(std::holds_alternative<program::Invoke>(operation) ? 1 : 0)},
          true};
}

/// `never cbret receiver.m(...)`, in each way that a rule speaks of the entry's return.
void add_unreturned(const Semantics& semantics, const model::Entry& entry, Term receiver, Cube& cube) {
  for (const logic::Shape* shape : semantics.system.patterns_on(entry.form.name)) {
    if (shape->more_arguments ||
        !logic::may_have_shape(logic::MessageKind::CallbackReturn, entry.form, *shape, semantics.types))
      continue;
    logic::Pattern& returned = cube.atoms.emplace_back().unseen = {shape, std::vector<Term>(shape->tests.size())};
    returned.slots[logic::kReceiverSlot] = receiver;
  }
}

constexpr Term kAnySerialEntry = Term::integer(-1);

logic::Cell entered_elsewhere(const Transition& start, Term entry) {
  return {model::kEnteredElsewhere, start.values[logic::kReceiverSlot], {entry}, true};
}

/// This thread has been in the callback ever since, so another that may not be there too had another receiver.
void exclude_entered(const Semantics& semantics, Transition& start) {
  for (const logic::Cell& cell : std::vector(start.draft->cube().cells)) {
    const bool is_exclusive = cell.content.term == kAnySerialEntry
                                  ? semantics.system.threads().is_serial(start.entry)
                                  : cell.content.term == Term::integer(start.entry.index);
    if (cell.field == model::kEnteredElsewhere && is_exclusive)
      start.draft->require(Comparison::NotEqual, cell.base, start.values[logic::kReceiverSlot]);
  }
}

/// Another thread is in the callback. Either the rules let that run twice on its receiver, or it has never returned and
/// the interrupted thread is not in it.
void note_entered(const Semantics& semantics, Transition start, Transitions& out) {
  const model::Entry& entry = semantics.system.entry(start.entry);
  Drafts twice{*start.draft};
  const logic::SymbolicMessage message{logic::MessageKind::Callback, &entry.form, start.values};
  bool may_run_once = false;
  for (const logic::Implication* rule : semantics.rules_on(message.kind, entry.form)) {
    const logic::Implication repeated = logic::stable_part_of_repetition(*rule);
    if (repeated.disjuncts.size() == rule->disjuncts.size()) continue;
    may_run_once = true;
    logic::split_each(twice, [&](Draft draft, Drafts& cases) {
      std::ranges::move(logic::obey(std::move(draft), message, repeated), std::back_inserter(cases));
    });
  }
  if (!may_run_once) return add_transition(out, std::move(start));
  add_transitions(out, start, std::move(twice));
  add_unreturned(semantics, entry, start.values[logic::kReceiverSlot], start.draft->cube());
  start.draft->cube().cells.push_back(entered_elsewhere(start, Term::integer(start.entry.index)));
  add_transition(out, std::move(start));
}

}  // namespace

std::vector<Lane> lanes_of(const Semantics& semantics, MethodId method) {
  if (semantics.precision.interference == Interference::Ignored) return {Lane::Main};
  std::vector<Lane> lanes;
  if (semantics.system.threads().of(method).main) lanes.push_back(Lane::Main);
  if (semantics.system.threads().of(method).background) lanes.push_back(Lane::Background);
  return lanes;
}

bool needs_interference(const Semantics& semantics, const Position& position, const State& state) {
  return position.kind == Position::Kind::Anywhere ? may_land_off_main(semantics, state)
                                                   : is_racy(semantics, Lane::Main, state);
}

bool can_run(const Semantics& semantics, const Situation& situation, model::ThreadSet threads) {
  const Lane lane = situation.position.lane;
  if (is_interfering(lane))
    return situation.caller != Caller::Interfering || can_interfere(situation.interrupted, threads);
  if (lane == Lane::Background && situation.position.kind != Position::Kind::Framework) return threads.background;
  return threads.main || semantics.precision.interference == Interference::Ignored ||
         situation.caller == Caller::Framework;
}

bool is_racy(const Semantics& semantics, Lane lane, const State& state) {
  return can_interfere(lane, semantics.interferers(state));
}

bool is_yielding(const Semantics& semantics, const Position& interrupted) {
  return interrupted.kind == Position::Kind::Interrupted && interrupted.point.method &&
         semantics.system.threads().locking_at(interrupted.point) == model::Locking::Yields;
}

void interrupt(const Semantics& semantics, const Position& position, const State& after, Transitions& out) {
  if (semantics.precision.interference == Interference::Ignored || is_interfering(position.lane)) return;
  const bool is_between = position.kind == Position::Kind::Framework;
  if (position.kind == Position::Kind::Before ? !can_meet_other_threads(semantics.model.operation(position.point))
                                              : !is_between && position.kind != Position::Kind::InCallin) {
    return;
  }
  if (!is_racy(semantics, is_between ? Lane::Main : position.lane, after)) return;
  Transition transition{.move = Move::Proceed, .from = position, .surprise = kDetour};
  transition.from.kind = Position::Kind::Interrupted;
  transition.from.within = position.kind;
  out.push_back(transition);
  if (semantics.precision.interference == Interference::Abstract || is_between) return;
  transition.surprise = kNesting;
  for (const EntryId entry : semantics.concerns(after).entries) {
    transition.from.entry = entry;
    if (can_interfere(position.lane, semantics.system.threads().of(entry))) out.push_back(transition);
  }
}

void interfere(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out) {
  const bool is_of_main = situation.position.kind == Position::Kind::Framework;
  const bool is_abstract = semantics.precision.interference == Interference::Abstract;
  const Lane lane = is_of_main ? Lane::Main : is_abstract ? Lane::ObservedHolding : Lane::Preempting;
  const auto can_take = [&](model::ThreadSet threads) {
    return is_of_main ? threads.main : can_interfere(situation.position.lane, threads);
  };
  const Helps helps = semantics.helps_of(after);
  Transitions steps;
  for (const Point point : helps.instructions) {
    if (!can_take(semantics.system.threads().of(point.method))) continue;
    const auto* store = std::get_if<program::StoreField>(&semantics.model.operation(point));
    const bool starts_initialiser = store != nullptr && store->field.name == model::kInitialisedField;
    starts_initialiser ? add_end_of_initialiser(semantics, point.method, lane, after, out)
                       : add_steps_of(semantics, point, lane, after, steps);
  }
  for (const EntryId entry : helps.entries) {
    if (is_abstract && can_take(semantics.system.threads().of(entry)))
      add_messages_of(semantics, situation.goal, entry, lane, after, steps);
  }
  for (Transition& step : steps) {
    const bool is_of_use =
        step.draft && (step.from.kind == Position::Kind::Exit ||
                       !logic::covers(after.cube, semantics.compact(*step.draft, step.from).cube, semantics.types));
    if (!is_of_use) continue;
    // A callback that has returned holds no lock.
    step.from.lane = step.entry && is_observed(lane) ? Lane::Observed : lane;
    step.suspends = true;
    step.surprise += kNesting;
    out.push_back(std::move(step));
  }
}

void cross_lock(const Semantics& semantics, Point point, const State& after, Transition& transition) {
  const model::Locking locking = semantics.system.threads().locking_at(point);
  Lane& lane = transition.from.lane;
  if (locking == model::Locking::Releases && lane == Lane::ObservedHolding) lane = Lane::Observed;
  const bool acquires = locking == model::Locking::Acquires && transition.move != Move::Raise;
  const bool is_concerned = is_interfering(lane) ? acquires && lane != Lane::Observed
                                                 : (acquires || locking == model::Locking::Releases) &&
                                                       std::ranges::any_of(after.cube.cells, is_lock);
  if (!is_concerned) return;
  Draft& draft = transition.draft ? *transition.draft : transition.draft.emplace(semantics.draft(after));
  if (!acquires) {
    std::erase_if(draft.cube().cells, is_lock);
  } else if (const logic::Cell lock = lock_at(semantics, point, draft); is_interfering(lane)) {
    draft.cube().cells.push_back(lock);
  } else {
    // This thread has held the lock ever since, so the other had a different one.
    for (const logic::Cell& other : std::vector(draft.cube().cells)) {
      if (is_lock(other) && other.content == lock.content) draft.require(Comparison::NotEqual, other.base, lock.base);
    }
  }
  draft.simplify();
}

void start_beside_others(const Semantics& semantics, const Situation& situation, Transitions& out) {
  if (semantics.precision.interference == Interference::Ignored) return;
  const bool is_own = !is_interfering(situation.position.lane) && situation.caller != Caller::Callin;
  const bool is_other = is_interfering(situation.position.lane) && situation.position.kind == Position::Kind::Before;
  for (Transition& transition : std::exchange(out, {})) {
    const bool starts = transition.move == Move::Enter && semantics.system.threads().of(transition.entry).background &&
                        semantics.system.entry(transition.entry).kind == model::Entry::Kind::Callback;
    if (starts && is_own) exclude_entered(semantics, transition);
    if (starts && is_other && semantics.system.threads().is_serial(transition.entry))
      transition.draft->cube().cells.push_back(entered_elsewhere(transition, kAnySerialEntry));
    if (starts && is_other && is_observed(situation.position.lane)) {
      note_entered(semantics, std::move(transition), out);
    } else {
      add_transition(out, std::move(transition));
    }
  }
}

}  // namespace hindsight::engine
