#pragma once

// Judges the nesting and the threads of a history by the traits, forwards and straight from their definition. Like the
// monitor, it shares no code with the search.

#include <cstddef>
#include <string>
#include <vector>

#include "logic/trait_matcher.h"

namespace hindsight::logic {

/// Something in a history that no search under the rules would consider.
struct Anomaly {
  std::size_t position = 0;
  std::string message;
};

/// Nested callbacks that no rule or default allows, calls that return without a callback that they must run, and
/// callbacks of the main thread on another. Only the first of each kind, earliest first. A history with no depth at all
/// does not record nesting, so it lacks no callback.
std::vector<Anomaly> find_anomalies(const Specification& rules, const History& history,
                                    const Declarations& declarations);

}  // namespace hindsight::logic
