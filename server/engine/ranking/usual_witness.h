#pragma once

// Looks for a witness that keeps the usual rules too.

#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "engine/verify.h"

namespace hindsight::engine {

/// A step that a witness could not do without.
struct UnusualStep {
  /// Such as "a tap lands after `onStop`".
  std::string words;
  /// It is proved that every failing history has such a step. Otherwise the search for another ran out.
  bool is_needed = false;
};

/// Gives the alarm a witness that keeps the usual rules, if it finds one. Otherwise says which it breaks, and adds
/// to its rules those that prove the need.
std::optional<UnusualStep> make_witness_usual(const model::System& system, const model::Assertion& assertion,
                                              const Options& options, const std::stop_token& cancellation,
                                              Outcome& alarm);

}  // namespace hindsight::engine
