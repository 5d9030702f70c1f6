#pragma once

#include "spec/analysis.h"

namespace hindsight::spec {

/// Fills in the `let`s that `declare_names` added, and adds the rules: resolves variables, expands `let`s, alternatives
/// and `not`, and reports what is not well formed.
void lower_definitions(Unit& unit);

}  // namespace hindsight::spec
