#pragma once

// An app that failed in plain use would not have been released. So a witness in which no order of callbacks is to blame
// more likely rests on something that the model lacks.

#include <optional>
#include <string>

#include "engine/outcome.h"
#include "engine/ranking/advice.h"

namespace hindsight::engine {

/// What the witness leans on, if nothing in it comes late, early or twice, and the failure is not certain either.
std::optional<std::string> doubt_plain_use(const model::System& system, const Witness& witness, const Adviser& adviser);

}  // namespace hindsight::engine
