#pragma once

#include <stop_token>

#include "engine/ranking/advice.h"
#include "engine/verify.h"

namespace hindsight::engine {

/// Tries the usual repairs, each on a new model of the changed code. The first under which the line is refuted and
/// still reachable, and which adds no alarm on its own line, becomes the alarm's fix, and the rules of that proof are
/// added to its rules. The tries share the budget of `options`.
void add_fix(const model::System& system, const model::Assertion& assertion, const Adviser& adviser, Options options,
             const std::stop_token& cancellation, Outcome& alarm);

}  // namespace hindsight::engine
