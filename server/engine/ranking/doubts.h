#pragma once

// What speaks against a witness, even though the rules allow it.

#include <optional>
#include <string>
#include <vector>

#include "engine/outcome.h"
#include "engine/ranking/advice.h"

namespace hindsight::engine {

/// What the witness leans on that is not modelled, and the rule that would settle it. Empty if there is nothing.
std::optional<std::string> find_doubt(const model::System& system, const Outcome& alarm, const Adviser& adviser);

/// Another thread acts in the middle of a callback that is not waiting, as in `join`.
bool is_interleaved(const logic::Specification& rules, const logic::History& history);

/// A line that crashes before the witness gets to its own.
std::optional<model::Location> find_earlier_crash(const model::System& system, const model::Assertion& assertion,
                                                  const Witness& witness);

/// The `misleading` tests that the failing callback makes before it fails.
std::vector<Note> find_weak_guards(const model::System& system, const Witness& witness);

}  // namespace hindsight::engine
