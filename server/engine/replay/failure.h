#pragma once

#include <optional>

#include "engine/replay/machine.h"
#include "logic/monitor.h"

namespace hindsight::engine {

/// How a forward run ended in its goal.
struct RunFailure {
  /// For a dereference, where its null came from.
  Blame blame;
  Level level;
};

/// Makes the goal fail if it can, for a run that is at its line. A call that throws stays as the last event.
std::optional<RunFailure> fail(const model::System& system, const Goal& goal, Machine& machine, const Frame& frame);

/// Adds the call as an event, and evaluates the `throws` rule on it.
std::optional<bool> record_throw(const model::System& system, const model::Call& call, RuleId rule, Machine& machine,
                                 const Frame& frame);

/// Where the run's history breaks the rules.
std::vector<logic::Violation> violations_of(const model::System& system, const Machine& machine,
                                            const logic::History& history);

}  // namespace hindsight::engine
