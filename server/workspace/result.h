#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "engine/outcome.h"
#include "engine/verify.h"
#include "model/assertion.h"

namespace hindsight::workspace {

/// What became of one assertion.
struct Result {
  model::Assertion assertion;
  engine::Outcome outcome;
  double milliseconds = 0;
};

/// An `Unknown` that is not the engine's own.
engine::Outcome undecided(std::string reason);

/// Runs and times `engine::verify`. It does not throw: any failure inside, and a refutation whose certificate fails,
/// gives `Unknown` for this assertion alone.
Result verify_assertion(const std::shared_ptr<const model::System>& system, const model::Assertion& assertion,
                        const engine::Options& options, const std::stop_token& cancellation = {});

}  // namespace hindsight::workspace
