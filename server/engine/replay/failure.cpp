#include "engine/replay/failure.h"

#include <algorithm>

namespace hindsight::engine {
namespace {

/// A null from the framework counts only if a rule about such nulls matches its message, arguments and all.
bool counts(const model::System& system, const Machine& machine, const Blame& blame) {
  if (blame.kind != Blame::Kind::Returned && blame.kind != Blame::Kind::Passed) return blame.kind != Blame::Kind::None;
  const model::Model& model = system.model();
  std::vector<const logic::Rule*> rules;
  const auto add = [&](const std::vector<const model::CountedNull*>& nulls) {
    for (const model::CountedNull* counted : nulls) rules.push_back(&counted->rule);
  };
  if (blame.kind == Blame::Kind::Passed) {
    const model::Entry& entry = model.entries[model.procedures[blame.point.method].entry];
    for (std::size_t slot = 0; slot < entry.form.slots.size(); ++slot) add(system.counted_nulls(entry, slot));
  } else {
    const model::Call& call = model.calls[model.link<CallId>(blame.point)];
    for (const RuleId rule : system.null_result_rules(call)) rules.push_back(&system.rules()[rule]);
    add(system.counted_nulls(call));
  }
  const auto is_ordinary = [&](const logic::Rule& rule) {
    return std::ranges::any_of(system.rules(), [&](const logic::Rule& one) { return &one == &rule; });
  };
  const Transcript transcript(system, machine.world, machine.events);
  for (std::size_t position = 0; position < machine.events.size(); ++position) {
    const auto holds = [&](const logic::Rule* rule) {
      // An ordinary rule that is broken here shows as a violation.
      const std::optional<bool> allowed = logic::evaluate_at(*rule, transcript.history(), position);
      return allowed && (*allowed || is_ordinary(*rule));
    };
    if (machine.events[position].point == blame.point && std::ranges::any_of(rules, holds)) return true;
  }
  return false;
}

}  // namespace

std::optional<RunFailure> fail(const model::System& system, const Goal& goal, Machine& machine, const Frame& frame) {
  using enum model::Assertion::Failure;
  const model::Assertion& assertion = goal.assertion;
  RunFailure failure{.level = machine.level};
  if (goal.reach_only || assertion.failure == AssertFails) return failure;
  const Value operand = frame.get(model::dereferenced_by(system.model().operation(assertion.point)));
  if (assertion.failure == NullDereference) {
    if (!machine.world.assume(Comparison::Equal, operand, Value())) return std::nullopt;
    failure.blame = machine.world.resolve(operand).blame;
    return counts(system, machine, failure.blame) ? std::optional(failure) : std::nullopt;
  }
  const model::Call& call = system.model().calls[system.model().link<CallId>(assertion.point)];
  if (call.form.has_receiver && !machine.dereference(operand)) return std::nullopt;
  if (record_throw(system, call, assertion.rule, machine, frame) == true) return failure;
  machine.events.pop_back();
  return std::nullopt;
}

std::optional<bool> record_throw(const model::System& system, const model::Call& call, RuleId rule, Machine& machine,
                                 const Frame& frame) {
  machine.events.push_back(machine.callin_event(call, frame, {}));
  machine.events.back().essential = machine.events.back().throws = true;
  const Transcript transcript = Transcript::abridged(system, machine.world, machine.events, {&rule, 1});
  return logic::evaluate_at(system.rules()[rule], transcript.history(), transcript.history().messages.size() - 1);
}

std::vector<logic::Violation> violations_of(const model::System& system, const Machine& machine,
                                            const logic::History& history) {
  std::vector<logic::Violation> violations = logic::violations(system.rules(), history);
  // A call that throws is not one that returns, which is all that the other rules speak of.
  std::erase_if(violations, [&](const logic::Violation& one) { return machine.events[one.position].throws; });
  return violations;
}

}  // namespace hindsight::engine
