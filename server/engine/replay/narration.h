#pragma once

#include "engine/replay/failure.h"
#include "engine/replay/witness.h"

namespace hindsight::engine {

/// Tells a run that ended in the assertion's failure as a developer would want to read it.
Witness write_witness(const model::System& system, const model::Assertion& assertion, const Machine& run,
                      const RunFailure& failure);

/// The simple name of what the call of a `throws` assertion throws.
std::string exception_name(const model::System& system, const model::Assertion& assertion);

}  // namespace hindsight::engine
