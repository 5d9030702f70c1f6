#pragma once

// Builds formulas of the logic, which has no negation.

#include <optional>
#include <vector>

#include "logic/rule.h"

namespace hindsight::spec::lowering {

/// Both are flat, and are the part itself if there is just one.
logic::Formula all_hold(std::vector<logic::Formula> parts);
logic::Formula any_holds(std::vector<logic::Formula> parts);

/// The body itself if there are no variables.
logic::Formula quantify(bool universal, std::vector<logic::RuleVariableId> variables, logic::Formula body);

/// A `not since` of the formula whose two sides may match one message. It has no opposite in the logic, because such a
/// message makes it true whichever way round it is written. Null if there is none.
const logic::NotSince* find_overlap(const logic::Formula& formula);

/// Holds exactly when the formula, which has no overlap, does not. A `forall` in it may be one that is not allowed.
logic::Formula negate(const logic::Formula& formula);

}  // namespace hindsight::spec::lowering
