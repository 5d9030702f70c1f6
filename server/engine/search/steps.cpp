#include "engine/search/steps.h"

#include <algorithm>
#include <span>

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

/// That of a call which a library may or may not make.
int surprise_of_nesting(const program::Invoke& call) {
  // Off the main thread `runOnUiThread` posts its argument, so a witness with that callback is true in more cases.
  constexpr int kLastResort = 10 * kDetour;
  return !call.by_library ? 0 : call.method.name == "run" ? kLastResort : 1;
}

void step_within_method(const Semantics& semantics, const Situation& situation, const State& after, Transitions& out) {
  const auto [method, pc] = situation.position.point;
  for (const auto [from, exceptional] : semantics.model.procedures[method].predecessors.of(pc)) {
    if (exceptional) {
      raise_exception(semantics, {method, from}, pc, after, out);
    } else if (const auto* call = std::get_if<program::Invoke>(&semantics.model.operation({method, from}))) {
      const std::size_t first = out.size();
      complete_call(semantics, {method, from}, after, out);
      for (Transition& transition : std::span(out).subspan(first)) transition.surprise += surprise_of_nesting(*call);
    } else {
      complete_instruction(semantics, {method, from}, pc, situation.follows_arithmetic, after, out);
    }
  }
}

void step_to_callers(const Semantics& semantics, const Goal& goal, MethodId method, const State& after,
                     Transitions& out) {
  for (const CallId id : semantics.model.procedures[method].callers) {
    const model::Call& call = semantics.model.calls[id];
    if (!goal.reach_only && model::is_swallowed(semantics.system, call.point, goal.exception)) continue;
    Transition transition{.move = Move::Call, .from = Position::before(call.point), .draft = semantics.draft(after)};
    transition.surprise = surprise_of_nesting(semantics.model.invoke(call));
    pass_arguments(semantics, call, method, *transition.draft);
    add_transition(out, std::move(transition));
  }
}

/// An initialiser that fails is shown inside the callback that starts it, even if it is hoisted otherwise.
bool can_start(const Semantics& semantics, Caller caller, const model::Entry& entry) {
  const bool started_by_app =
      caller == Caller::Unknown && entry.kind == model::Entry::Kind::Initialisation && !entry.spontaneous;
  return semantics.system.is_enabled(entry) && !started_by_app;
}

void step_from_exit(const Semantics& semantics, const Position& exit, const State& after, Transitions& out) {
  const model::Procedure& procedure = semantics.model.procedures[exit.point.method];
  for (Pc pc = 0; pc < procedure.code.size(); ++pc) {
    if (exit.throwing && model::may_throw(procedure.code[pc])) {
      raise_exception(semantics, {exit.point.method, pc}, std::nullopt, after, out);
    } else if (!exit.throwing && std::holds_alternative<program::Return>(procedure.code[pc])) {
      complete_instruction(semantics, {exit.point.method, pc}, model::kNoWay, false, after, out);
    }
  }
}

}  // namespace

Transitions transitions_to(const Semantics& semantics, const Situation& situation, const State& after) {
  Transitions out;
  const Goal& goal = situation.goal;
  const Point point = situation.position.point;
  switch (situation.position.kind) {
    case Position::Kind::Goal:
      goal.reach_only ? reach_line(semantics, goal.assertion.point, out) : fail(semantics, goal.assertion, after, out);
      break;
    case Position::Kind::Framework: leave_entries(semantics, after, out); break;
    case Position::Kind::Exit: step_from_exit(semantics, situation.position, after, out); break;
    case Position::Kind::InCall: break;
    case Position::Kind::Before: {
      step_within_method(semantics, situation, after, out);
      if (point.pc != 0 || situation.caller == Caller::Summarised) break;
      const EntryId entry = semantics.model.procedures[point.method].entry;
      if (entry && can_start(semantics, situation.caller, semantics.system.entry(entry)))
        enter_entry(semantics, entry, after, out);
      if (situation.caller == Caller::Unknown) step_to_callers(semantics, goal, point.method, after, out);
    }
  }
  return out;
}

}  // namespace hindsight::engine
