#include "engine/refinement.h"

#include <algorithm>
#include <ranges>

namespace hindsight::engine {
namespace {

bool switch_on(RuleId rule, Precision& precision) {
  return precision.rules.insert(rule).second || precision.eager_rules.insert(rule).second;
}

/// Something that the search had taken into account came out otherwise, so the run's own additions are suspect.
bool was_derailed(const Replay& replay, const Precision& precision) {
  return !replay.run().failure || std::ranges::any_of(replay.machine().conflicts, [&](const Conflict& one) {
    return precision.guards.contains(one.point);
  }) || std::ranges::any_of(replay.violations(), [&](const logic::Violation& one) {
    return precision.rules.contains(one.rule);
  });
}

bool follow_conflict(const Conflict& conflict, Precision& precision) {
  if (!conflict.point.method) return false;
  bool has_risen = precision.guards.insert(conflict.point).second;
  for (const Point call : conflict.calls) has_risen |= precision.guards.insert(call).second;
  return has_risen;
}

/// The failing callback may have crashed on the very same null in a callee, whatever came before it.
bool follow_last_crashes(const Machine& machine, Precision& precision) {
  bool has_risen = false;
  for (const Conflict& conflict : machine.conflicts) {
    if (conflict.in_free_code && !conflict.doubtful && conflict.stage >= machine.stage - 1)
      has_risen |= follow_conflict(conflict, precision);
  }
  return has_risen;
}

bool refine_from_stage(const Replay& replay, int stage, bool derailed, bool in_free_code, Precision& precision) {
  const Machine& machine = replay.machine();
  bool has_risen = false;
  for (const Demand& demand : machine.demands) {
    if (derailed && demand.stage == stage && demand.interferes) has_risen |= precision.rules.insert(demand.rule).second;
  }
  const auto follow = [&](const Conflict& conflict) {
    if (conflict.stage == stage) has_risen |= follow_conflict(conflict, precision);
  };
  if (derailed) std::ranges::for_each(machine.disturbances, follow);
  for (const Conflict& conflict : machine.conflicts) {
    if (conflict.in_free_code == in_free_code) follow(conflict);
  }
  // Each rule makes the search larger, so only the last message that breaks one counts.
  std::optional<std::size_t> culprit;
  for (const logic::Violation& violation : std::views::reverse(replay.violations())) {
    if (machine.events[violation.position].stage != stage || culprit.value_or(violation.position) != violation.position)
      continue;
    if (switch_on(violation.rule, precision)) culprit = violation.position;
  }
  return has_risen || culprit;
}

bool follow_rules_on(const model::System& system, const PathStep& step, Precision& precision) {
  if (!starts_entry(step)) return false;
  const logic::MessageForm& form = step.entry ? system.entry(step.entry).form : *step.example;
  bool has_risen = false;
  for (const RuleId rule : system.rules_on(form.name)) {
    const logic::Shape& target = *system.implication(rule).target.unseen.shape;
    if (!logic::may_have_shape(logic::MessageKind::Callback, form, target, system.vocabulary())) continue;
    precision.rules.insert(rule);
    has_risen |= precision.eager_rules.insert(rule).second;
  }
  return has_risen;
}

}  // namespace

bool confirms(const Replay& replay, const Precision& precision) {
  return replay.run().failure && replay.violations().empty() &&
         std::ranges::all_of(replay.machine().conflicts, [&](const Conflict& conflict) {
           return conflict.doubtful && precision.guards.contains(conflict.point);
         });
}

bool is_plausible(const Replay& replay) {
  return replay.run().failure && replay.violations().empty() &&
         std::ranges::all_of(replay.machine().conflicts,
                             [](const Conflict& conflict) { return conflict.in_free_code || conflict.doubtful; });
}

bool refine_from(const Replay& replay, Precision& precision) {
  bool has_risen = follow_last_crashes(replay.machine(), precision);
  const bool derailed = was_derailed(replay, precision);
  // A crash in code that ran freely says least, since other choices there might have avoided it.
  for (const bool in_free_code : {false, true}) {
    for (int stage = replay.machine().stage; stage >= 0; --stage) {
      if (refine_from_stage(replay, stage, derailed, in_free_code, precision)) return true;
    }
  }
  for (const Demand& demand : replay.machine().demands) has_risen |= precision.rules.insert(demand.rule).second;
  if (has_risen) return true;
  for (const Point deviation : replay.run().deviations) has_risen |= precision.guards.insert(deviation).second;
  return has_risen;
}

void follow_waits(const model::System& system, Precision& precision) {
  for (const RuleId rule : system.rules().ids()) {
    if (!system.rules()[rule].waits) continue;
    precision.rules.insert(rule);
    precision.eager_rules.insert(rule);
  }
}

bool follow_other_threads(const model::System& system, const Path& path, Precision& precision) {
  bool has_risen = false;
  for (const PathStep& step : path) has_risen |= step.lane != Lane::Main && follow_rules_on(system, step, precision);
  return has_risen;
}

bool follow_path(const model::System& system, const Path& path, Precision& precision) {
  bool has_risen = false;
  for (const PathStep& step : std::views::reverse(path)) {
    has_risen |= follow_rules_on(system, step, precision);
    if (starts_entry(step) && has_risen) break;
    if (step.move == Move::Complete && is_jump(system.model().operation(step.point)))
      has_risen |= precision.guards.insert(step.point).second;
  }
  return has_risen;
}

}  // namespace hindsight::engine
