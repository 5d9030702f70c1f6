#pragma once

#include <vector>

#include "model/system.h"

namespace hindsight::model {

/// For each definition of the `NullFlow`, whether a blamed null can get there under the system's rules.
/// `set_statics` are the static fields that are never read unset.
std::vector<bool> trace_nulls(const System& system, const BitSet& set_statics);

}  // namespace hindsight::model
