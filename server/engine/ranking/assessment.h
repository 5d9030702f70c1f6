#pragma once

#include <stop_token>

#include "engine/verify.h"

namespace hindsight::engine {

/// Gives an alarm its likelihood, a witness that can happen and the steps to reproduce it, and a likely one its fix.
/// Never changes a verdict. Its searches are limited by work alone; if they are cancelled, the alarm stays unassessed.
void assess(const model::System& system, const model::Assertion& assertion, const Options& options,
            const std::stop_token& cancellation, Outcome& outcome);

}  // namespace hindsight::engine
