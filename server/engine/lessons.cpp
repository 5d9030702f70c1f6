#include "engine/lessons.h"

#include <algorithm>
#include <ranges>

namespace hindsight::engine {
namespace {

bool switch_on(RuleId rule, Precision& precision) {
  return precision.rules.insert(rule).second || precision.eager_rules.insert(rule).second;
}

/// Something that the search had taken into account came out otherwise, so the run's own additions are suspect.
bool was_derailed(const Replay& replay, const Precision& precision) {
  return !replay.run().failed || std::ranges::any_of(replay.machine().conflicts, [&](const Conflict& one) {
    return precision.guards.contains(one.point);
  }) || std::ranges::any_of(replay.violations(), [&](const logic::Violation& one) {
    return precision.rules.contains(one.rule);
  });
}

bool learn_from_stage(const Replay& replay, int stage, bool derailed, bool in_free_code, Precision& precision) {
  const Machine& machine = replay.machine();
  bool learnt = false;
  for (const Demand& demand : machine.demands) {
    if (derailed && demand.stage == stage && demand.interferes) learnt |= precision.rules.insert(demand.rule).second;
  }
  const auto follow = [&](const Conflict& conflict) {
    if (conflict.stage != stage || !conflict.point.method) return;
    learnt |= precision.guards.insert(conflict.point).second;
    for (const Point call : conflict.calls) learnt |= precision.guards.insert(call).second;
  };
  if (derailed) std::ranges::for_each(machine.disturbances, follow);
  for (const Conflict& conflict : machine.conflicts) {
    if (conflict.in_free_code == in_free_code) follow(conflict);
  }
  // Each rule makes the search larger, so only the last message that has a lesson gives one.
  std::optional<std::size_t> teacher;
  for (const logic::Violation& violation : std::views::reverse(replay.violations())) {
    if (machine.events[violation.position].stage != stage || teacher.value_or(violation.position) != violation.position)
      continue;
    if (switch_on(violation.rule, precision)) teacher = violation.position;
  }
  return learnt || teacher;
}

bool follow_rules_on(const model::System& system, const PathStep& step, Precision& precision) {
  if (!starts_entry(step)) return false;
  const logic::MessageForm& form = step.entry ? system.entry(step.entry).form : *step.example;
  bool learnt = false;
  for (const RuleId rule : system.rules_on(form.name)) {
    const logic::Shape& target = *system.implication(rule).target.unseen.shape;
    if (!logic::may_have_shape(logic::MessageKind::Callback, form, target, system.vocabulary())) continue;
    precision.rules.insert(rule);
    learnt |= precision.eager_rules.insert(rule).second;
  }
  return learnt;
}

}  // namespace

bool confirms(const Replay& replay, const Precision& precision) {
  return replay.run().failed && replay.violations().empty() &&
         std::ranges::all_of(replay.machine().conflicts, [&](const Conflict& conflict) {
           return conflict.doubtful && precision.guards.contains(conflict.point);
         });
}

bool is_plausible(const Replay& replay) {
  return replay.run().failed && replay.violations().empty() &&
         std::ranges::all_of(replay.machine().conflicts,
                             [](const Conflict& conflict) { return conflict.in_free_code || conflict.doubtful; });
}

bool learn_from(const Replay& replay, Precision& precision) {
  const bool derailed = was_derailed(replay, precision);
  // A crash in code that ran freely says least, since other choices there might have avoided it.
  for (const bool in_free_code : {false, true}) {
    for (int stage = replay.machine().stage; stage >= 0; --stage) {
      if (learn_from_stage(replay, stage, derailed, in_free_code, precision)) return true;
    }
  }
  bool learnt = false;
  for (const Demand& demand : replay.machine().demands) learnt |= precision.rules.insert(demand.rule).second;
  if (learnt) return true;
  for (const Point liberty : replay.run().liberties) learnt |= precision.guards.insert(liberty).second;
  return learnt;
}

void follow_waits(const model::System& system, Precision& precision) {
  for (const RuleId rule : system.rules().ids()) {
    if (!system.rules()[rule].waits) continue;
    precision.rules.insert(rule);
    precision.eager_rules.insert(rule);
  }
}

bool follow_other_threads(const model::System& system, const Path& path, Precision& precision) {
  bool learnt = false;
  for (const PathStep& step : path) learnt |= step.lane != Lane::Main && follow_rules_on(system, step, precision);
  return learnt;
}

bool follow_path(const model::System& system, const Path& path, Precision& precision) {
  bool learnt = false;
  for (const PathStep& step : std::views::reverse(path)) {
    learnt |= follow_rules_on(system, step, precision);
    if (starts_entry(step) && learnt) break;
    if (step.move == Move::Complete && is_jump(system.model().operation(step.point)))
      learnt |= precision.guards.insert(step.point).second;
  }
  return learnt;
}

}  // namespace hindsight::engine
