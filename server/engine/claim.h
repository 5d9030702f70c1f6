#pragma once

// What a verdict says, and what a refutation takes for granted.

#include <string>
#include <vector>

#include "engine/inquiry.h"
#include "engine/outcome.h"

namespace hindsight::engine {

/// One sentence, which claims no more than was checked.
std::string claim(const model::System& system, const model::Assertion& assertion, Verdict verdict);

/// What the inquiry's finished map rests on that could be false, a sentence each.
std::vector<std::string> assumptions_of(const Inquiry& inquiry);

}  // namespace hindsight::engine
