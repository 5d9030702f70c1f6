#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/outcome.h"

namespace hindsight::engine {

struct Alarm {
  const model::Assertion* assertion = nullptr;
  const Outcome* outcome = nullptr;
};

/// The indices of the alarms, grouped by cause, with the best group first and the best alarm first in each.
/// An alarm that another's crash hides has the cause of that one. Ties keep the given order.
std::vector<std::vector<std::size_t>> rank_by_cause(std::span<const Alarm> alarms);

}  // namespace hindsight::engine
